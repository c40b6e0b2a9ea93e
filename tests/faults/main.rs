//! Faults at every point of every operation that writes, and a long run with random ones.

mod soak;

#[path = "."]
mod blocking {
    use thc7984::blocking::Thc7984;
    use tvp5010::blocking::Tvp5010;
    use tvp7002::blocking::Tvp700x;

    const AWAITS: bool = false;

    macro_rules! go {
        ($call:expr) => {
            $call
        };
    }
    macro_rules! scorer {
        ($chip:ident) => {
            |_| $chip.sharpness()
        };
    }

    #[macro_use]
    mod sweep;
    mod operations;
}

#[path = "."]
#[allow(clippy::duplicate_mod)]
mod asynch {
    use thc7984::asynch::Thc7984;
    use tvp5010::asynch::Tvp5010;
    use tvp7002::asynch::Tvp700x;

    const AWAITS: bool = true;

    macro_rules! go {
        ($call:expr) => {
            $call.await
        };
    }
    macro_rules! scorer {
        ($chip:ident) => {
            async |_| $chip.sharpness()
        };
    }

    #[macro_use]
    mod sweep;
    mod operations;
}

/// Moves registers of every group.
const ADJUSTED: tvp7002::Adjustments = tvp7002::Adjustments::NONE
    .with_line_total(8)
    .with_position(-3, 1)
    .with_phase(40)
    .with_gain(tvp7002::Channel::Red, -20)
    .with_offset(tvp7002::Channel::Blue, 9);
