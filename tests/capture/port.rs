//! A simulated chip's pixels as capture hardware takes them, and as a judge of the result.

use digitizer_capture::Capture;
use digitizer_sim::{Picture, Video};
use digitizer_timing::Timing;
use tvp7002::Description;

/// Whole lines of all three channels, from the source's own sync edge.
pub fn take_frame(video: &Video, capture: &mut Capture) {
    let mut buffer = [[0; 3]; 4096];
    while let Some(y) = capture.next_line() {
        capture.push(video.line(y, &mut buffer));
    }
}

/// Eight bits of green from HSOUT's edge. The picture's top line is `bend` of the source's pixels late,
/// which dies away over a tenth of its height. It returns how many lines were taken.
pub fn take_green(video: &Video, capture: &mut Capture, source: &Timing, bend: f32) -> u32 {
    let (mut buffer, mut count) = ([[0; 3]; 4096], 0);
    let (v, samples) = (source.vertical(), i32::from(video.samples_per_line()));
    let per_pixel =
        samples as f32 * f32::from(source.clocks_per_pixel()) / f32::from(source.h_total());
    while let Some(y) = capture.next_line() {
        let row = f32::from(y.saturating_sub(v.sync + v.back));
        let late = bend * per_pixel * (1.0 - row * 10.0 / f32::from(v.active)).max(0.0);
        let line = video.line(y, &mut buffer);
        let green = |x: i32| f32::from(line[x.rem_euclid(samples) as usize][1]) / 4.0;
        let (whole, part) = (
            video.hsout() + (-late).floor() as i32,
            (-late).rem_euclid(1.0),
        );
        let sample = |x| (green(x + whole) * (1.0 - part) + green(x + whole + 1) * part) as u8;
        capture.push(&(0..samples).map(sample).collect::<Vec<u8>>());
        count += 1;
    }
    count
}

/// The most by which the kept samples of the window differ from the picture's pixels, on some forty rows.
pub fn error(video: &Video, output: &Description, source: &Timing, picture: &impl Picture) -> u8 {
    let (width, height) = (source.width(), source.vertical().active);
    let samples = u16::from(output.samples_per_pixel);
    if (video.window().width, video.window().height) != (width * samples, height) {
        return u8::MAX;
    }
    let mut buffer = [[0; 3]; 4096];
    let row_error = |y: u16| {
        let line = video.active_rgb_line(y, &mut buffer).iter();
        let kept = line
            .skip(output.sample_to_keep.into())
            .step_by(samples.into());
        let pairs = (0..)
            .zip(kept)
            .flat_map(|(x, seen)| seen.iter().zip(picture.pixel(x, y, (width, height))));
        pairs
            .map(|(seen, sent)| seen.abs_diff(sent))
            .max()
            .unwrap_or(0)
    };
    let rows = (0..height)
        .step_by(usize::from(height / 40) | 1)
        .chain([1, height - 1]);
    rows.map(row_error).max().unwrap_or(0)
}
