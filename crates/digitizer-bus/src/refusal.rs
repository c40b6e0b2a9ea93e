//! Why a request is impossible.

use core::fmt;

/// A chip's list of rules.
pub trait Describe: Copy + fmt::Debug {
    /// The quantity that the rule limits, or the whole rule if it has no number.
    fn text(self) -> &'static str;
    /// The quantity's unit. It may be empty.
    fn unit(self) -> &'static str;
}

/// A request that breaks one of a chip's rules, `R`. Nothing was written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Refusal<R> {
    rule: R,
    value: i32,
    limit: i32,
}

impl<R: Copy> Refusal<R> {
    /// The rule.
    pub const fn rule(&self) -> R {
        self.rule
    }

    /// The value that was asked for and the limit that it breaks, if the rule is about a number.
    pub const fn value_and_limit(&self) -> Option<(i32, i32)> {
        if self.value == self.limit {
            None
        } else {
            Some((self.value, self.limit))
        }
    }
}

/// Refuses a value outside `min..=max`.
pub const fn between<R: Copy>(rule: R, value: i32, min: i32, max: i32) -> Result<(), Refusal<R>> {
    let limit = if value < min {
        min
    } else if value > max {
        max
    } else {
        return Ok(());
    };
    Err(Refusal { rule, value, limit })
}

/// Refuses a count above `max`, with one comparison. Both are below 2³¹.
pub const fn at_most<R: Copy>(rule: R, value: u32, max: u32) -> Result<(), Refusal<R>> {
    if value > max {
        return Err(Refusal {
            rule,
            value: value as i32,
            limit: max as i32,
        });
    }
    Ok(())
}

/// The refusal of a rule that has no number.
pub const fn conflict<R: Copy>(rule: R) -> Refusal<R> {
    Refusal {
        rule,
        value: 0,
        limit: 0,
    }
}

/// `Ord::min`, in a `const fn`.
pub const fn min(a: u32, b: u32) -> u32 {
    if a < b { a } else { b }
}

/// `Ord::max`, in a `const fn`.
pub const fn max(a: u32, b: u32) -> u32 {
    if a > b { a } else { b }
}

/// Division with no panic path: by zero it gives zero.
pub const fn ratio(dividend: u32, divisor: u32) -> u32 {
    match dividend.checked_div(divisor) {
        Some(quotient) => quotient,
        None => 0,
    }
}

struct Quantity(i32, &'static str);

impl fmt::Display for Quantity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (mut digits, scale, unit) = match *self {
            Self(1_000_000.., "Hz") => (6, 1_000_000, "MHz"),
            Self(1_000.., "Hz") => (3, 1_000, "kHz"),
            Self(_, unit) => (0, 1, unit),
        };
        write!(f, "{}", self.0 / scale)?;
        let mut fraction = self.0 % scale;
        if fraction != 0 {
            while fraction % 10 == 0 {
                (fraction, digits) = (fraction / 10, digits - 1);
            }
            write!(f, ".{fraction:0digits$}")?;
        }
        if unit.is_empty() {
            Ok(())
        } else {
            write!(f, " {unit}")
        }
    }
}

impl<R: Describe> fmt::Display for Refusal<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.rule.text())?;
        let Some((value, limit)) = self.value_and_limit() else {
            return Ok(());
        };
        let side = if value < limit {
            "below the minimum"
        } else {
            "above the maximum"
        };
        let [value, limit] = [value, limit].map(|number| Quantity(number, self.rule.unit()));
        write!(f, " is {value}, {side} of {limit}")
    }
}

impl<R: Describe> core::error::Error for Refusal<R> {}

/// Declares a driver's `Rule`: each is its text and, if it limits a quantity, the unit.
#[doc(hidden)]
#[macro_export]
macro_rules! rules {
    ($($name:ident = $text:literal $(in $unit:literal)?,)+) => {
        /// What a [`Refusal`] is about.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        #[cfg_attr(feature = "defmt", derive(defmt::Format))]
        #[non_exhaustive]
        pub enum Rule {
            /// A write changes bits that the datasheet reserves.
            ReservedBits,
            $(#[doc = concat!("Refused: ", $crate::complaint!($text $($unit)?), ".")] $name,)+
        }

        impl Rule {
            /// What is wrong when the rule is broken, without the numbers.
            pub const fn complaint(self) -> &'static str {
                match self {
                    Self::ReservedBits => "reserved bits must keep the datasheet's value",
                    $(Self::$name => $crate::complaint!($text $($unit)?),)+
                }
            }
        }

        impl $crate::Describe for Rule {
            fn text(self) -> &'static str {
                match self {
                    Self::ReservedBits => self.complaint(),
                    $(Self::$name => $text,)+
                }
            }

            fn unit(self) -> &'static str {
                match self {
                    Self::ReservedBits => "",
                    $(Self::$name => concat!($($unit)?),)+
                }
            }
        }
    };
}

/// A rule's text as a whole statement.
#[doc(hidden)]
#[macro_export]
macro_rules! complaint {
    ($text:literal) => {
        $text
    };
    ($text:literal $unit:literal) => {
        concat!($text, " is out of range")
    };
}

/// `?`, in a `const fn`.
#[doc(hidden)]
#[macro_export]
macro_rules! attempt {
    ($result:expr) => {
        match $result {
            Ok(value) => value,
            Err(refusal) => return Err(refusal),
        }
    };
}

/// Returns a refusal unless a condition holds, or a value is within `min..=max` or `..=max`.
#[doc(hidden)]
#[macro_export]
macro_rules! require {
    ($rule:expr, $holds:expr) => {
        if !$holds {
            return Err($crate::driver::conflict($rule));
        }
    };
    ($rule:expr, $value:expr, ..=$max:expr) => {
        $crate::attempt!($crate::driver::at_most($rule, $value, $max))
    };
    ($rule:expr, $value:expr, $min:expr, $max:expr) => {
        $crate::attempt!($crate::driver::between(
            $rule,
            $value as i32,
            $min as i32,
            $max as i32
        ))
    };
}

/// Unwraps a plan while compiling: a refusal is a compile error that names the rule.
#[doc(hidden)]
#[macro_export]
macro_rules! planned {
    ($result:expr) => {
        const {
            match $result {
                Ok(plan) => plan,
                Err(refusal) => panic!("{}", refusal.rule().complaint()),
            }
        }
    };
}
