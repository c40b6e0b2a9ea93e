//! A TVP5010's microcode.

use crate::{Run, run, run_with};
use serde_json::{Value, json};

/// DE AD BE EF 01 02, with its records out of order.
const HEX: &str = ":020000040000FA\n:020004000102F7\n:04000000DEADBEEFC4\n:00000001FF\n";

fn bring_up(image: &[u8]) -> Run {
    run_with(
        "bringup --chip tvp5010 --sim pal --microcode - --format json",
        &[],
        image,
    )
}

fn loaded(image: &[u8]) -> Value {
    let report = bring_up(image).json();
    assert_eq!(report["mode"], "pal");
    let mut writes = report["bus"]
        .as_array()
        .unwrap()
        .iter()
        .map(|transfer| &transfer["write"]);
    writes.find(|bytes| bytes[0] == 0xF0).unwrap().clone()
}

#[test]
fn intel_hex_loads_as_its_bytes_however_it_was_saved() {
    let utf16: Vec<u8> = format!("\u{FEFF}{HEX}")
        .encode_utf16()
        .flat_map(u16::to_le_bytes)
        .collect();
    for file in [
        vec![0xDE, 0xAD, 0xBE, 0xEF, 1, 2],
        HEX.into(),
        HEX.to_lowercase().replace('\n', "\r\n").into(),
        HEX.replace('\n', "\r").into(),
        format!("\u{FEFF}; built on Monday\n\n{HEX}\n\x1A").into(),
        utf16,
    ] {
        assert_eq!(loaded(&file), json!([0xF0, 0xDE, 0xAD, 0xBE, 0xEF, 1, 2]));
    }
}

#[test]
fn text_that_is_no_whole_image_is_refused() {
    for (file, says) in [
        (HEX.replace("C4", "C5"), "line 3"),
        (HEX.replace(":00000001FF\n", ""), "no end-of-file record"),
        (
            HEX.replace(":04000000DEADBEEFC4\n", ""),
            "no data at address 0000h",
        ),
        (
            HEX.replace(":020000040000FA", ":020000040001F9"),
            "past the limit",
        ),
        (format!(":0100000000FF\n{HEX}"), "two values"),
        (HEX.repeat(2), "line 5"),
        (":00000001FF\n".into(), "empty"),
        ("S1070000DEADBEEFC0\n".into(), "not Intel HEX"),
        ("{ 0xde, 0xad }\n".into(), "not Intel HEX"),
    ] {
        bring_up(file.as_bytes()).fails(2, says);
    }
}

#[test]
fn no_lock_without_an_image_names_the_flag() {
    run("bringup --chip tvp5010 --sim none")
        .fails(1, "none was loaded. Give the image with --microcode");
    run_with("bringup --chip tvp7002 --sim vga --microcode -", &[], &[1])
        .fails(2, "--microcode does not apply");
}
