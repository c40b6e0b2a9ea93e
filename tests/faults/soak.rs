//! A million polls of each chip, with random source changes, noise and bus faults.

use digitizer_bus::{Error, Event};
use digitizer_sim::{Composite, Fault, Source, SyncType, Timing, modes};
use fastrand::Rng;

const POLLS: u32 = 1_000_000;

/// Polls after a change by which the driver must have caught up: a second.
const SETTLED: u32 = 40;

/// Modes that all three digitizers take, and no two of which look alike.
const MODES: [Timing; 10] = [
    modes::CTA_720X480I_60,
    modes::CTA_720X576I_50,
    modes::CTA_720X240_60,
    modes::CTA_720X480_60,
    modes::CTA_1280X720_60,
    modes::CTA_1280X720_50,
    modes::CTA_1920X1080I_60,
    modes::DMT_640X480_60,
    modes::DMT_800X600_72,
    modes::DMT_1024X768_75,
];

/// `$plug` attaches one of `$sources`, or none. `$jitter` runs before each poll, and `$right`
/// checks a mode that was reported against the source.
macro_rules! soak {
    ($chip:ident, $driver:ident, $sources:expr, plug: $plug:expr, jitter: $jitter:expr, on_loss: $on_loss:expr, right: $right:expr) => {
        let mut rng = Rng::with_seed(7002);
        let (mut source, mut reported, mut calm, mut checks) = (None, None, 0, 0);
        $driver.init().unwrap();
        for poll in 0..POLLS {
            calm += 1;
            match rng.u32(..2000) {
                0..10 => {
                    source = rng.choice($sources).filter(|_| rng.u8(..5) != 0);
                    $plug(source);
                    calm = 0;
                }
                10 => {
                    $chip.inject(rng.u32(..2), Fault::PowerLoss);
                    calm = 0;
                }
                20..40 => $chip.inject(rng.u32(..4), Fault::Nack(rng.u16(..8))),
                40..60 => $chip.inject(rng.u32(..4), Fault::Noise(rng.u8(1..))),
                _ => {}
            }
            $jitter(&mut rng);
            match $driver.poll() {
                Ok(Some(Event::SignalFound(mode) | Event::ModeChanged(mode))) => {
                    reported = Some(mode)
                }
                Ok(Some(Event::SignalLost)) => reported = None,
                // Changes in quick succession can leave the counters torn for several polls.
                Ok(Some(Event::Unknown(_))) if calm < SETTLED => reported = None,
                Ok(None | Some(Event::Restored)) | Err(Error::Bus(_)) => {}
                other => panic!("poll {poll}: {other:?}"),
            }
            $chip.cancel_fault();
            if reported.is_none() && poll % 8 == 0 {
                $on_loss;
            }
            $chip.advance_ms(25);
            if calm >= SETTLED {
                assert_eq!(reported.is_some(), source.is_some(), "poll {poll}");
                assert!(
                    reported.zip(source).is_none_or($right),
                    "poll {poll}: {reported:?} for {source:?}"
                );
                checks += 1;
            }
        }
        assert_eq!($chip.violations().next(), None);
        assert!(checks > POLLS / 2);
    };
}

macro_rules! digitizer {
    ($test:ident, $crate_:ident::$driver:ident, $port:ident, $output:ident, $divider:expr) => {
        #[test]
        fn $test() {
            use $crate_::{Address, Config, Input, Output, Port};
            let chip = digitizer_sim::$driver::new();
            chip.set_reference_clock(27_000_000);
            let config = Config::new(Input::component(Port::$port), Output::$output).with_reference_clock(27_000_000);
            let mut adc = $crate_::$driver::new(chip.bus(), Address::Low, config);
            soak!(chip, adc, MODES,
                plug: |mode: Option<Timing>| match mode {
                    Some(mode) => chip.attach(Port::$port, Source::new(mode, SyncType::OnGreen)),
                    None => chip.detach(Port::$port),
                },
                jitter: |rng: &mut Rng| chip.set_line_count_error(rng.i8(0..=1)),
                on_loss: {},
                right: |(reported, source)| reported == source && $divider(&chip) == source.h_total());
        }
    };
}

digitizer!(
    tvp7002_follows,
    tvp7002::Tvp7002,
    One,
    YCbCr422Embedded,
    digitizer_sim::Tvp7002::divider
);
digitizer!(
    tvp70025i_follows,
    tvp70025i::Tvp70025i,
    Two,
    Rgb444,
    digitizer_sim::Tvp70025i::divider
);
digitizer!(
    thc7984_follows,
    thc7984::Thc7984,
    One,
    YCbCr422,
    |chip: &digitizer_sim::Thc7984| { u16::from_be_bytes([chip.register(2), chip.register(3)]) }
);

#[test]
fn tvp5010_follows() {
    use tvp5010::{
        Address, Config, Converter, Input, Mode, Output, Port, Standard, Tvp5010, regs::Side,
    };
    let chip = digitizer_sim::Tvp5010::new();
    let mut decoder = Tvp5010::new(
        chip.bus(),
        Address::Low,
        Config::new(Input::composite(Port::Vi1A), Output::Bt656),
    );
    let sources = [
        (Composite::NTSC, Standard::Ntsc),
        (Composite::PAL, Standard::Pal),
        (Composite::PAL_M, Standard::PalM),
    ];
    soak!(chip, decoder, sources,
        plug: |source: Option<(Composite, Standard)>| match source {
            Some((source, _)) => chip.attach(Converter::One, Side::A, source),
            None => chip.detach(Converter::One, Side::A),
        },
        jitter: |_| {},
        // Its reset cannot be seen, so firmware restores it while there is no picture.
        on_loss: decoder.restore().unwrap(),
        right: |(reported, source): (Mode, (Composite, Standard))| reported.standard() == source.1);
}
