//! The simulators themselves, over a bare bus, against the datasheets.

use digitizer_sim::regs::{thc7984, tvp700x, tvp5010};
use digitizer_sim::{
    Composite, Model, Offence, Sim, Source, SyncType, Thc7984, Tvp5010, Tvp7002, Tvp70025i, modes,
};
use embedded_hal::i2c::I2c;

fn offence<M: Model>(chip: Sim<M>, address: u8, frame: &[u8]) -> Option<Offence> {
    chip.bus().write(address, frame).unwrap();
    chip.violations().next().map(|violation| violation.offence)
}

#[test]
fn each_forbidden_write_is_recorded() {
    use Offence::*;
    for (frame, expected) in [
        (&[0x14, 0][..], ReadOnly),
        (&[0x5C, 0], NoSuchRegister),
        (&[0x29, 0], ReservedBits),
        (&[0x19, 0xC0], ReservedCode),
        (&[0x15, 0x07], Value),
        (&[0x15, 0x45], Value),
        (&[0x02, 0x30], Order),
        (&[], Framing),
    ] {
        assert_eq!(
            offence(Tvp7002::new(), 0x5C, frame),
            Some(expected),
            "{frame:02X?}"
        );
    }
    assert_eq!(offence(Tvp7002::new(), 0x5C, &[0x03, 0xE0]), None);
    assert_eq!(offence(Tvp70025i::new(), 0x5C, &[0x03, 0xE0]), Some(Value));
    for (frame, expected) in [
        (&[0x38, 0][..], NoSuchRegister),
        (&[0x3A, 0], NoSuchRegister),
        (&[0x1D, 0x95], ReservedBits),
        (&[0x1A, 0x64], ReservedCode),
        (&[0x1A, 0x52], Value),
        (&[0x54, 0x10], ReservedBits),
    ] {
        assert_eq!(
            offence(Thc7984::new(), 0x4C, frame),
            Some(expected),
            "{frame:02X?}"
        );
    }
    assert_eq!(
        offence(Tvp5010::new(), 0x5C, &[0x04, 0]),
        Some(NoSuchRegister)
    );
}

#[test]
fn the_tvp7002_counts_table_16() {
    // The table's sync widths are up to two off the standards' own.
    for (mode, clocks, lines, width, progressive) in [
        (modes::CTA_720X480I_60, 1716, 525, 126, 0),
        (modes::CTA_720X576_50, 864, 625, 63, 1),
        (modes::CTA_1280X720_60, 600, 750, 14, 1),
        (modes::CTA_1920X1080I_60, 800, 1125, 16, 0),
        (modes::DMT_1024X768_60, 558, 806, 56, 1),
        (modes::DMT_1024X768_75, 449, 800, 32, 1),
    ] {
        let chip = Tvp7002::new();
        chip.set_reference_clock(27_000_000);
        chip.attach(tvp700x::Port::One, Source::new(mode, SyncType::OnGreen));
        chip.bus().write(0x5C, &[0x1A, 0xCA]).unwrap();
        chip.bus().write(0x5C, &[0x11, 0x44]).unwrap();
        chip.advance_ms(100);
        let mut counts = [0; 5];
        chip.bus().write_read(0x5C, &[0x37], &mut counts).unwrap();
        assert_eq!(
            u16::from_le_bytes([counts[0], counts[1]]),
            lines | progressive << 13,
            "{mode}"
        );
        assert_eq!(u16::from_le_bytes([counts[2], counts[3]]), clocks, "{mode}");
        assert!(counts[4].abs_diff(width) <= 2, "{mode}");
    }
}

#[test]
fn latched_pairs_wait_for_their_second_byte_and_traffic_is_recorded() {
    let chip = Tvp7002::new();
    chip.bus().write(0x5C, &[0x40, 0x47]).unwrap();
    chip.bus().write(0x5C, &[0x01, 0x32]).unwrap();
    assert_eq!((chip.active_window().0, chip.divider()), (0x012C, 1650));
    chip.bus().write(0x5C, &[0x41, 0x01]).unwrap();
    chip.bus().write(0x5C, &[0x02, 0x00]).unwrap();
    assert_eq!((chip.active_window().0, chip.divider()), (0x0147, 800));
    assert!(chip.bus().write(0x5D, &[0x04, 0]).is_err());

    assert_eq!(chip.clear_traffic().bytes, 12);
    chip.bus().write_read(0x5C, &[0x00], &mut [0; 2]).unwrap();
    let mut seen = Vec::new();
    assert!(
        chip.traffic(|transfer| seen.push((transfer.written.to_vec(), transfer.read.to_vec())))
    );
    assert_eq!(
        (seen, chip.cost().bytes),
        (vec![(vec![0x00], vec![0x02, 0x32])], 5)
    );
}

#[test]
fn the_thc7984_owns_its_auto_fields_and_guards_its_period() {
    let chip = Thc7984::new();
    chip.attach(
        thc7984::Port::One,
        Source::new(modes::CTA_1280X720_60, SyncType::OnGreen),
    );
    assert_eq!(chip.register(0x12), 0x2F);
    chip.bus().write(0x4C, &[0x12, 0x00]).unwrap();
    assert_eq!(chip.register(0x12), 0x0B);
    chip.bus().write(0x4C, &[0x12, 0x00]).unwrap();
    assert_eq!((chip.register(0x12), chip.violations().count()), (0x00, 0));
    chip.bus().write_read(0x4C, &[0x32], &mut [0]).unwrap();
    chip.bus().read(0x4C, &mut [0]).unwrap();
    assert_eq!(
        chip.violations()
            .map(|violation| violation.offence)
            .collect::<Vec<_>>(),
        [Offence::Order; 2]
    );
}

#[test]
fn the_tvp5010_takes_either_reading_of_auto_increment() {
    for (increments, expected) in [(false, [0x22, 0x80]), (true, [0x11, 0x22])] {
        let chip = Tvp5010::new();
        chip.attach(tvp5010::Converter::One, tvp5010::Side::A, Composite::NTSC);
        chip.set_auto_increment(increments);
        chip.bus().write(0x5C, &[0x09, 0x11, 0x22]).unwrap();
        chip.advance_ms(500);
        // It resets to the external converter, and so does not lock.
        assert_eq!(
            (
                [0x09, 0x0A].map(|address| chip.register(address)),
                chip.register(0x81)
            ),
            (expected, 0)
        );
        chip.bus().write_read(0x5C, &[0x09], &mut [0]).unwrap();
        assert_eq!(
            chip.violations()
                .map(|violation| violation.offence)
                .collect::<Vec<_>>(),
            [Offence::WriteOnly, Offence::Framing]
        );
    }
}
