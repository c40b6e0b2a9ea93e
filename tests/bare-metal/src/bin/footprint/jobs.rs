//! The jobs whose footprint is measured.

use crate::board::Board;
use crate::{is, lists, measure};
use core::hint::black_box;
use embassy_futures::block_on;

/// Measures `$body` on the blocking and the async driver. `$go!` awaits a call, or does not.
macro_rules! job {
    ($case:expr, $chip:ident::$driver:ident, $config:expr, |$adc:ident, $go:ident| $body:block) => {
        job!(
            $case,
            $chip::$driver::new(Board, $chip::Address::Low, $config),
            $chip::asynch::$driver::new(Board, $chip::Address::Low, $config);
            |$adc, $go| $body
        )
    };
    ($case:expr, $blocking:expr, $asynch:expr; |$adc:ident, $go:ident| $body:block) => {
        if const { is($case) } {
            macro_rules! $go {
                ($call:expr) => { match $call { Ok(value) => value, Err(_) => return false } };
            }
            measure($blocking, |$adc| $body);
        }
        if const { is(concat!($case, " async")) } {
            macro_rules! $go {
                ($call:expr) => { match $call.await { Ok(value) => value, Err(_) => return false } };
            }
            measure($asynch, |$adc| block_on(async $body));
        }
    };
}

/// Polls until there is a picture.
macro_rules! follow {
    ($chip:ident, $adc:ident, $go:ident) => {
        follow!($chip, $go, $adc.init(), $adc.poll())
    };
    ($chip:ident, $go:ident, $init:expr, $poll:expr) => {{
        $go!($init);
        for _ in 0..black_box(10) {
            if let Some($chip::Event::SignalFound(mode)) = $go!($poll) {
                black_box(&mode);
                return true;
            }
        }
        false
    }};
}

macro_rules! digitizer {
    ($chip:ident::$driver:ident, $port:ident) => {{
        const CONFIG: $chip::Config = $chip::Config::new(
            $chip::Input::component($chip::Port::$port),
            $chip::Output::YCbCr422,
        );
        static PLAN: $chip::Plan = $chip::plan!(&CONFIG, &$chip::modes::CTA_1280X720_60);
        job!(
            concat!(stringify!($chip), " fixed"),
            $chip::$driver,
            CONFIG,
            |adc, go| {
                go!(adc.init_with(&PLAN));
                true
            }
        );
        job!(
            concat!(stringify!($chip), " detect"),
            $chip::$driver,
            CONFIG,
            |adc, go| {
                go!(adc.init());
                let found = go!(adc.detect(&mut Board, 1000));
                go!(adc.set_mode(found.best()));
                true
            }
        );
        job!(
            concat!(stringify!($chip), " follow"),
            $chip::$driver,
            CONFIG,
            |adc, go| { follow!($chip, adc, go) }
        );
        job!(
            concat!(stringify!($chip), " follow any"),
            $chip::$driver,
            CONFIG,
            |adc, go| { follow!($chip, go, adc.init(), adc.poll_with(&$chip::Catalogue::ANY)) }
        );
    }};
}

/// Follows the source among modes that were planned while compiling.
macro_rules! listed {
    ($chip:ident::$driver:ident, $port:ident, $count:literal, $modes:expr) => {{
        const CONFIG: $chip::Config = $chip::Config::new(
            $chip::Input::component($chip::Port::$port),
            $chip::Output::YCbCr422,
        );
        static LIST: $chip::ModeList = $chip::mode_list!(&CONFIG, $modes);
        job!(
            concat!(stringify!($chip), " listed ", $count),
            $chip::$driver,
            CONFIG,
            |adc, go| { follow!($chip, go, adc.init_listed(&LIST), adc.poll_listed(&LIST)) }
        );
    }};
}

/// The same with the small follower.
macro_rules! small {
    ($count:literal, $modes:expr) => {{
        use tvp7002::{Address, Config, Input, Output, Port, SmallEvent};
        const CONFIG: Config = Config::new(Input::component(Port::One), Output::YCbCr422);
        tvp7002::small_list!(List, &CONFIG, $modes);
        job!(
            concat!("tvp7002 small ", $count),
            tvp7002::SmallFollower::new(Board, Address::Low, List),
            tvp7002::asynch::SmallFollower::new(Board, Address::Low, List);
            |follower, go| {
                for _ in 0..black_box(10) {
                    if let Some(SmallEvent::Picture(place)) = go!(follower.poll()) {
                        black_box(place);
                        return true;
                    }
                }
                false
            }
        );
    }};
}

/// A box: it polls until there is a picture, uses every method of `Monitor` but auto-adjust, and saves.
macro_rules! monitor {
    ($chip:ident::$driver:ident, $port:ident) => {{
        const CONFIG: $chip::Config = $chip::Config::new(
            $chip::Input::component($chip::Port::$port),
            $chip::Output::YCbCr422,
        );
        macro_rules! menu {
            ($monitor:ident, $go:ident) => {{
                let mut page = [0xFF; $chip::Memory::<8>::MAX_BYTES];
                *$monitor.memory_mut() = $chip::Memory::from_bytes(black_box(&page)).unwrap_or_default();
                $go!($monitor.select(black_box(CONFIG.input())));
                $go!($monitor.set_input_settings(black_box($monitor.input_settings())));
                $go!($monitor.set_standby(black_box(false)));
                if $monitor.set_scan(black_box(const { &[CONFIG.input()] })).is_err() {
                    return false;
                }
                for _ in 0..black_box(10) {
                    black_box($go!($monitor.poll()));
                }
                let (Some(output), Some(best)) = ($monitor.picture(), $monitor.candidates().first().copied()) else {
                    return false;
                };
                black_box(($monitor.input(), $monitor.measurement(), $monitor.wavering()));
                $go!($monitor.adjust(black_box($monitor.adjustments())));
                $go!($monitor.set_window(black_box(output.window)));
                $go!($monitor.choose(best.timing()));
                $go!($monitor.choose_automatically());
                $go!($monitor.forget());
                let saved = $monitor.memory().encode(&mut page);
                saved.map(|bytes| $monitor.memory_mut().mark_saved(black_box(bytes))).is_ok()
            }};
        }
        let memory = $chip::Memory::<8>::new;
        job!(
            concat!(stringify!($chip), " monitor poll"),
            $chip::Monitor::new($chip::$driver::new(Board, $chip::Address::Low, CONFIG), memory()),
            $chip::asynch::Monitor::new($chip::asynch::$driver::new(Board, $chip::Address::Low, CONFIG), memory());
            |monitor, go| {
                for _ in 0..black_box(10) {
                    if let Some($chip::Change::Picture(_)) = black_box(go!(monitor.poll())) {
                        return true;
                    }
                }
                false
            }
        );
        job!(
            concat!(stringify!($chip), " monitor"),
            $chip::Monitor::new($chip::$driver::new(Board, $chip::Address::Low, CONFIG), memory()),
            $chip::asynch::Monitor::new($chip::asynch::$driver::new(Board, $chip::Address::Low, CONFIG), memory());
            |monitor, go| { menu!(monitor, go) }
        );
    }};
}

/// Runs the job that `CASE` names, if it is one of these.
#[inline(always)]
pub fn run() {
    digitizer!(tvp7002::Tvp7002, One);
    digitizer!(tvp70025i::Tvp70025i, One);
    digitizer!(thc7984::Thc7984, Zero);
    monitor!(tvp7002::Tvp7002, One);
    monitor!(thc7984::Thc7984, Zero);
    small!(7, lists::SEVEN);
    small!(41, lists::FORTY_ONE);
    listed!(tvp7002::Tvp7002, One, 7, lists::SEVEN);
    listed!(tvp7002::Tvp7002, One, 41, lists::FORTY_ONE);
    listed!(thc7984::Thc7984, Zero, 7, lists::SEVEN);
    listed!(thc7984::Thc7984, Zero, 41, lists::FORTY_ONE);

    const CONFIG: tvp5010::Config = tvp5010::Config::new(
        tvp5010::Input::composite(tvp5010::Port::Vi1A),
        tvp5010::Output::Bt656,
    );
    static PLAN: tvp5010::Plan = tvp5010::plan!(&CONFIG);
    job!("tvp5010 fixed", tvp5010::Tvp5010, CONFIG, |decoder, go| {
        go!(decoder.init_with(&PLAN));
        true
    });
    job!("tvp5010 detect", tvp5010::Tvp5010, CONFIG, |decoder, go| {
        go!(decoder.init());
        black_box(go!(decoder.detect(&mut Board, 1000)));
        true
    });
    job!("tvp5010 follow", tvp5010::Tvp5010, CONFIG, |decoder, go| {
        follow!(tvp5010, decoder, go)
    });
}
