//! The macros with which a driver declares its rules, and checks them in a `const fn`.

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

/// Returns a refusal unless a condition holds, or a value is within its limits: `..=max`,
/// `min, ..` or `min, max`. The value is below 2³¹.
#[doc(hidden)]
#[macro_export]
macro_rules! require {
    ($rule:expr, $holds:expr) => {
        if !$holds {
            return Err($crate::driver::conflict($rule));
        }
    };
    ($rule:expr, $value:expr, ..=$max:expr) => {
        if $value > $max {
            return Err($crate::driver::out_of_range(
                $rule,
                $value as i32,
                $max as i32,
            ));
        }
    };
    ($rule:expr, $value:expr, $min:expr, ..) => {
        if $value < $min {
            return Err($crate::driver::out_of_range(
                $rule,
                $value as i32,
                $min as i32,
            ));
        }
    };
    ($rule:expr, $value:expr, $min:expr, $max:expr) => {
        $crate::require!($rule, $value, $min, ..);
        $crate::require!($rule, $value, ..=$max);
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
