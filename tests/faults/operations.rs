//! Every operation that writes, on each chip.

macro_rules! tvp700x {
    ($module:ident, $variant:ty, $map:ty, $sim:ty) => {
        mod $module {
            use super::super::Tvp700x;
            use digitizer_sim::Source;
            use tvp7002::*;

            const CONFIG: Config = Config::new(Input::component(Port::One), Output::YCbCr422Embedded);

            fn source(mode: Timing) -> Source {
                Source::new(mode, SyncType::OnGreen).with_eye(40, 90).with_offset_errors([-100, -70, -110])
            }

            fn plan() -> Plan<$variant> {
                Plan::new(&CONFIG.with_output(Output::Rgb444), &modes::CTA_720X576I_50).unwrap()
            }

            sweeps! {
                $map, |chip: $sim, adc| {
                    chip.attach(Port::One, source(modes::CTA_1920X1080I_60));
                    chip.attach(Port::Three, source(modes::CTA_720X480_60));
                    let mut adc = Tvp700x::<_, $variant>::new(chip.bus(), Address::Low, CONFIG);
                    go!(adc.init()).unwrap();
                    poll_until!(chip, adc, Event::SignalFound(_)).unwrap();
                    go!(adc.set_phase(7)).unwrap();
                    go!(adc.set_fine_offset(Channel::Blue, -3)).unwrap();
                    adc
                }
                Repeat init: go!(adc.init());
                Repeat init_with: go!(adc.init_with(&plan()));
                Repeat init_after_reset: { chip.power_cycle(); go!(adc.init_after_reset()) };
                Repeat reset: go!(adc.reset(&mut chip.reset_pin(), &mut chip.delay()));
                AnyCall restore: { chip.power_cycle(); go!(adc.restore()) };
                AnyCall set_mode: go!(adc.set_mode(&modes::CTA_720X480I_60));
                AnyCall set_mode_a_register_at_a_time: {
                    adc.set_bus_options(BusOptions::new().with_single_register(true));
                    go!(adc.set_mode(&modes::CTA_720X480I_60))
                };
                AnyCall set_plan: go!(adc.set_plan(&plan()));
                AnyCall set_config: go!(adc.set_config(CONFIG.with_coast(2, 2).with_clock_edge(ClockEdge::Falling)));
                AnyCall set_input: go!(adc.set_input(Input::rgbhv(Port::Two)));
                AnyCall set_output: go!(adc.set_output(Output::Rgb444));
                AnyCall set_pll: go!(adc.set_pll(Pll::new(13_500_000, 858).with_div2(true)));
                AnyCall set_phase: go!(adc.set_phase(20));
                AnyCall set_adjustments: go!(adc.set_adjustments(crate::ADJUSTED));
                AnyCall reset_adjustments: go!(adc.reset_adjustments());
                AnyCall set_input_swing: go!(adc.set_input_swing(1000));
                AnyCall set_coarse_gain: go!(adc.set_coarse_gain(Channel::Green, 6));
                AnyCall set_fine_gain: go!(adc.set_fine_gain(Channel::Green, 99));
                AnyCall set_coarse_offset: go!(adc.set_coarse_offset(Channel::Red, -5));
                AnyCall set_fine_offset: go!(adc.set_fine_offset(Channel::Red, -5));
                AnyCall set_bandwidth: go!(adc.set_bandwidth(9));
                AnyCall set_sog_threshold: go!(adc.set_sog_threshold(200));
                AnyCall set_sog_filter: go!(adc.set_sog_filter(SogFilter::Mhz33));
                AnyCall set_vsync_bypass: go!(adc.set_vsync_bypass(true));
                AnyCall set_outputs_enabled: go!(adc.set_outputs_enabled(false));
                AnyCall set_power: go!(adc.set_power(Power::Automatic));
                AnyCall set_matrix: go!(adc.set_matrix(&Matrix::BT601_TO_RGB));
                AnyCall write: go!(adc.write(regs::AvidStopLow::from_bits(1)));
                AnyCall modify: go!(adc.modify(|power: regs::BlockPower| power.with_red_off(true)));
                UndoOrFinish scan: go!(adc.scan(&[Port::Two, Port::Three].map(Input::component), &mut chip.delay()));
                UndoOrFinish search_phase: go!(adc.search_phase(0, scorer!(chip)));
                UndoOrFinish calibrate_offsets: go!(adc.calibrate_offsets(&mut chip.delay()));
                Repeat detect_with_another_threshold: {
                    chip.attach(Port::One, source("6.144 256 272 336 384 224 240 243 264".parse().unwrap()));
                    go!(adc.detect(&mut chip.delay(), 1000))
                };
                UndoOrFinish poll_through_a_mode_change: {
                    chip.attach(Port::One, source(modes::CTA_720X576I_50));
                    poll_until!(chip, adc, Event::ModeChanged(modes::CTA_720X576I_50) | Event::SignalFound(modes::CTA_720X576I_50))
                };
                UndoOrFinish poll_through_a_loss: { chip.detach(Port::One); poll_until!(chip, adc, Event::SignalLost) };
                Repeat poll_through_a_reset: poll_after_reset!(chip, adc);
            }
        }
    };
}

tvp700x!(
    on_tvp7002,
    tvp7002::regs::Tvp7002,
    tvp7002::regs::Tvp7002,
    digitizer_sim::Tvp7002
);
tvp700x!(
    on_tvp70025i,
    tvp70025i::Industrial,
    tvp7002::regs::Tvp70025i,
    digitizer_sim::Tvp70025i
);

mod on_thc7984 {
    use super::super::Thc7984;
    use digitizer_sim::Source;
    use thc7984::{
        Address, ChangeThresholds, Channel, Config, Drive, Event, Events, Input, IrqMask, Output,
        Plan, Pll, Port, Power, SogFilter, SyncType, Timing, modes, regs,
    };

    const INPUT: Input = Input::component(Port::Zero).with_automatic_sync();
    const CONFIG: Config = Config::new(INPUT, Output::Native444).with_reference_clock(27_000_000);
    /// It takes every field from the chip.
    const MANUAL: Config = CONFIG
        .with_input(Input::component(Port::One))
        .with_coast(3, 9)
        .with_vsout(-2, 6);

    fn source(mode: Timing) -> Source {
        Source::new(mode, SyncType::OnGreen).with_eye(40, 90)
    }

    sweeps! {
        regs::Thc7984, |chip: digitizer_sim::Thc7984, adc| {
            chip.set_reference_clock(27_000_000);
            chip.attach(Port::Zero, source(modes::CTA_1920X1080I_60));
            chip.attach(Port::One, source(modes::CTA_720X480_60));
            let mut adc = Thc7984::new(chip.bus(), Address::Low, CONFIG);
            go!(adc.init()).unwrap();
            poll_until!(chip, adc, Event::SignalFound(_)).unwrap();
            go!(adc.set_phase(7)).unwrap();
            go!(adc.set_fine_filter(Some(30))).unwrap();
            chip.raise(Events::RESET.with_extra_edge(true));
            adc
        }
        Repeat init: go!(adc.init());
        Repeat init_with: go!(adc.init_with(&Plan::new(&MANUAL, &modes::CTA_1280X720_50).unwrap()));
        Repeat init_after_reset: { chip.power_cycle(); go!(adc.init_after_reset()) };
        Repeat reset: go!(adc.reset(&mut chip.reset_pin(), &mut chip.delay()));
        AnyCall restore: { chip.power_cycle(); go!(adc.restore()) };
        AnyCall set_mode: go!(adc.set_mode(&modes::CTA_720X480I_60));
        AnyCall set_plan: go!(adc.set_plan(&Plan::new(&MANUAL, &modes::CTA_720X480_60).unwrap()));
        AnyCall set_config: go!(adc.set_config(MANUAL));
        AnyCall set_input: go!(adc.set_input(Input::rgbhv(Port::One)));
        AnyCall set_output: go!(adc.set_output(Output::YCbCr422Ddr));
        AnyCall set_pll: go!(adc.set_pll(Pll::new(13_500_000, 858)));
        AnyCall set_phase: go!(adc.set_phase(20));
        AnyCall set_adjustments: go!(adc.set_adjustments(crate::ADJUSTED));
        AnyCall reset_adjustments: go!(adc.reset_adjustments());
        AnyCall set_input_swing: go!(adc.set_input_swing(900));
        AnyCall set_gain: go!(adc.set_gain(Channel::Green, 77));
        AnyCall set_offset: go!(adc.set_offset(Channel::Green, -77));
        AnyCall set_fine_filter: go!(adc.set_fine_filter(Some(39)));
        AnyCall set_sog_threshold: go!(adc.set_sog_threshold(150));
        AnyCall set_sog_filter: go!(adc.set_sog_filter(SogFilter::Off));
        AnyCall set_sog_hysteresis: go!(adc.set_sog_hysteresis(false));
        AnyCall set_hsync_filter: go!(adc.set_hsync_filter(None));
        AnyCall set_clock_phase: go!(adc.set_clock_phase(6));
        AnyCall set_drive: go!(adc.set_drive(Drive::Weak, Drive::Weak, Drive::Strong));
        AnyCall set_outputs_enabled: go!(adc.set_outputs_enabled(false));
        AnyCall set_sog_output_enabled: go!(adc.set_sog_output_enabled(true));
        AnyCall set_automatic_outputs: go!(adc.set_automatic_outputs(true));
        AnyCall set_power: go!(adc.set_power(Power::Off));
        AnyCall set_irq_mask: go!(adc.set_irq_mask(IrqMask::RESET.with_sync_valid(true)));
        AnyCall set_change_thresholds: go!(adc.set_change_thresholds(ChangeThresholds::from_bits(0)));
        AnyCall write: go!(adc.write(regs::PreCoast::from_bits(4)));
        AnyCall line_rate_hz: go!(adc.line_rate_hz(&mut chip.delay()));
        AnyCall detect: go!(adc.detect(&mut chip.delay(), 1000));
        // Only a power loss may take the planted event away. The restore after it shows in the cost.
        UndoOrFinish take_events: go!(adc.take_events()).inspect(|events| assert!(events.extra_edge() || chip.cost().bytes > 60));
        UndoOrFinish scan: go!(adc.scan(&[Input::rgbhv(Port::Zero), Input::component(Port::One)], &mut chip.delay()));
        UndoOrFinish search_phase: go!(adc.search_phase(0, scorer!(chip)));
        UndoOrFinish poll_through_a_mode_change: {
            chip.attach(Port::Zero, source(modes::CTA_720X576I_50));
            poll_until!(chip, adc, Event::ModeChanged(modes::CTA_720X576I_50) | Event::SignalFound(modes::CTA_720X576I_50))
        };
        Repeat poll_through_a_reset: poll_after_reset!(chip, adc);
    }
}

mod on_tvp5010 {
    use super::super::Tvp5010;
    use digitizer_sim::Composite;
    use tvp5010::{
        Address, ChromaComb, ChromaGain, ColorKiller, Config, Converter, Event, FieldRate, GpclPin,
        Input, Loop, LumaFilter, Output, PeakingBand, PeakingGain, Plan, Port, Power, SourceKind,
        microcode, plan, regs,
    };

    const CONFIG: Config = Config::new(Input::composite(Port::Vi1A), Output::Bt656);
    static PLAN: Plan = plan!(&Config::new(
        Input::s_video(Port::Vi2B, Port::Vi1B),
        Output::YCbCr411
    ));

    sweeps! {
        regs::Tvp5010, |chip: digitizer_sim::Tvp5010, decoder| {
            chip.attach(Converter::One, regs::Side::A, Composite::NTSC);
            chip.attach(Converter::Two, regs::Side::B, Composite::PAL);
            let mut decoder = Tvp5010::new(chip.bus(), Address::Low, CONFIG);
            go!(decoder.init()).unwrap();
            poll_until!(chip, decoder, Event::SignalFound(_)).unwrap();
            go!(decoder.set_hue(20)).unwrap();
            decoder
        }
        Repeat init: go!(decoder.init());
        Repeat init_with: go!(decoder.init_with(&PLAN));
        Repeat init_after_reset: { chip.power_cycle(); go!(decoder.init_after_reset()) };
        Repeat reset: go!(decoder.reset(&mut chip.reset_pin(), &mut chip.delay()));
        AnyCall restore: { chip.power_cycle(); go!(decoder.restore()) };
        AnyCall set_plan: go!(decoder.set_plan(&PLAN));
        AnyCall set_config: go!(decoder.set_config(CONFIG.with_gpcl(GpclPin::High)));
        AnyCall set_input: go!(decoder.set_input(Input::composite(Port::Vi2B)));
        AnyCall set_output: go!(decoder.set_output(Output::YCbCr422));
        AnyCall set_brightness: go!(decoder.set_brightness(1));
        AnyCall set_contrast: go!(decoder.set_contrast(1));
        AnyCall set_saturation: go!(decoder.set_saturation(1));
        AnyCall set_hue: go!(decoder.set_hue(-20));
        AnyCall set_peaking: go!(decoder.set_peaking(PeakingGain::Db6, PeakingBand::Low));
        AnyCall set_coring: go!(decoder.set_coring(2));
        AnyCall set_luma_filter: go!(decoder.set_luma_filter(LumaFilter::Comb));
        AnyCall set_chroma_comb: go!(decoder.set_chroma_comb(ChromaComb::On));
        AnyCall set_luma_delay: go!(decoder.set_luma_delay(-2));
        AnyCall set_luma_bypass_in_blanking: go!(decoder.set_luma_bypass_in_blanking(true));
        AnyCall set_pedestal: go!(decoder.set_pedestal(false));
        AnyCall set_color_killer: go!(decoder.set_color_killer(ColorKiller::Off, -20));
        AnyCall set_agc: go!(decoder.set_agc(Loop::Frozen));
        AnyCall set_clamp: go!(decoder.set_clamp(Converter::Two, Loop::Frozen));
        AnyCall set_chroma_gain: go!(decoder.set_chroma_gain(ChromaGain::Off));
        AnyCall set_source_kind: go!(decoder.set_source_kind(SourceKind::Tv));
        AnyCall set_hsync_start: go!(decoder.set_hsync_start(FieldRate::Hz50, 8));
        AnyCall set_blanking_offsets: go!(decoder.set_blanking_offsets(-1, 1));
        AnyCall set_outputs_enabled: go!(decoder.set_outputs_enabled(false));
        AnyCall set_power: go!(decoder.set_power(Power::Off));
        AnyCall reset_subcarrier_phase: go!(decoder.reset_subcarrier_phase());
        AnyCall read_microcode: go!(decoder.read_microcode(&mut [0; 8], &mut chip.delay()));
        AnyCall set_config_with_microcode: go!(decoder.set_config(CONFIG.with_microcode(microcode!(&[5, 6]))))
            .inspect(|()| assert!(chip.holds_microcode(&[5, 6])));
        UndoOrFinish load_microcode: go!(decoder.load_microcode(microcode!(&[1, 2, 3, 4]), &mut chip.delay()))
            .inspect(|()| assert!(chip.holds_microcode(&[1, 2, 3, 4])));
        UndoOrFinish scan: go!(decoder.scan(&[Port::Vi1B, Port::Vi2B].map(Input::composite), &mut chip.delay()));
    }
}
