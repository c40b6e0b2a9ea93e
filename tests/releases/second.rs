//! Against commit e29b0c1.

use digitizer_sim::Source;
use tvp7002::capture::{Capture, Workspace};
use tvp7002::{
    Address, Adjustments, AutoAdjust, Catalogue, Config, Digitizer, Event, Input, Memory, ModeList,
    Output, Port, SyncType, Timing, Tvp7002, machines, mode_list, modes,
};

const VGA: Config = Config::new(Input::rgbhv(Port::One), Output::Rgb444);

fn show(
    chip: &digitizer_sim::Tvp7002,
    mode: Timing,
    mut poll: impl FnMut() -> Option<Event>,
) -> Vec<Event> {
    chip.attach(Port::One, Source::new(mode, SyncType::Separate));
    let mut events = Vec::new();
    for _ in 0..40 {
        chip.advance_ms(25);
        events.extend(poll());
    }
    events
}

#[test]
fn a_console_gets_a_fallback_and_its_settings_come_back_from_flash() {
    let moved = Adjustments::NONE.with_position(3, -1);
    let mut flash = [0xFF; Memory::<4>::MAX_BYTES];
    for is_first in [true, false] {
        let chip = digitizer_sim::Tvp7002::new();
        let mut adc = Tvp7002::new(chip.bus(), Address::Low, VGA);
        let mut memory = Memory::<4>::from_bytes(&flash).unwrap_or_default();
        adc.init().unwrap();
        show(&chip, machines::NES_NTSC, || {
            adc.poll_with_memory(&Catalogue::ANY, &mut memory).unwrap()
        });
        assert_eq!(adc.mode().unwrap().is_fallback(), is_first);
        if is_first {
            adc.set_mode(&machines::NES_NTSC).unwrap();
            adc.set_adjustments(moved).unwrap();
            adc.poll_with_memory(&Catalogue::ANY, &mut memory).unwrap();
            assert!(memory.is_unsaved());
            memory.to_bytes(&mut flash).unwrap();
        }
        assert_eq!(
            (adc.adjustments(), chip.divider(), memory.is_unsaved()),
            (moved, 3 * 341, false)
        );
    }
}

#[test]
fn a_list_is_followed() {
    static LIST: ModeList = mode_list!(&VGA, &[modes::DMT_800X600_60, modes::DMT_1024X768_60]);
    let chip = digitizer_sim::Tvp7002::new();
    let mut adc = Tvp7002::new(chip.bus(), Address::Low, VGA);
    adc.init_listed(&LIST).unwrap();
    let events = show(&chip, modes::DMT_1024X768_60, || {
        adc.poll_listed(&LIST).unwrap()
    });
    assert_eq!(
        (events.last(), chip.divider()),
        (Some(&Event::SignalFound(modes::DMT_1024X768_60)), 1344)
    );
}

#[test]
fn the_trait_detects_and_describes() {
    fn width(
        chip: &mut impl Digitizer,
        delay: &mut impl tvp7002::embedded_hal::delay::DelayNs,
    ) -> u16 {
        chip.init().unwrap();
        chip.detect(delay, 1000).unwrap();
        chip.description().unwrap().window.width
    }
    let chip = digitizer_sim::Tvp7002::new();
    chip.attach(
        Port::One,
        Source::new(modes::DMT_800X600_60, SyncType::Separate),
    );
    assert_eq!(
        width(
            &mut Tvp7002::new(chip.bus(), Address::Low, VGA),
            &mut chip.delay()
        ),
        800
    );
}

#[test]
fn auto_adjust_tells_640x400_from_720x400_in_whole_frames() {
    let chip = digitizer_sim::Tvp7002::new();
    let mut adc = Tvp7002::new(chip.bus(), Address::Low, VGA);
    adc.init().unwrap();
    show(&chip, modes::IBM_640X400_70, || adc.poll().unwrap());
    assert_eq!(chip.divider(), 900);
    let (mut workspace, mut lines): (Workspace, _) = (Workspace::new(), Vec::new());
    let take = |capture: &mut Capture<'_>| {
        let (video, mut buffer, mut count) = (chip.video().unwrap(), [[0; 3]; 4096], 0);
        while let Some(y) = capture.next_line() {
            capture.push(video.line(y, &mut buffer));
            count += 1;
        }
        lines.push(count);
    };
    let mut memory = Memory::<1>::new();
    let found = adc
        .auto_adjust(
            AutoAdjust::Sampling,
            &mut workspace,
            &mut memory,
            &mut chip.delay(),
            take,
        )
        .unwrap();
    assert_eq!(
        (found.mode, chip.divider(), lines[0], memory.len()),
        (modes::IBM_640X400_70, 800, 449, 1)
    );
}
