//! A memory as bytes, against samples that were packed from the formats' descriptions.

use crate::bench::follow;
use digitizer_sim::{Source, SyncType, modes};
use tvp7002::{
    Address, Adjustments, Catalogue, Channel, Config, Input, InputSettings, Memory, MemoryError,
    Monitor, Output, Port, Tvp7002,
};

const SAMPLE: &[u8] = include_bytes!("../data/memory-v1.bin");
/// The same settings, for five wires on port 1, and those of an input: four wires on port 2.
const SECOND: &[u8] = include_bytes!("../data/memory-v2.bin");

#[test]
fn version_2_opens_whole_and_is_written_back_the_same() {
    let mut memory = Memory::<2>::from_bytes(SECOND).unwrap();
    let mut page = [0; Memory::<2>::MAX_BYTES];
    assert_eq!(memory.encode(&mut page), Ok(SECOND));
    has_the_samples_settings(&mut memory, Port::One);
    let chip = digitizer_sim::Tvp7002::new();
    let config = Config::new(Input::rgbs(Port::Two), Output::Rgb444);
    let monitor = Monitor::new(Tvp7002::new(chip.bus(), Address::Low, config), memory);
    let settings = InputSettings::NONE
        .with_sync_threshold_mv(180)
        .with_coast(3, 4);
    assert_eq!(monitor.input_settings(), settings.with_clamp_shift(-200));
    const { assert!(Memory::<8>::MAX_BYTES <= 512) };
}

#[test]
fn version_1_opens_whole_and_serves_every_input_even_once_it_is_saved_again() {
    let mut page = [0; Memory::<2>::MAX_BYTES];
    let again = Memory::<2>::from_bytes(SAMPLE)
        .unwrap()
        .encode(&mut page)
        .unwrap();
    assert_eq!(again[4], 2);
    for (bytes, port) in [
        (SAMPLE, Port::One),
        (SAMPLE, Port::Two),
        (again, Port::Three),
    ] {
        has_the_samples_settings(&mut Memory::<2>::from_bytes(bytes).unwrap(), port);
    }
}

#[test]
fn an_act_leaves_version_1s_entry_to_the_other_inputs_and_costs_no_other_source_its_own() {
    fn retuned<const N: usize>() -> Memory<N> {
        let chip = digitizer_sim::Tvp7002::new();
        let config = Config::new(Input::rgbhv(Port::Two), Output::Rgb444);
        let driver = Tvp7002::new(chip.bus(), Address::Low, config);
        let mut monitor = Monitor::new(driver, Memory::from_bytes(SAMPLE).unwrap());
        chip.attach(
            Port::Two,
            Source::new(modes::DMT_1024X768_60, SyncType::Separate),
        );
        follow!(chip, monitor.poll());
        monitor.adjust(Adjustments::NONE.with_phase(8)).unwrap();
        monitor.release().1
    }
    has_the_samples_settings(&mut retuned::<3>(), Port::One);
    // A full memory gives up that entry, and not the oldest.
    let mut page = [0; 256];
    let bytes = retuned::<2>().encode(&mut page).unwrap();
    assert_eq!(bytes[7 + 17..7 + 29], SAMPLE[6 + 12..6 + 24]);
    assert_eq!(bytes[7 + 29..7 + 52], SAMPLE[6 + 25..6 + 48]);
}

fn has_the_samples_settings<const N: usize>(memory: &mut Memory<N>, port: Port) {
    let chip = digitizer_sim::Tvp7002::new();
    chip.set_reference_clock(27_000_000);
    let config = Config::new(Input::rgbhv(port), Output::Rgb444).with_reference_clock(27_000_000);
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
        chip.attach(port, Source::new(mode, SyncType::Separate));
        follow!(chip, adc.poll_with_memory(&Catalogue::STANDARD, memory));
        assert_eq!((adc.mode(), adc.adjustments()), (Some(&mode), adjustments));
    }
}

#[test]
fn every_flipped_bit_and_every_cut_is_refused() {
    for sample in [SAMPLE, SECOND] {
        for bit in 0..8 * sample.len() {
            let mut damaged = [sample, &[0xFF; 64]].concat();
            damaged[bit / 8] ^= 1 << (bit % 8);
            assert!(Memory::<2>::from_bytes(&damaged).is_err(), "bit {bit}");
        }
        assert!(
            (0..sample.len()).all(|length| Memory::<2>::from_bytes(&sample[..length]).is_err())
        );
    }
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
    assert_eq!(error(&changed(4, 3)), MemoryError::Version(3));
    assert_eq!(error(&changed(20, 9)), MemoryError::Damaged);
    assert_eq!(error(&SAMPLE[..50]), MemoryError::TooShort(106));
    assert_eq!(
        Memory::<1>::from_bytes(SAMPLE).unwrap_err(),
        MemoryError::TooManySources(2)
    );

    // Under a good checksum, a mode with no HSYNC pulse, an unknown flag, or 0 or 17 clocks in a pixel.
    for (at, value) in [(39, 0), (51, 0x40), (53, 0), (53, 17)] {
        let mut invalid = changed(at, value);
        let checksum = crc::Crc::<u32>::new(&crc::CRC_32_ISO_HDLC).checksum(&invalid[..102]);
        invalid[102..].copy_from_slice(&checksum.to_le_bytes());
        assert_eq!(error(&invalid), MemoryError::Damaged, "{at}");
    }

    // An input's record with fewer values than it says.
    let mut invalid = SECOND[..SECOND.len() - 4].to_vec();
    invalid[7 + 2 * 52 + 2] |= 0x02;
    invalid.extend(
        crc::Crc::<u32>::new(&crc::CRC_32_ISO_HDLC)
            .checksum(&invalid)
            .to_le_bytes(),
    );
    assert_eq!(error(&invalid), MemoryError::Damaged);

    let mut short = [7; 114];
    let mut memory = Memory::<2>::from_bytes(SAMPLE).unwrap();
    assert_eq!(memory.to_bytes(&mut short), Err(MemoryError::TooShort(115)));
    assert_eq!(short, [7; 114]);
}

#[test]
fn a_save_that_was_cut_short_is_damaged() {
    for (saved, erased) in [(SAMPLE, 0xFF), (SAMPLE, 0), (SECOND, 0xFF), (SECOND, 0)] {
        for written in 4..saved.len() {
            let mut page = [erased; 512];
            page[..written].copy_from_slice(&saved[..written]);
            let outcome = Memory::<4>::from_bytes(&page).err();
            assert_eq!(outcome, Some(MemoryError::Damaged), "{written} bytes");
        }
    }
}
