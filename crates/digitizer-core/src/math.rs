//! Small arithmetic that a `const fn` can use, and that cannot panic.

/// `Ord::min`.
pub const fn min(a: u32, b: u32) -> u32 {
    if a < b { a } else { b }
}

/// `Ord::max`.
pub const fn max(a: u32, b: u32) -> u32 {
    if a > b { a } else { b }
}

/// Division, which by zero gives zero.
// Firmware is smaller with one copy of the guard than with one at each division.
#[inline(never)]
pub const fn ratio(dividend: u32, divisor: u32) -> u32 {
    match dividend.checked_div(divisor) {
        Some(quotient) => quotient,
        None => 0,
    }
}

/// `Option::unwrap_or`: the user's override, or else the computed value.
pub const fn unwrap_or<T: Copy>(given: Option<T>, computed: T) -> T {
    match given {
        Some(value) => value,
        None => computed,
    }
}

/// The nearest number of periods of a clock of up to 400 MHz in so many nanoseconds.
pub const fn clocks_in(nanoseconds: u16, hz: u32) -> u32 {
    (hz / 10_000 * nanoseconds as u32 + 50_000) / 100_000
}

/// As [`clocks_in`], for a time that may be negative.
pub const fn signed_clocks_in(nanoseconds: i16, hz: u32) -> i32 {
    clocks_in(nanoseconds.unsigned_abs(), hz) as i32 * nanoseconds.signum() as i32
}
