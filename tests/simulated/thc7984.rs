use crate::events;
use digitizer_sim::{Bus, Source, Thc7984 as Chip, Thc7984Model};
use embassy_futures::{block_on, join::join};
use embedded_hal_async::delay::DelayNs;
use thc7984::{
    Address, ColorSpace, Config, Error, Event, Events, Input, IrqMask, Level, Output, Port,
    SyncType, Thc7984, Timing, modes,
};

const RGBHV: Config =
    Config::new(Input::rgbhv(Port::Zero), Output::Native444).with_reference_clock(27_000_000);

fn started(
    chip: &Chip,
    config: Config,
    mode: Timing,
    sync: SyncType,
) -> Thc7984<Bus<'_, Thc7984Model>> {
    chip.set_reference_clock(27_000_000);
    chip.attach(Port::Zero, Source::new(mode, sync));
    let mut adc = Thc7984::new(chip.bus(), Address::Low, config);
    adc.init().unwrap();
    adc
}

#[test]
fn every_mode_is_detected_and_set_with_any_kind_of_line_rate() {
    for sync in [SyncType::Separate, SyncType::Composite, SyncType::OnGreen] {
        for (mode, way) in modes::ALL
            .iter()
            .flat_map(|mode| ["reference", "caller", "neither", "frames"].map(|way| (mode, way)))
        {
            let chip = Chip::new();
            chip.set_counts_frames(way == "frames");
            let config = Config::new(
                Input::new(Port::Zero, ColorSpace::Rgb, sync),
                Output::Native444,
            );
            let timed = matches!(way, "reference" | "frames");
            let mut adc = started(
                &chip,
                if timed {
                    config.with_reference_clock(27_000_000)
                } else {
                    config
                },
                *mode,
                sync,
            );
            adc.set_line_rate((way == "caller").then_some(mode.line_rate_hz()))
                .unwrap();
            let found = adc
                .detect(&mut chip.delay(), 1000)
                .unwrap_or_else(|error| panic!("{mode}, {way}: {error}"));
            assert!(
                found
                    .candidates()
                    .tied()
                    .iter()
                    .any(|candidate| candidate.timing().same_raster(mode)),
                "{mode}, {way}"
            );
            assert!(found.best().same_raster(mode) || found.is_ambiguous());
            // The chip does not time HSYNC's pulse, which alone parts 1600x900 from 1280x960.
            let twin = ["640x400@85", "640x400@70", "640x350@70", "1600x900@60"]
                .contains(&mode.to_string().as_str());
            assert!(
                found.best().same_raster(mode) || twin || way == "neither",
                "{mode} on {sync:?}, {way}: {}",
                found.best()
            );

            adc.set_mode(mode).unwrap();
            assert_eq!(
                events!(chip, adc.poll()),
                [Event::SignalFound(*mode)],
                "{way}"
            );
            assert_eq!(
                [chip.register(2), chip.register(3)],
                mode.h_total().to_be_bytes()
            );
            assert!(adc.verify().unwrap().is_empty());
        }
    }
}

#[test]
fn the_slicing_follows_the_kind_of_sync_on_green() {
    let chip = Chip::new();
    let (tri_level, bi_level) = (
        modes::CTA_1280X720_60,
        modes::CTA_1280X720_60.with_tri_level(false),
    );
    let mut adc = started(
        &chip,
        RGBHV.with_input(Input::component(Port::Zero)),
        tri_level,
        SyncType::OnGreen,
    );
    assert_eq!(
        (events!(chip, adc.poll()), chip.register(0x12)),
        (vec![Event::SignalFound(tri_level)], 0x03)
    );

    // A measurement during a glitch leaves the slicer bi-level, and poll puts it back.
    chip.attach(Port::Zero, Source::new(bi_level, SyncType::OnGreen));
    adc.measure(&mut chip.delay(), 1000).unwrap();
    chip.attach(Port::Zero, Source::new(tri_level, SyncType::OnGreen));
    assert_eq!(
        (events!(chip, adc.poll()), chip.register(0x12)),
        (vec![], 0x03)
    );

    chip.attach(Port::Zero, Source::new(bi_level, SyncType::OnGreen));
    assert_eq!(events!(chip, adc.poll()), [Event::ModeChanged(bi_level)]);
    assert_eq!(
        (events!(chip, adc.poll()), chip.register(0x12)),
        (vec![], 0x02)
    );
}

#[test]
fn the_chip_can_choose_the_port_and_the_sync() {
    let chip = Chip::new();
    let automatic = RGBHV.with_input(
        Input::rgbhv(Port::Zero)
            .with_automatic_port()
            .with_automatic_sync(),
    );
    let mut adc = started(&chip, automatic, modes::DMT_1024X768_60, SyncType::Separate);
    chip.attach(
        Port::One,
        Source::new(modes::DMT_800X600_72, SyncType::OnGreen),
    );
    assert_eq!(
        events!(chip, adc.poll()),
        [Event::SignalFound(modes::DMT_1024X768_60)]
    );
    chip.detach(Port::Zero);
    assert_eq!(
        events!(chip, adc.poll()),
        [Event::ModeChanged(modes::DMT_800X600_72)]
    );
    assert_eq!(
        (
            adc.status().unwrap().port(),
            adc.verify().unwrap().is_empty()
        ),
        (Port::One, true)
    );

    // Back by hand, against what the chip has chosen.
    adc.set_input(Input::rgbs(Port::Zero)).unwrap();
    assert_eq!(chip.register(0x12), 0x01);
    let inputs = [Input::rgbhv(Port::Zero), Input::rgsb(Port::One)];
    assert_eq!(adc.scan(&inputs, &mut chip.delay()), Ok(Some(inputs[1])));
}

#[test]
fn fast_polls_leave_the_line_period_time_to_run() {
    let chip = Chip::new();
    let mut adc = started(
        &chip,
        RGBHV.with_poll_interval(1),
        modes::CTA_720X576I_50,
        SyncType::Separate,
    );
    let events: Vec<Event> = (0..300)
        .filter_map(|_| adc.poll().inspect(|_| chip.advance_ms(1)).unwrap())
        .collect();
    assert_eq!(events, [Event::SignalFound(modes::CTA_720X576I_50)]);
}

#[test]
fn a_reset_is_undone_with_the_fine_filter() {
    let chip = Chip::new();
    let mut adc = started(&chip, RGBHV, modes::DMT_1024X768_60, SyncType::Separate);
    assert_eq!(events!(chip, adc.poll()).len(), 1);
    adc.set_fine_filter(Some(25)).unwrap();
    chip.power_cycle();
    assert_eq!(events!(chip, adc.poll()), [Event::Restored]);
    assert_eq!(
        (chip.register(0x54), adc.verify().unwrap().is_empty()),
        (0xB0, true)
    );
}

#[test]
fn the_phase_search_finds_the_planted_eye() {
    let chip = Chip::new();
    let mut adc = started(&chip, RGBHV, modes::DMT_1024X768_60, SyncType::Separate);
    for phase in 0..64 {
        chip.attach(
            Port::Zero,
            Source::new(modes::DMT_1024X768_60, SyncType::Separate).with_eye(phase * 4, 80),
        );
        assert_eq!(
            (
                adc.search_phase(0, |_| chip.sharpness()).unwrap().phase,
                chip.register(0x05)
            ),
            (phase, phase)
        );
    }
}

#[test]
fn the_irq_wakes_on_a_masked_event_and_keeps_the_others() {
    let chip = Chip::new();
    let mut adc =
        thc7984::asynch::Thc7984::new(chip.bus(), Address::Low, RGBHV.with_irq(Level::High));
    let (mut irq, mut delay) = (chip.irq_pin(), chip.delay());
    block_on(async {
        adc.init().await.unwrap();
        assert!(matches!(
            adc.wait_for_events(&mut irq, &mut delay, 100).await,
            Err(Error::Refused(_))
        ));
        adc.set_irq_mask(
            IrqMask::RESET
                .with_sync_valid(true)
                .with_format_changed(true),
        )
        .await
        .unwrap();
        chip.raise(Events::RESET.with_missing_edge(true));
        assert_eq!(
            adc.wait_for_events(&mut irq, &mut delay, 100).await,
            Err(Error::Timeout)
        );

        let plug = async {
            chip.delay().delay_ms(200).await;
            chip.attach(
                Port::Zero,
                Source::new(modes::DMT_640X480_60, SyncType::Separate),
            );
        };
        let (events, ()) = join(adc.wait_for_events(&mut irq, &mut delay, 5000), plug).await;
        assert_eq!(
            (events.unwrap().into_bits(), chip.register(0x35)),
            (0x8A, 0)
        );

        chip.attach(
            Port::Zero,
            Source::new(modes::DMT_800X600_60, SyncType::Separate),
        );
        assert_eq!(
            adc.wait_for_events(&mut irq, &mut delay, 5000)
                .await
                .unwrap()
                .into_bits(),
            0x04
        );
    });
    assert!(chip.elapsed_micros() < 1_000_000);
}
