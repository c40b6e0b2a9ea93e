//! The register maps, against the datasheets' summaries.

use digitizer_regs::names::Value;
use digitizer_regs::{Access, Channel, Chip, thc7984, tvp700x, tvp5010};

/// `map` has runs such as `01: 67 20`. Each entry is a reset value, `r` for a status, or `?` for a
/// setting whose reset value the datasheet leaves open.
fn check<C: Chip>(map: &str, settings: Access) {
    let mut listed = Vec::new();
    for run in map.trim().lines() {
        let (first, entries) = run.trim().split_once(':').unwrap();
        for (address, entry) in
            (u8::from_str_radix(first, 16).unwrap()..=255).zip(entries.split_whitespace())
        {
            let spec = C::spec(address).unwrap_or_else(|| panic!("{address:02X}h is missing"));
            match entry {
                "r" => assert_eq!(spec.access(), Access::ReadOnly, "{address:02X}h"),
                "?" => assert_ne!(spec.access(), Access::ReadOnly, "{address:02X}h"),
                _ => assert_eq!(
                    (format!("{:02X}", spec.reset()).as_str(), spec.access()),
                    (entry, settings),
                    "{address:02X}h"
                ),
            }
            listed.push(address);
        }
    }
    assert_eq!(
        C::MAP
            .iter()
            .map(|register| register.spec().address())
            .collect::<Vec<_>>(),
        listed
    );
}

#[test]
fn the_tvp700x_is_table_12() {
    let map = "
        00: r 67 20 A8 80 32 20 20 00 00 00 80 80 80 5B 2E
        10: 5D 20 00 00 r 04 11 03 00 00 C2 77 07 00 10 10
        20: 10 0D 08 r r r 80 r 53 08 07 00 50 00 80 8C
        30: 04 5A 18 60 03 10 00 r r r r r r 03 04 00
        40: 2C 01 2C 06 05 05 1E 1E 00 00 E3 16 4F 02 CE 06
        50: AB F3 00 10 55 FC 78 F1 88 FE 00 10";
    check::<tvp700x::Tvp7002>(map, Access::ReadWrite);
    check::<tvp700x::Tvp70025i>(map, Access::ReadWrite);
    let fields = |register: &digitizer_regs::names::RegisterInfo| {
        register
            .fields()
            .map(|field| field.mask())
            .collect::<Vec<_>>()
    };
    assert_eq!(fields(tvp700x::Tvp7002::MAP.find(0x3E).unwrap()), []);
    assert_eq!(fields(tvp700x::Tvp70025i::MAP.find(0x3E).unwrap()), [0x0F]);
}

#[test]
fn the_thc7984_is_its_register_map() {
    let map = "
        00: r 00 06 98 F0 00 04 00 04 00 04 00 00 00 00 00
        10: 00 00 24 49 00 20 0A 40 08 10 64 1A 24 95 12 13
        20: 80 00 80 01 06 14 01 70 ? ? ? ? r r r r
        30: r 01 r r r ? 00 2B
        39: FF
        54: ?";
    check::<thc7984::Thc7984>(map, Access::ReadWrite);
    assert_eq!(
        thc7984::Thc7984::spec(0x35).unwrap().access(),
        Access::WriteOneToClear
    );
}

#[test]
fn the_tvp5010_is_table_2_8() {
    let map =
        "00: 00 15 80 00\n06: 10 00 00 80 80 00 80 00\n16: 80 80 00 00 00\n20: 04\n80: r r r r r";
    check::<tvp5010::Tvp5010>(map, Access::WriteOnly);
}

#[test]
fn the_reserved_bits_that_are_not_zero_are_known() {
    fn nonzero<C: Chip>() -> Vec<(u8, u8)> {
        let specs = C::MAP
            .iter()
            .map(|register| register.spec())
            .filter(|spec| spec.access().is_setting());
        specs
            .map(|spec| (spec.address(), spec.reserved_value()))
            .filter(|(_, value)| *value != 0)
            .collect()
    }
    assert_eq!(
        nonzero::<tvp700x::Tvp7002>(),
        [
            (0x29, 0x08),
            (0x2A, 0x04),
            (0x2F, 0x80),
            (0x32, 0x18),
            (0x33, 0x60),
            (0x3E, 0x04)
        ]
    );
    assert_eq!(
        nonzero::<thc7984::Thc7984>(),
        [(0x04, 0x80), (0x1D, 0x40), (0x39, 0xFC)]
    );
    assert_eq!(nonzero::<tvp5010::Tvp5010>(), []);
    assert_eq!(thc7984::DriveStrength::default().into_bits(), 0x55);
}

#[test]
fn the_chip_owns_the_auto_fields_while_their_bits_are_set() {
    let owned = |image: &[u8]| {
        [0x12, 0x13, 0x20, 0x21, 0x22, 0x23].map(|address| {
            thc7984::Thc7984::spec(address)
                .unwrap()
                .chip_owned_mask(image)
        })
    };
    assert_eq!(owned(&thc7984::RESET), [0x0B, 0x36, 0x7F, 0x3F, 0x7F, 0x7F]);
    assert_eq!(owned(&[0; thc7984::LEN]), [0; 6]);
}

#[test]
fn a_reserved_code_survives_a_round_trip() {
    let slicer = thc7984::SogSlicer::RESET;
    assert_eq!(slicer.filter(), Err(2));
    assert_eq!(slicer.with_filter(slicer.filter()).into_bits(), 0x64);
    let field = thc7984::Thc7984::MAP
        .find(0x1A)
        .unwrap()
        .reserved_code(0x64)
        .unwrap();
    assert_eq!(
        (field.name(), field.value(0x64)),
        ("filter", Value::Reserved(2))
    );
}

#[test]
fn values_that_span_registers_have_their_reset_values_and_limits() {
    let mut image = tvp700x::RESET;
    assert_eq!(
        [tvp700x::DIVIDER, tvp700x::AVID_START, tvp700x::AVID_STOP].map(|wide| wide.get(&image)),
        [1650, 0x012C, 0x062C]
    );
    assert_eq!(tvp700x::fine_offset(Channel::Green).get(&image), 0);
    assert_eq!(tvp700x::Matrix::load(&image), tvp700x::Matrix::RGB_TO_BT709);
    assert_eq!(
        tvp700x::DIVIDER.set(&mut image, 4096).unwrap_err().limit,
        4095
    );
    assert_eq!(image, tvp700x::RESET);
    assert_eq!(
        (
            thc7984::DIVIDER.get(&thc7984::RESET),
            thc7984::gain(Channel::Blue).get(&thc7984::RESET)
        ),
        (1688, 1024)
    );
    assert_eq!(
        thc7984::LINE_PERIOD.get_from(0x32, &[0xF1, 0x23, 0x45]),
        0x1_2345
    );
    assert_eq!(
        thc7984::Thc7984::MAP
            .find(0x20)
            .unwrap()
            .fields()
            .last()
            .unwrap()
            .value(0x40),
        Value::Number(-64)
    );
}
