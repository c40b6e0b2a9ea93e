//! `auto_adjust` on a TVP7002, with lines of text that are made here.

use crate::board::Board;
use crate::{is, measure, report};
use core::hint::black_box;
use tvp7002::capture::{Capture, Workspace};
use tvp7002::{Address, AutoAdjust, Config, Input, Memory, Output, Port, Timing, Tvp7002, modes};

static mut WORKSPACE: Workspace = Workspace::new();
static mut LINE: [[u16; 3]; 4096] = [[0; 3]; 4096];

/// The nRF51's TIMER0. Under `-icount shift=0` an instruction is a nanosecond, and a tick is 62.5.
mod timer {
    fn register(offset: usize) -> *mut u32 {
        (0x4000_8000 + offset) as *mut u32
    }

    pub fn start() {
        // 32 bits, no prescaler, and go.
        for (offset, value) in [(0x508, 3), (0x510, 0), (0x000, 1)] {
            // SAFETY: these are the timer's registers, and nothing else uses it.
            unsafe { register(offset).write_volatile(value) };
        }
    }

    pub fn ticks() -> u32 {
        // SAFETY: as above. The write copies the count to the register that is read.
        unsafe {
            register(0x040).write_volatile(1);
            register(0x540).read_volatile()
        }
    }
}

/// A line of dense text on a grey background. An edge takes half a pixel.
#[inline(never)]
fn draw(source: &Timing, y: u16, samples: u16, line: &mut [[u16; 3]]) {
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
        *sample = [((old * (256 - risen) + new * risen) >> 8) as u16; 3];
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
            draw(source, y, capture.samples_per_line(), line);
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
        draw(source, black_box(0), black_box(800), line);
    }
    let ticks = timer::ticks() - drawing;
    adc.poll_with_memory(&tvp7002::Catalogue::STANDARD, black_box(&mut memory))
        .ok()?;
    Some(ticks)
}

/// Runs the job that `CASE` names, if it is one of these.
#[inline(always)]
pub fn run() {
    const CONFIG: Config = Config::new(Input::rgbhv(Port::One), Output::Rgb444);
    const VGA: (&Timing, &Timing) = (&modes::IBM_720X400_70, &modes::IBM_640X400_70);
    const SXGA: (&Timing, &Timing) = (&modes::DMT_1280X1024_60, &modes::DMT_1280X1024_60);
    let driver = || Tvp7002::new(Board, Address::Low, CONFIG);
    // These report the instructions, in hundreds of thousands.
    let count = |(guess, source)| {
        let ticks = job::<true>(&mut driver(), guess, source);
        report(0, ticks.unwrap_or(0) as usize / 1600, ticks.is_some())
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
    }
}
