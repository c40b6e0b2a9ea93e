//! Every operation's exact bytes, on embedded-hal-mock. Each file runs on both flavours.

mod script;

macro_rules! flavour {
    ($flavour:ident) => {
        use ::thc7984::$flavour::Thc7984;
        use ::tvp5010::$flavour::Tvp5010;
        use ::tvp7002::$flavour::{SmallFollower, Tvp7002};
        use ::tvp70025i::$flavour::Tvp70025i;

        #[path = "thc7984.rs"]
        mod thc7984;
        #[path = "tvp5010.rs"]
        mod tvp5010;
        #[path = "tvp7002.rs"]
        mod tvp7002;
        #[path = "tvp70025i.rs"]
        mod tvp70025i;
        #[path = "tvp7002_small.rs"]
        mod tvp7002_small;
        #[path = "tvp7002_status.rs"]
        mod tvp7002_status;
    };
}

#[path = "."]
mod blocking {
    use std::convert::identity as run;
    use std::convert::identity as scorer;

    flavour!(blocking);
}

#[path = "."]
#[allow(clippy::duplicate_mod)]
mod asynch {
    use embassy_futures::block_on as run;

    fn scorer(score: impl Fn(u8) -> u32) -> impl AsyncFnMut(u8) -> u32 {
        async move |phase| score(phase)
    }

    flavour!(asynch);
}
