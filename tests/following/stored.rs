//! A memory as bytes, against a sample that was packed from the format's description.

use crate::bench::follow;
use digitizer_sim::{Source, SyncType, modes};
use tvp7002::{
    Address, Adjustments, Catalogue, Channel, Config, Input, Memory, MemoryError, Output, Port,
    Tvp7002,
};

const SAMPLE: &[u8] = include_bytes!("../data/memory-v1.bin");

#[test]
fn version_1_opens_whole_and_is_written_back_the_same() {
    let mut memory = Memory::<2>::from_bytes(SAMPLE).unwrap();
    assert_eq!(
        memory.to_bytes(&mut [0; Memory::<2>::MAX_BYTES]),
        Ok(SAMPLE)
    );

    let chip = digitizer_sim::Tvp7002::new();
    chip.set_reference_clock(27_000_000);
    let config =
        Config::new(Input::rgbhv(Port::One), Output::Rgb444).with_reference_clock(27_000_000);
    let mut adc = Tvp7002::new(chip.bus(), Address::Low, config);
    adc.init().unwrap();
    let none = Adjustments::NONE;
    for (mode, adjustments) in [
        (
            modes::IBM_640X400_70,
            none.with_position(3, -1).with_phase(32),
        ),
        (
            modes::DMT_1024X768_60,
            none.with_line_total(-2)
                .with_gain(Channel::Red, 5)
                .with_offset(Channel::Green, -7),
        ),
    ] {
        chip.attach(Port::One, Source::new(mode, SyncType::Separate));
        follow!(
            chip,
            adc.poll_with_memory(&Catalogue::STANDARD, &mut memory)
        );
        assert_eq!((adc.mode(), adc.adjustments()), (Some(&mode), adjustments));
    }
}

#[test]
fn every_flipped_bit_and_every_cut_is_refused() {
    for bit in 0..8 * SAMPLE.len() {
        let mut damaged = [SAMPLE, &[0xFF; 64]].concat();
        damaged[bit / 8] ^= 1 << (bit % 8);
        assert!(Memory::<2>::from_bytes(&damaged).is_err(), "bit {bit}");
    }
    assert!((0..SAMPLE.len()).all(|length| Memory::<2>::from_bytes(&SAMPLE[..length]).is_err()));
}

#[test]
fn each_refusal_names_its_cause() {
    let error = |bytes: &[u8]| Memory::<2>::from_bytes(bytes).unwrap_err();
    let changed = |at: usize, value| {
        let mut bytes = SAMPLE.to_vec();
        bytes[at] = value;
        bytes
    };
    assert_eq!(error(&[0xFF; 256]), MemoryError::NotAMemory);
    assert_eq!(error(&changed(4, 2)), MemoryError::Version(2));
    assert_eq!(error(&changed(20, 9)), MemoryError::Damaged);
    assert_eq!(error(&SAMPLE[..50]), MemoryError::TooShort(106));
    assert_eq!(
        Memory::<1>::from_bytes(SAMPLE).unwrap_err(),
        MemoryError::TooManySources(2)
    );

    // A mode with no HSYNC pulse, under a good checksum.
    let mut invalid = changed(39, 0);
    let checksum = crc::Crc::<u32>::new(&crc::CRC_32_ISO_HDLC).checksum(&invalid[..102]);
    invalid[102..].copy_from_slice(&checksum.to_le_bytes());
    assert_eq!(error(&invalid), MemoryError::Damaged);

    let mut short = [7; 105];
    let mut memory = Memory::<2>::from_bytes(SAMPLE).unwrap();
    assert_eq!(memory.to_bytes(&mut short), Err(MemoryError::TooShort(106)));
    assert_eq!(short, [7; 105]);
}

#[test]
fn a_save_that_was_cut_short_is_damaged() {
    let saved = include_bytes!("../data/memory-v1.bin");
    for (written, erased) in (4..saved.len()).flat_map(|written| [(written, 0xFF), (written, 0)]) {
        let mut page = [erased; 512];
        page[..written].copy_from_slice(&saved[..written]);
        let outcome = Memory::<4>::from_bytes(&page).err();
        assert_eq!(outcome, Some(MemoryError::Damaged), "{written} bytes");
    }
}
