//! Auto-adjust on pictures that other people made, through the simulated TVP7002.

use super::port::{error, take_frame, take_green};
use crate::Result;
use digitizer_capture::Workspace;
use digitizer_sim::{Source, SyncType, Tvp7002 as Chip};
use digitizer_timing::{Timing, machines, modes};
use fastrand::Rng;
use std::path::Path;
use tvp7002::{Address, AutoAdjust, Config, Input, Memory, Monitor, Output, Port, Tvp7002};

const WAYS: [&str; 3] = ["whole frames", "Monitor", "Monitor, bent lines"];

/// A picture that repeats where the mode is larger.
struct Screenshot {
    width: usize,
    pixels: Vec<[u8; 3]>,
}

impl digitizer_sim::Picture for Screenshot {
    fn pixel(&self, x: u16, y: u16, _: (u16, u16)) -> [u8; 3] {
        self.pixels[(usize::from(y) * self.width + usize::from(x) % self.width) % self.pixels.len()]
    }
}

fn load(path: &Path) -> Result<Screenshot> {
    let mut decoder = png::Decoder::new(std::io::Cursor::new(std::fs::read(path)?));
    decoder.set_transformations(png::Transformations::normalize_to_color8());
    let mut reader = decoder.read_info()?;
    let mut bytes = vec![
        0;
        reader
            .output_buffer_size()
            .ok_or("the picture is too large")?
    ];
    let info = reader.next_frame(&mut bytes)?;
    let color = |pixel: &[u8]| pixel.first_chunk().copied().unwrap_or([pixel[0]; 3]);
    Ok(Screenshot {
        width: info.width as usize,
        pixels: bytes.chunks(info.color_type.samples()).map(color).collect(),
    })
}

/// 0 if the picture comes out pixel for pixel, 1 if not and auto-adjust said so, and else 2.
fn judge(picture: &'static Screenshot, mode: &Timing, way: usize, rng: &mut Rng) -> Result<usize> {
    let pixel_ps = 1e12 * f64::from(mode.clocks_per_pixel()) / f64::from(mode.pixel_hz());
    let source = Source::new(*mode, SyncType::Separate)
        .with_picture(picture)
        .with_eye(rng.u8(..), 128);
    let chip = Chip::new();
    chip.set_reference_clock(27_000_000);
    chip.attach(
        Port::One,
        source
            .with_noise_uv(700)
            .with_rise_time_ps((pixel_ps * 0.4) as _),
    );
    let config =
        Config::new(Input::rgbhv(Port::One), Output::Rgb444).with_reference_clock(27_000_000);
    let mut monitor = Monitor::new(
        Tvp7002::new(chip.bus(), Address::Low, config),
        Memory::<1>::new(),
    );
    for _ in 0..20 {
        chip.advance_ms(25);
        monitor.poll()?;
    }

    let (what, workspace, delay) = (
        AutoAdjust::Sampling,
        &mut Box::<Workspace>::default(),
        &mut chip.delay(),
    );
    let outcome = if way == 0 {
        monitor.driver_mut().auto_adjust(
            what,
            workspace,
            &mut Memory::<0>::new(),
            delay,
            |capture| {
                chip.video()
                    .iter()
                    .for_each(|video| take_frame(video, capture))
            },
        )
    } else {
        let max_hz = if mode.line_rate_hz() < 16_000 {
            31_000_000
        } else {
            u32::MAX
        };
        let bend = if way == 2 { rng.f32() * 6.0 - 3.0 } else { 0.0 };
        monitor.auto_adjust(what, max_hz, workspace, delay, |capture| {
            chip.video()
                .iter()
                .for_each(|video| _ = take_green(video, capture, mode, bend))
        })
    };
    let output = monitor.picture().ok_or("there is no picture")?;
    let error = error(&chip.video()?, &output, mode, picture);
    Ok(match outcome {
        _ if error <= 4 => 0,
        Err(_) => 1,
        Ok(_) => 2,
    })
}

/// `index.csv` in the folder has a heading, and then a PNG file's name and its mode on each line.
pub fn report(folder: &Path) -> Result<()> {
    let (mut counts, mut rng) = ([[[0; 3]; 3]; 3], Rng::with_seed(21));
    for line in std::fs::read_to_string(folder.join("index.csv"))?
        .lines()
        .skip(1)
    {
        let (file, rest) = line
            .split_once(',')
            .ok_or("a line of the index has no mode")?;
        let name = rest.split(',').next().unwrap_or(rest);
        let own = modes::find(name).or(machines::find(name).map(|machine| machine.timing));
        let own = own.ok_or(format!("{name} is no mode"))?;
        let picture = Box::leak(Box::new(load(&folder.join(file))?));
        for (mode, counts) in [own, modes::CTA_1920X1080_60, modes::DMT_1600X1200_60]
            .iter()
            .zip(&mut counts)
        {
            for (way, counts) in counts.iter_mut().enumerate() {
                let verdict = judge(picture, mode, way, &mut rng)?;
                if verdict > 0 {
                    println!("{file} in {mode} is not exact with {}", WAYS[way]);
                }
                counts[verdict] += 1;
            }
        }
    }
    println!("\nScreenshots, as exact / cannot tell / wrong\n");
    println!("| Mode | {} |\n| --- | --- | --- | --- |", WAYS.join(" | "));
    for (name, counts) in ["Their own", "Tiled into 1080p60", "Tiled into 1600x1200"]
        .iter()
        .zip(counts)
    {
        let cells = counts.map(|[exact, untold, wrong]| format!("{exact} / {untold} / {wrong}"));
        println!("| {name} | {} |", cells.join(" | "));
    }
    Ok(())
}
