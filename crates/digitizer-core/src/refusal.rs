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

/// A rule of any chip, as its words.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
struct Words(&'static str, &'static str);

impl Describe for Words {
    fn text(self) -> &'static str {
        self.0
    }

    fn unit(self) -> &'static str {
        self.1
    }
}

/// A [`Refusal`] of any chip, for showing to the user. It prints as that does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub struct Reason(Refusal<Words>);

impl<R: Describe> From<Refusal<R>> for Reason {
    fn from(Refusal { rule, value, limit }: Refusal<R>) -> Self {
        Self(out_of_range(Words(rule.text(), rule.unit()), value, limit))
    }
}

impl fmt::Display for Reason {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

/// Refuses a value outside `min..=max`.
// Inlined, it shows the compiler that the value fits its register field, so no panic is linked.
#[inline(always)]
pub const fn between<R: Copy>(rule: R, value: i32, min: i32, max: i32) -> Result<(), Refusal<R>> {
    if value < min {
        Err(out_of_range(rule, value, min))
    } else if value > max {
        Err(out_of_range(rule, value, max))
    } else {
        Ok(())
    }
}

/// The refusal of a value that is past a limit.
pub const fn out_of_range<R: Copy>(rule: R, value: i32, limit: i32) -> Refusal<R> {
    Refusal { rule, value, limit }
}

/// The refusal of a rule that has no number.
pub const fn conflict<R: Copy>(rule: R) -> Refusal<R> {
    Refusal {
        rule,
        value: 0,
        limit: 0,
    }
}

struct Quantity(i32, &'static str);

impl fmt::Display for Quantity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (mut digits, scale, unit) = match *self {
            Self(1_000_000.., "Hz") => (6, 1_000_000, "MHz"),
            Self(1_000.., "Hz") => (3, 1_000, "kHz"),
            Self(1 | -1, "pixels") => (0, 1, "pixel"),
            Self(1 | -1, "samples") => (0, 1, "sample"),
            Self(1 | -1, "lines") => (0, 1, "line"),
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
