//! The nRF51's TIMER0. Under `-icount shift=0` an instruction is a nanosecond, and a tick is 62.5.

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
