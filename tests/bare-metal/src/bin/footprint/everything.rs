//! Calls every method of every driver with arguments that are known only at run time. The
//! benchmark checks that the result links no panic code and no floating point.

use crate::board::Board;
use core::hint::black_box as any;

macro_rules! program {
    ($flavour:ident, $($async:ident)?, $(.$await:tt)?) => {
        pub mod $flavour {
            use super::*;

            /// Calls each method, with every argument hidden from the optimiser.
            macro_rules! call {
                ($driver:ident: $method:ident $arguments:tt) => {
                    any(hidden!($driver.$method $arguments) $(.$await)?).ok()
                };
            }

            pub $($async)? fn run() -> bool {
                digitizer!(tvp700x, tvp7002::$flavour::Tvp7002, $($async)?);
                digitizer!(tvp700x, tvp70025i::$flavour::Tvp70025i, $($async)?);
                digitizer!(thc7984, thc7984::$flavour::Thc7984, $($async)?);
                decoder!($flavour);
                true
            }
        }
    };
}

macro_rules! hidden {
    ($driver:ident.$method:ident ($($argument:expr),*)) => {
        $driver.$method($(any($argument)),*)
    };
}

macro_rules! calls {
    ($driver:ident: $($method:ident $arguments:tt),+ $(,)?) => {
        $(call!($driver: $method $arguments);)+
    };
}

/// A timing from run-time numbers, by each way of making one.
fn timing() -> tvp7002::Timing {
    use tvp7002::timing::{Axis, Polarity, Timing, modes};
    let axis = any(Axis::new(1, 1, 1, 1, Polarity::Negative));
    any(Timing::new(any(0), axis, axis).is_ok()
        && Timing::new_interlaced(any(0), axis, axis).is_ok());
    any(modes::CTA_1280X720_60)
}

macro_rules! digitizer {
    ($family:ident, $chip:ident::$flavour:ident::$driver:ident, $($async:ident)?) => {{
        use $chip::*;
        let (config, mode) = (any($family!(config)), timing());
        let listed = [mode];
        let catalogue = Catalogue::STANDARD.with_preferred(any(&listed)).with_vetoed(any(&[])).with_inference();
        let mut adc = $flavour::$driver::new(Board, any(Address::Low), config);
        adc.set_bus_options(any(BusOptions::new()));
        adc.set_debounce(any(1), any(1));
        if let Ok(plan) = Plan::new(&config, &mode) {
            calls!(adc: init_with(&plan), set_plan(&plan));
        }
        calls!(adc:
            probe(), init(), init_after_reset(), reset(&mut Board, &mut Board), set_mode(&mode),
            set_config(config), set_input(config.input()), set_output(config.output()),
            set_pll(Pll::new(any(0), any(0)).with_vco_range(any($family!(range)))), status(),
            measure(&mut Board, 200), detect_with(&catalogue, &mut Board, 200), poll_with(&catalogue),
            scan(&[config.input()][..], &mut Board), search_phase(0, $($async)? |phase: u8| any(u32::from(phase))),
            verify(), restore(), flush(), write(regs::PhaseSelect::RESET), set_phase(0), set_input_swing(0),
            set_sog_threshold(0), set_outputs_enabled(true), set_power(Power::On),
        );
        const CONFIG: Config = Config::new(Input::component($family!(port)), Output::YCbCr422);
        static LIST: ModeList = mode_list!(&CONFIG, &[modes::CTA_720X480_60, modes::CTA_1280X720_60]);
        let mut memory = Memory::<2>::from_bytes(any(&[0; 128][..])).unwrap_or_default();
        calls!(adc:
            init_listed(&LIST), detect_listed(&LIST, &mut Board, 200), poll_listed(&LIST),
            set_adjustments(Adjustments::NONE), reset_adjustments(), poll_with_memory(&Catalogue::ANY, &mut memory),
        );
        any((adc.remember(&mut memory), memory.to_bytes(any(&mut [0; 128][..])).is_ok()));
        any((adc.adjustments().phase(), adc.description(), adc.measurement(), adc.is_ambiguous(), adc.wavering()));
        any(catalogue.identify(&any(Measurement::new(0, false))).tied().len());
        $family!(adc, mode);

        let mut monitor = $flavour::Monitor::new(adc, memory).with_catalogue(any(Catalogue::STANDARD));
        calls!(monitor: poll(), select(config.input()), adjust(Adjustments::NONE), choose(&mode), choose_automatically(), forget());
        calls!(monitor: set_standby(true), set_input_settings(monitor.input_settings()));
        any((monitor.set_scan(any(&[])).is_ok(), monitor.input(), monitor.measurement(), monitor.wavering()));
        if let Some(output) = any(monitor.picture()) {
            calls!(monitor: set_window(output.window));
        }
        any(monitor.candidates().len());
        monitor.memory_mut().mark_saved(any(&[0; 128][..]));
        monitor.memory_mut().clear();
    }};
}

macro_rules! tvp700x {
    (config) => {
        Config::new(Input::new(any(Port::One), any(ColorSpace::Rgb), any(SyncType::Separate)), any(Output::Rgb444))
            .with_code_range(any(CodeRange::Full))
            .with_field_pin(any(FieldPin::FieldId))
            .with_conversion(any(Conversion::Bt601))
            .with_external_coast(any(Level::Low))
            .with_active_window(any(0), any(0))
            .with_poll_interval(any(1))
    };
    (port) => { Port::One };
    (range) => { VcoRange::Low };
    ($adc:ident, $mode:ident) => {
        calls!($adc:
            set_coarse_gain(Channel::Red, 0), set_fine_gain(Channel::Red, 0), set_coarse_offset(Channel::Red, 0),
            set_fine_offset(Channel::Red, 0), set_bandwidth(0), set_sog_filter(SogFilter::Bypass),
            set_vsync_bypass(true), set_matrix(&Matrix::new(any([[0; 3]; 3]))), alc_levels(),
            calibrate_offsets(&mut Board), calibrate_reference(&$mode, &mut Board, 200),
        );
        any($adc.samples_per_pixel());
    };
}

macro_rules! thc7984 {
    (config) => {
        Config::new(Input::new(any(Port::Zero), any(ColorSpace::Rgb), any(SyncType::Separate)), any(Output::Native444))
            .with_output_clock(any(OutputClock::Pixel))
            .with_field_pin(any(FieldPin::Irq))
            .with_code_range(any(CodeRange::Studio))
            .with_sync_signals(any(SyncSignal::Raw), any(SyncSignal::Raw))
            .with_sog_signal(any(SogoutSignal::Raw), any(Level::Low))
            .with_clamp_level(any(Channel::Red), any(ClampLevel::Pedestal))
    };
    (port) => { Port::Zero };
    (range) => { VcoRange::Half };
    ($adc:ident, $mode:ident) => {
        calls!($adc:
            set_gain(Channel::Red, 0), set_offset(Channel::Red, 0), set_fine_filter(None), set_sog_filter(SogFilter::On),
            set_sog_hysteresis(true), set_hsync_filter(None), set_clock_phase(0), set_drive(Drive::Weak, Drive::Weak, Drive::Weak),
            set_sog_output_enabled(true), set_automatic_outputs(true), take_events(), set_irq_mask(IrqMask::RESET),
            set_change_thresholds(ChangeThresholds::RESET), line_rate_hz(&mut Board),
        );
        any($adc.set_line_rate(any(None))).ok();
    };
}

macro_rules! decoder {
    ($flavour:ident) => {{
        use tvp5010::*;
        let config = Config::new(any(Input::composite(Port::Vi1A)), any(Output::Bt656)).with_gpcl(any(GpclPin::Low));
        let mut decoder = $flavour::Tvp5010::new(Board, any(Address::Low), any(config));
        if let Ok(microcode) = Microcode::from_framed(any(&[0xF0, 0])) {
            calls!(decoder: load_microcode(microcode, &mut Board));
        }
        calls!(decoder:
            init(), init_after_reset(), reset(&mut Board, &mut Board), set_config(config), read_microcode(&mut [0; 2][..], &mut Board),
            status(), detect(&mut Board, 200), poll(), scan(&[config.input()][..], &mut Board), restore(),
            set_brightness(0), set_contrast(0), set_saturation(0), set_hue(0), set_peaking(PeakingGain::Off, PeakingBand::Low),
            set_coring(0), set_luma_filter(LumaFilter::Comb), set_chroma_comb(ChromaComb::On), set_luma_delay(0),
            set_luma_bypass_in_blanking(true), set_pedestal(true), set_color_killer(ColorKiller::On, 0), set_agc(Loop::Frozen),
            set_clamp(Converter::One, Loop::Frozen), set_chroma_gain(ChromaGain::Off), set_source_kind(SourceKind::Tv),
            reset_subcarrier_phase(), set_hsync_start(FieldRate::Hz50, 0), set_blanking_offsets(0, 0),
            set_output_enables(true, true, true), set_power(Power::On),
        );
        any((decoder.description(), decoder.measurement(), decoder.is_ambiguous()));
    }};
}

program!(blocking,,);
program!(asynch, async, .await);
