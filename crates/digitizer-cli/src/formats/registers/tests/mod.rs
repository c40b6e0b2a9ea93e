mod code;
mod lists;
mod partial;
mod sequences;

use super::{Options, ParseError};

fn options() -> Options {
    Options {
        chip: "TVP7002",
        map: <tvp7002::regs::Tvp7002 as digitizer_regs::Chip>::MAP,
        base_address: 0x5C,
        address: None,
        decimal: false,
        sequence: false,
        is_strict: true,
        piece: None,
        folder: None,
    }
}

fn read_bytes(bytes: &[u8]) -> Result<Vec<(u8, u8)>, ParseError> {
    super::read(bytes, &options()).map(|parsed| parsed.dump.iter().collect())
}

fn read(text: &str) -> Vec<(u8, u8)> {
    read_bytes(text.as_bytes()).unwrap_or_else(|error| panic!("{error:?} in {text:?}"))
}

/// The PLL's settings for VGA, which every sample of a sequence holds.
const VGA: [(u8, u8); 3] = [(1, 0x32), (2, 0x00), (3, 0x18)];

fn assert_refused(cases: &[(&str, usize, &str)]) {
    let wrong = cases
        .iter()
        .filter_map(|(text, line, says)| match read_bytes(text.as_bytes()) {
            Err(error) if error.line.unwrap_or(0) == *line && error.message.contains(says) => None,
            outcome => Some(format!("{text}\n=> {outcome:02x?}\n")),
        });
    let wrong: String = wrong.collect();
    assert!(wrong.is_empty(), "{wrong}");
}

fn assert_vga(texts: &[&str]) {
    let wrong = texts
        .iter()
        .filter_map(|text| match read_bytes(text.as_bytes()) {
            Ok(registers) if registers == VGA => None,
            outcome => Some(format!("{text}\n=> {outcome:02x?}\n")),
        });
    let wrong: String = wrong.collect();
    assert!(wrong.is_empty(), "{wrong}");
}
