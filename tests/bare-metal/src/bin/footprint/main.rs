//! One job of one driver, chosen while compiling by the `CASE` variable, such as `tvp7002 fixed`.
//!
//! With no case it is the baseline: the same start-up, bus, delay, executor and report. It prints
//! the driver's size and the stack that the job used, and fails if the job does.
#![no_std]
#![no_main]

mod auto_adjust;
mod board;
mod everything;
mod jobs;
mod lists;
mod slowest_poll;
mod timer;

use core::hint::black_box;
use cortex_m_semihosting::{debug, nr, syscall1};

const CASE: &str = match option_env!("CASE") {
    Some(case) => case,
    None => "",
};

const PAINT: u32 = 0xC0DE_5EED;
const PAINTED_WORDS: usize = 4096;

const fn is(case: &str) -> bool {
    CASE.as_bytes().eq_ignore_ascii_case(case.as_bytes())
}

/// Runs a job on a driver that the optimiser knows nothing about, reports, and exits.
fn measure<D>(mut driver: D, job: fn(&mut D) -> bool) -> ! {
    let top = cortex_m::register::msp::read() as *mut u32;
    for depth in 1..=PAINTED_WORDS {
        // SAFETY: this is free stack below the stack pointer, and no interrupt is enabled.
        unsafe { top.sub(depth).write_volatile(PAINT) };
    }
    let passed = black_box(job)(black_box(&mut driver));
    let mut depth = PAINTED_WORDS;
    // SAFETY: as above.
    while depth > 0 && unsafe { top.sub(depth).read_volatile() } == PAINT {
        depth -= 1;
    }
    report(size_of::<D>(), 4 * depth, passed)
}

/// Prints both numbers in hexadecimal, with no formatting code that the drivers could share.
#[inline(never)]
fn report(ram: usize, stack: usize, passed: bool) -> ! {
    let both = black_box(ram << 16 | stack);
    for shift in (0..8).rev() {
        let digit = &b"0123456789abcdef"[both >> (4 * shift) & 15];
        // SAFETY: WRITEC reads the one byte that it is pointed at.
        unsafe { syscall1(nr::WRITEC, core::ptr::from_ref(digit) as usize) };
    }
    debug::exit(if black_box(passed) {
        debug::EXIT_SUCCESS
    } else {
        debug::EXIT_FAILURE
    });
    loop {
        cortex_m::asm::wfi();
    }
}

#[cortex_m_rt::entry]
fn main() -> ! {
    board::exercise();
    jobs::run();
    auto_adjust::run();
    slowest_poll::run();
    if const { is("everything") } {
        measure((), |()| everything::blocking::run());
    }
    if const { is("everything async") } {
        measure(
            (),
            |()| embassy_futures::block_on(everything::asynch::run()),
        );
    }
    measure((), |()| const { is("") })
}

#[panic_handler]
fn panic(_: &core::panic::PanicInfo<'_>) -> ! {
    report(0, 0, false)
}
