//! `auto_adjust` on a TVP7002, with lines of text that are made here.

use crate::board::{Board, Plugged};
use crate::{is, measure, report, timer};
use core::hint::black_box;
use tvp7002::capture::{Capture, Workspace};
use tvp7002::{
    Address, AutoAdjust, Config, Input, Memory, Monitor, Output, Port, Timing, Tvp7002, modes,
};

static mut WORKSPACE: Workspace = Workspace::new();
static mut LINE: [[u16; 3]; 4096] = [[0; 3]; 4096];
static mut GREEN: [u8; 4096] = [0; 4096];

/// A line of dense text on a grey background. An edge takes half a pixel.
#[inline(never)]
fn draw<S>(source: &Timing, y: u16, samples: u16, line: &mut [S], pack: impl Fn(u16) -> S) {
    let (h, v) = (source.horizontal(), source.vertical());
    let is_lit = y.wrapping_sub(v.sync + v.back) < v.active;
    let pixel = |x: u32| match x.wrapping_sub((h.sync + h.back).into()) {
        x if !is_lit || x >= h.active.into() => 16,
        x if x % 8 < 6
            && (x ^ u32::from(y) << 11)
                .wrapping_pow(2)
                .wrapping_mul(0x9E37_79B9)
                >> 30
                == 0 =>
        {
            900
        }
        _ => 200,
    };
    let pitch = (u32::from(source.h_total()) << 16)
        .checked_div(samples.into())
        .unwrap_or(0);
    for (x, sample) in (0..u32::from(samples)).zip(line) {
        let time = x * pitch + pitch / 2 + 0x4000;
        let risen = ((time & 0xFFFF) >> 7).min(256);
        let (old, new) = (pixel((time >> 16).wrapping_sub(1)), pixel(time >> 16));
        *sample = pack(((old * (256 - risen) + new * risen) >> 8) as u16);
    }
}

/// The ticks that `auto_adjust` takes to get from the `guess` to the `source`, less those of drawing.
fn job<const ADJUST: bool>(
    adc: &mut Tvp7002<Board>,
    guess: &Timing,
    source: &Timing,
) -> Option<u32> {
    let (workspace, line) = (&raw mut WORKSPACE, &raw mut LINE);
    // SAFETY: a program runs one job, once.
    let (workspace, line) = unsafe { (&mut *workspace, &mut *line) };
    let mut memory = Memory::<4>::new();
    adc.init().ok()?;
    adc.set_mode(guess).ok()?;
    timer::start();
    let mut drawing = 0;
    let take_lines = |capture: &mut Capture<'_>| {
        while let Some(y) = capture.next_line() {
            let start = timer::ticks();
            draw(source, y, capture.samples_per_line(), line, |code| {
                [code; 3]
            });
            drawing += timer::ticks() - start;
            capture.push(line);
        }
    };
    if ADJUST {
        let what = black_box(AutoAdjust::SamplingAndLevels);
        let adjusted = adc
            .auto_adjust(what, workspace, &mut memory, &mut Board, take_lines)
            .ok()?;
        adjusted.mode.same_raster(source).then_some(())?;
    } else {
        draw(source, black_box(0), black_box(800), line, |code| [code; 3]);
    }
    let ticks = timer::ticks() - drawing;
    adc.poll_with_memory(&tvp7002::Catalogue::STANDARD, black_box(&mut memory))
        .ok()?;
    Some(ticks)
}

/// The same through a `Monitor`, from one channel of eight bits.
fn monitor_job<const ADJUST: bool>(
    monitor: &mut Monitor<Tvp7002<Plugged>, 4>,
    source: &Timing,
) -> Option<u32> {
    let (workspace, line) = (&raw mut WORKSPACE, &raw mut GREEN);
    // SAFETY: a program runs one job, once.
    let (workspace, line) = unsafe { (&mut *workspace, &mut *line) };
    for _ in 0..black_box(10) {
        monitor.poll().ok()?;
    }
    timer::start();
    let (mut drawing, green) = (0, |code| (code >> 2) as u8);
    let take_lines = |capture: &mut Capture<'_>| {
        while let Some(y) = capture.next_line() {
            let start = timer::ticks();
            draw(source, y, capture.samples_per_line(), line, green);
            drawing += timer::ticks() - start;
            capture.push(line);
        }
    };
    if ADJUST {
        let (what, max_hz) = black_box((AutoAdjust::SamplingAndLevels, u32::MAX));
        let adjusted = monitor
            .auto_adjust(what, max_hz, workspace, &mut Board, take_lines)
            .ok()?;
        (adjusted.mode.same_raster(source) && adjusted.doubt.is_none()).then_some(())?;
    } else {
        draw(source, black_box(0), black_box(800), line, green);
    }
    Some(timer::ticks() - drawing)
}

/// Runs the job that `CASE` names, if it is one of these.
#[inline(always)]
pub fn run() {
    const CONFIG: Config = Config::new(Input::rgbhv(Port::One), Output::Rgb444);
    const VGA: (&Timing, &Timing) = (&modes::IBM_720X400_70, &modes::IBM_640X400_70);
    const SXGA: (&Timing, &Timing) = (&modes::DMT_1280X1024_60, &modes::DMT_1280X1024_60);
    let driver = || Tvp7002::new(Board, Address::Low, CONFIG);
    // These report the instructions, in hundreds of thousands.
    let tell = |ticks: Option<u32>| report(0, ticks.unwrap_or(0) as usize / 1600, ticks.is_some());
    let count = |(guess, source)| tell(job::<true>(&mut driver(), guess, source));
    let monitor = |source: &Timing| {
        Monitor::new(
            Tvp7002::new(Plugged(*source), Address::Low, CONFIG),
            Memory::new(),
        )
    };
    if const { is("auto-adjust baseline") } {
        measure(driver(), |adc| {
            job::<false>(adc, black_box(VGA.0), black_box(VGA.1)).is_some()
        });
    } else if const { is("auto-adjust") } {
        measure(driver(), |adc| {
            job::<true>(adc, black_box(VGA.0), black_box(VGA.1)).is_some()
        });
    } else if const { is("auto-adjust 640x400") } {
        count(VGA);
    } else if const { is("auto-adjust 1280x1024") } {
        count(SXGA);
    } else if const { is("monitor auto-adjust baseline") } {
        measure(monitor(VGA.1), |monitor| {
            monitor_job::<false>(monitor, black_box(VGA.1)).is_some()
        });
    } else if const { is("monitor auto-adjust") } {
        measure(monitor(VGA.1), |monitor| {
            monitor_job::<true>(monitor, black_box(VGA.1)).is_some()
        });
    } else if const { is("monitor auto-adjust 640x400") } {
        tell(monitor_job::<true>(&mut monitor(VGA.1), VGA.1));
    } else if const { is("monitor auto-adjust 1280x1024") } {
        tell(monitor_job::<true>(&mut monitor(SXGA.1), SXGA.1));
    }
}
