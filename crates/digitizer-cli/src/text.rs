//! From a file's bytes to plain text.

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// Decodes the bytes, drops colours, makes every line end `\n`, and every odd space and quote a plain one.
pub fn decode(bytes: &[u8]) -> String {
    let zeros = |first: usize| {
        bytes
            .iter()
            .skip(first)
            .step_by(2)
            .filter(|byte| **byte == 0)
            .count()
    };
    let encoding = match Encoding::for_bom(bytes) {
        Some((marked, _)) => marked,
        None if zeros(1) > bytes.len() / 4 => UTF_16LE,
        None if zeros(0) > bytes.len() / 4 => UTF_16BE,
        None if str::from_utf8(bytes).is_ok() => UTF_8,
        // Only ASCII carries data, so which code page it is does not matter.
        None => WINDOWS_1252,
    };
    let text = encoding
        .decode(bytes)
        .0
        .replace("\r\r\n", "\n")
        .replace("\r\n", "\n");
    // A terminal's colours. A broken sequence ends with its line.
    let uncoloured = text.split_inclusive(['\r', '\n']).flat_map(|line| {
        let (line, end) = line.split_at(line.trim_end_matches(['\r', '\n']).len());
        anstream::adapter::strip_str(line).chain([end])
    });
    let plain = uncoloured.flat_map(str::chars).filter_map(|c| match c {
        '\u{FEFF}' | '\u{200B}' | '\u{1A}' | '\0' => None,
        '\r' | '\n' | '\u{85}' | '\u{2028}' => Some('\n'),
        '\t' => Some(c),
        '“' | '”' | '‘' | '’' => Some('"'),
        _ if c.is_whitespace() => Some(' '),
        _ => Some(c.to_ascii_lowercase()),
    });
    plain.collect()
}
