//! Real sources, with whatever was not published made up from a seed.

use digitizer_timing::{Axis, Polarity, Timing};
use fastrand::Rng;

pub const PUBLISHED: &str = include_str!("../data/sources.csv");
pub const RECALLED: &str = include_str!("../data/recalled.csv");

/// One line of a table of sources.
pub struct Row {
    pub name: &'static str,
    pixel_hz: f64,
    /// The picture, front porch, sync, back porch and total, where they are given.
    h: [Option<f64>; 5],
    v: [Option<f64>; 5],
    interlaced: bool,
}

pub fn rows(csv: &'static str) -> impl Iterator<Item = Row> {
    csv.lines().skip(1).map(|line| {
        let cells: Vec<_> = line.split(',').collect();
        let axis = |first: usize| std::array::from_fn(|index| cells[first + index].parse().ok());
        Row {
            name: cells[0],
            pixel_hz: cells[1].parse().unwrap(),
            h: axis(2),
            v: axis(7),
            interlaced: cells[12] == "1",
        }
    })
}

pub fn row(name: &str) -> Row {
    let mut all = rows(PUBLISHED).chain(rows(RECALLED));
    all.find(|row| row.name == name).unwrap()
}

/// Machines that never were. Half are near television's line rate, and the rest anywhere up to
/// 50 kHz, at 50 to 75 Hz and with 256 to 1,100 pixels in a line.
pub fn made_up(count: usize) -> impl Iterator<Item = Row> {
    let mut rng = Rng::with_seed(15_734);
    (0..count).map(move |index| {
        let (line_hz, field_hz) = if index % 2 == 0 {
            (rng.u32(15_200..16_400), rng.u32(50..=62))
        } else {
            (rng.u32(18_000..50_000), rng.u32(50..=75))
        };
        let (pixels, lines) = (
            f64::from(rng.u16(256..=1100)),
            f64::from(line_hz / field_hz),
        );
        let mut axis = |total: f64, least: f64, most: f64| {
            let active = total * (least + (most - least) * rng.f64());
            [Some(active.floor()), None, None, None, Some(total)]
        };
        Row {
            name: "made-up",
            pixel_hz: pixels * f64::from(line_hz),
            h: axis(pixels, 0.62, 0.82),
            v: axis(lines, 0.75, 0.95),
            interlaced: false,
        }
    })
}

impl Row {
    pub fn is_whole(&self) -> bool {
        self.h.iter().chain(&self.v).all(Option::is_some)
    }

    /// The pixels in a whole line.
    pub fn total(&self) -> f64 {
        self.h[4].unwrap()
    }

    /// The source with both polarities negative.
    pub fn plain(&self) -> Timing {
        self.timing(&mut Rng::with_seed(0), [Polarity::Negative; 2])
    }

    /// The source with any polarities.
    pub fn varied(&self, rng: &mut Rng) -> Timing {
        let polarities = [(); 2].map(|()| Polarity::positive_if(rng.bool()));
        self.timing(rng, polarities)
    }

    /// A missing HSYNC takes 5 to 10 % of the line, and a missing VSYNC 2 to 8 lines.
    fn timing(&self, rng: &mut Rng, [h_polarity, v_polarity]: [Polarity; 2]) -> Timing {
        let is_whole = |total: f64| (total - total.round()).abs() < 1e-6;
        let clocks = (1..=16u8)
            .find(|clocks| is_whole(self.total() * f64::from(*clocks)))
            .unwrap();
        let h_sync = self.total() * (0.05 + 0.05 * rng.f64());
        let [active, front, sync, back] =
            filled(self.h, h_sync, rng).map(|part| (part * f64::from(clocks)).round() as u16);
        let h = Axis::new(active, front, sync, back, h_polarity);

        let fields = 1 + u16::from(self.interlaced);
        let v_sync = rng.u16(2..=8) * fields;
        let [active, front, sync, back] =
            filled(self.v, v_sync.into(), rng).map(|part| part as u16);
        let blanking = (front + sync + back) / fields;
        let (front, sync) = (front / fields, sync / fields);
        let v = Axis::new(active, front, sync, blanking - front - sync, v_polarity);

        let hz = self.pixel_hz as u32 * u32::from(clocks);
        let timing = if self.interlaced {
            Timing::new_interlaced(hz, h, v)
        } else {
            Timing::new(hz, h, v)
        };
        timing.unwrap().with_clocks_per_pixel(clocks)
    }
}

/// The picture, front porch, sync and back porch. A made-up pulse takes at most 60 % of the
/// blanking, and a made-up front porch 10 to 50 % of the rest.
fn filled(given: [Option<f64>; 5], usual_sync: f64, rng: &mut Rng) -> [f64; 4] {
    let [Some(active), front, sync, _, Some(total)] = given else {
        panic!("a row needs its picture and its total");
    };
    let blanking = total - active;
    let sync = sync.unwrap_or(usual_sync.min(0.6 * blanking).floor());
    let front = front.unwrap_or(((blanking - sync) * (0.1 + 0.4 * rng.f64())).floor());
    [active, front, sync, blanking - sync - front]
}
