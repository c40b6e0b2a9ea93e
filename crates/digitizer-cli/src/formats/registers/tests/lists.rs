//! Dumps: tables and lists of pairs.

use super::{options, read, read_bytes};
use crate::formats::registers::{self, Dump};
use crate::formats::text::tests::seeded;
use proptest::prelude::*;

const HEADING: &str = "     0  1  2  3  4  5  6  7  8  9  a  b  c  d  e  f    0123456789abcdef\n";

#[test]
fn every_way_to_list_pairs_gives_the_same() {
    for text in [
        "0x01 0x67\n0x02 0x20\n",
        "01=67\n02=20",
        "01h: 67h\n02H: 20H",
        "01 67\n02 20",
        "01: 67\n02: 20",
        "01\t67\n02\t20",
        "R01=67h\nR02=20h",
        "01:67\n02:20",
        "01h: 67 20",
        "0x01: 0x67 0x20",
        "01=67, 02=20",
        "10:15\n[10:16] 01=67\n02=20",
        "r[] = {\n{.val = 0x67, .reg = 0x01},\n#if 0\n#ifdef A\n#endif\n{0x02, 0x21},\n#else\n{0x02, 0x20},\n#endif\n};",
        r#"{"registers": [{"address": 1, "value": 103}, {"address": 2, "value": 32}]}"#,
        "reg 0x01 -> 0x67\nreg 0x02 -> 0x20",
        "address,value\n0x01,0x67\n0x02,0x20",
        "value,register\n67,01\n0x20,0x02\n# 0x03,0x04\nThanks, and good luck",
        "Register,Reset,Address,Value (hex)\n\"Divider, high\",00,01,67\nLow,00,02,20\nPLL,00,03,XX",
        "| Name | Value | Address |\n|---|---|---|\n| high | `0x67` | 0x01 |\n| low | 0x20 | 0x02 |",
        "\x1b[1;32m01=67\x1b[0m\n\x1b]0;title\n02=\x1b[31m20\x1b[m",
        "sep=;\nRegister;Value;Name\n\"01\";\"67\";divider\n;;\n02;20;divider low\n",
        "| 0x01 | 0x67 |\n|---|---|\n| 0x02 | 0x20 |",
        "0x01 0x67 # divider\n0x02 0x20 // low\n0x03 XX\n0x01 0x67",
        "static const uint8_t regs[2][2] = {\n  {0x01, 0x67}, /* 0x05, 0x06\n 0x07 0x08 */\n  {0x02, 32},\n};",
        "const u8 regs[][2] = { {0x01u, 0x67u}, {0x02, 0x20} };",
        "uint8_t regs[] = {\n0x01, 0x67, 0x02, 0x20\n};",
        "uint8_t regs[92] = {\n[0x01] = 0x67,\n[0x02] = 0x20,\n};",
        "struct r t[] = {\n{ .reg = 0x01, .val = 0x67 },\n{ 0x02, 0x20, WRITE },\n{ 0 }\n};",
        "Sent 20 12 2026\n10:42:07\n2 boards fail\n12:30 pm\nls /dev/*\n> 01=67\n>> 02=20\n-- \nbe well",
    ] {
        assert_eq!(read(text), [(1, 0x67), (2, 0x20)], "{text}");
    }
}

#[test]
fn a_range_keeps_its_columns() {
    let range = "30:                      ee 22 58 02 0e 05 06 04 00           ?\"X?????.\n\
                 40: 47 01                                              G?              \n";
    let expected = [0xEE, 0x22, 0x58, 2, 0x0E, 5, 6, 4, 0, 0x47, 1];
    let expected: Vec<(u8, u8)> = (0x37..).zip(expected).collect();
    let pasted = format!(
        "pi@board:~ $ sudo i2cdump -y -r 0x37-0x41 1 0x5c\nNo size specified (using byte-data access)\n{HEADING}{range}"
    );
    let squeezed: Vec<String> = pasted
        .lines()
        .map(|line| line.split_whitespace().collect::<Vec<_>>().join(" "))
        .collect();
    for text in [range, &pasted, &squeezed.join("\n")] {
        assert_eq!(read(text), expected, "{text}");
    }
    assert_eq!(
        read(&format!(
            "{HEADING}10:             91                                         ?\n"
        )),
        [(0x14, 0x91)]
    );
}

const ROWS: &str = "00: 02 67 20 a8 80 32 20 20 00 00 00 80 80 80 5b 2e    ?g ??2  ...???[.\n\
                    10: 5d 20 00 00 91 04 11 03 00 00 c2 77 07 00 10 10    ] ..????..?w?.??\n\
                    20: 10 0d                                              ??\n";

#[test]
fn a_table_is_found_wherever_it_is_pasted() {
    let (table, expected) = (format!("{HEADING}{ROWS}"), read(ROWS));
    assert_eq!(
        (expected.len(), expected[16], expected[33]),
        (34, (0x10, 0x5D), (0x21, 0x0D))
    );
    let prefixed = |prefix: &str| -> String {
        table
            .lines()
            .map(|line| format!("{prefix}{line}\n"))
            .collect()
    };
    let scan = "     0  1  2  3  4  5  6  7  8  9  a  b  c  d  e  f\n00:          -- -- --\n50: 50 -- UU 5c --\n";
    let texts = [
        format!("10:15\n[10:16]\n{table}"),
        format!("{scan}{table}"),
        format!("[code]{ROWS}[/code]"),
        format!("# 00: 02 32 00 a8 80 32 20 20 00 00 00 80 80 80 5b 2e\n{table}"),
        table.replacen('\n', " ", 2),
        format!("{:?}", table),
    ];
    let prefixes = ["# ", "// ", "12:01 <bob> ", "&gt; ", "[   10.204010] "];
    for text in texts.into_iter().chain(prefixes.map(prefixed)) {
        assert_eq!(read(&text), expected, "{text}");
    }
}

#[test]
fn a_row_with_a_cell_lost_or_doubled_is_refused() {
    for (from, to, line) in [
        ("67 20 ", "67 ", 2),
        ("67 20 ", "67 20 20 ", 2),
        ("91 04 ", "04 ", 3),
        ("91 ", "91 91 ", 3),
    ] {
        let text = format!("{HEADING}{}", ROWS.replace(from, to));
        assert_eq!(
            read_bytes(text.as_bytes()).expect_err(&text).line,
            Some(line),
            "{text}"
        );
    }
}

#[test]
fn numbers_that_are_not_read_are_pointed_out() {
    let text = b"$ i2cdump -r 0x00-0x41 -y 10 0x5c\nI wrote 0x17 0x02\n01=67 (high), 02=20\n\nSent 20 12 2026\n# 0x03 0x04";
    assert!(registers::read(text, &options()).unwrap().notes[0].starts_with("line 2 (and 3) "));
}

#[test]
fn an_ascii_column_that_looks_like_data_is_not_read() {
    let row = "00: 61 62 20 63 64 20 2f 2a 20 7b 20 30 31 3d 36 37    ab cd /* { 01=67\n10=5d";
    let cells = read(row);
    assert_eq!(
        (cells.len(), cells[1], cells[16]),
        (17, (1, 0x62), (0x10, 0x5D))
    );
}

#[test]
fn what_is_ambiguous_is_refused_with_its_line() {
    for (text, line, says) in [
        ("01=67\n\n01=68", 3, "68h here, but 67h on line 1"),
        ("01=67\n0x02 0x120", 2, "does not fit"),
        ("01=67\n0x02 0xZZ", 2, "no value"),
        ("02=", 1, "no value"),
        ("0x01,0x67\n0x02,not read yet", 2, "no value"),
        ("register,value\n02,78 °C or so", 2, "no value"),
        ("register,value\nPLL,0x20", 2, "not a number"),
        ("1,103", 1, "--decimal"),
        ("0x01 0x67 0x20", 1, "3 numbers"),
        ("02,20,32,10", 1, "4 numbers"),
        ("01 67\n17\n02 20", 2, "no value"),
        ("01 67\n17 O3", 2, "no value"),
        ("0x01 = 0x67\n0x17 (OUTPUT) = 0x03", 2, "no value"),
        ("0xff: 0x01 0x02", 1, "past register FFh"),
        ("x[] = {\n{010, 0x67}", 2, "octal"),
        ("x[] = {\n{REG_DIVIDER, 0x67}", 2, "not a number"),
        ("x[] = {0x02, 0x67, 0xA8, 0x80}", 1, "no register A8h"),
        (
            "0 1 2 3 4 5 6 7 8 9 a b c d e f\n30: ee 22 58",
            2,
            "spacing",
        ),
        (
            "00: 02 67 2g a8 80 32 20 20 00 00 00 80 80 80 5b 2e",
            1,
            "cell 3",
        ),
        (
            "00: 02 67 20 a8 80 32 20 20 00 00 00 80 80 80 5b\n10: 5d 20",
            1,
            "15 cells",
        ),
        (
            "     0,8  1,9  2,a  3,b  4,c  5,d  6,e  7,f\n00: 6702 2067",
            1,
            "word table",
        ),
    ] {
        let error = read_bytes(text.as_bytes()).expect_err(text);
        assert!(
            error.line == Some(line) && error.message.contains(says),
            "{text}: {error:?}"
        );
    }
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn any_dump_survives_any_dressing(
        mut cells in prop::collection::btree_map(any::<u8>(), any::<u8>(), 1..200),
        layout in 0..5,
        quote in prop::sample::select(vec!["", "> ", ">> > ", "    "]),
        end in prop::sample::select(vec!["\n", "\r\n", "\r", "\n\n"]),
        upper in any::<bool>(),
        encoding in 0..5,
    ) {
        cells.entry(1).or_insert(0x67);
        let listed = |line: fn(u8, u8) -> String| cells.iter().map(|(a, v)| line(*a, *v)).collect::<Vec<_>>();
        let lines = match layout {
            0 => Dump(cells.clone()).table(),
            1 => listed(|a, v| format!("{a:#04x} {v:#04x}")),
            2 => listed(|a, v| format!("{a:02x}={v:02x}")),
            3 => listed(|a, v| format!("{a:02x}h: {v:02x}h")),
            _ => listed(|a, v| format!("{{{a:#x}, {v}}},")),
        };
        let fenced = ["$ i2cdump -y 1 0x5c", "```"].into_iter().chain(lines.iter().map(String::as_str)).chain(["```"]);
        let text: String = fenced.map(|line| format!("{quote}{line}{end}")).collect();
        let text = if upper { text.to_uppercase() } else { text };
        let marked = format!("\u{FEFF}{text}");
        let bytes: Vec<u8> = match encoding {
            0 => text.into(),
            1 => marked.into(),
            2 => marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            3 => marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            _ => text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        };
        prop_assert_eq!(read_bytes(&bytes), Ok(cells.into_iter().collect()));
    }

    #[test]
    fn any_text_is_read_or_refused_on_one_of_its_lines(text in "([0-9a-fxh]{1,3}|[ :=,;{}/*#é\n]|00: |0x|   ){0,80}") {
        if let Err(error) = read_bytes(text.as_bytes()) {
            prop_assert!(error.line.is_none_or(|line| (1..=text.lines().count()).contains(&line)));
        }
    }

    #[test]
    fn any_bytes_are_read_or_refused_on_a_line(bytes in prop::collection::vec(any::<u8>(), 0..400)) {
        prop_assert!(read_bytes(&bytes).err().is_none_or(|error| error.line != Some(0)));
    }
}
