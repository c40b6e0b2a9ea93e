//! Scripts, analysers' exports and the other programs' tables.

use super::{VGA, assert_refused, assert_vga, options, read, read_bytes};
use crate::formats::registers::{self, Options};
use crate::formats::text::tests::{damaged, dressing, seeded};
use proptest::prelude::*;
use std::collections::BTreeMap;

macro_rules! samples {
    ($($name:literal),*) => { [$(include_str!(concat!("../../../../tests/samples/sequences/", $name))),*] };
}

const SAMPLES: [&str; 13] = samples![
    "arduino.ino",
    "hal.c",
    "smbus.py",
    "script.sh",
    "terminal.txt",
    "winvcc.cmd",
    "saleae-1.csv",
    "saleae-2.csv",
    "sigrok.txt",
    "sigrok-samples.txt",
    "sigrok-8-bit.txt",
    "u-boot.txt",
    "v4l2-dbg.txt"
];

const LOGIC_1: &str = "Time [s],Packet ID,Address,Data,Read/Write,ACK/NAK\n";

#[test]
fn every_sample_holds_the_same_registers() {
    assert_vga(&SAMPLES);
}

#[test]
fn each_forms_variants_hold_the_same_registers() {
    assert_vga(&[
        "i2cset -f -y 1 92 1 50 0 030 i",
        "$ /usr/sbin/i2cset -y i2c-1 0x5c 1 0x32; i2cset -y i2c-1 0x5c 2 0x1800 w 2>/dev/null",
        "W=\"i2cset -y 1 0x5c\"\n$W 1 0x32\n${W} 2 0 || exit 1\n$W 3 0x18",
        "function w { i2cset -y 1 $ADDRESS $@; }\nw 1 0x32 && w 2 0\nw 3 0x18",
        "i2ctransfer -y 1 w4@0x5c 1 0x32= w2 2 0 w2@0x20 1 1 w2@0x5c 3 0x18",
        "Then I ran i2cset as root:\n\n    i2cset -y 1 0x5c 1 0x32 0 0x18 i\n",
        "=> i2c mw 5c 1 32; i2c mw 5c 2 0 2\n=> i2c mw 0x5c 3.1 18",
        "0001: 32 00 18",
        "write to 0x5D nak\nwrite to 0x5C ack data: 0x01 0x32 0x00\nwrite to 0x5C ack data: 0x03\nread to 0x5C ack data: 0x18",
        &format!(
            "{LOGIC_1}0,0,92,1,Write,ACK\n1,0,92,50,Write,ACK\n2,0,92,0,Write,ACK\n3,0,92,24,Write,ACK\n4,0,92,7,Write,NAK"
        ),
        &format!(
            "{LOGIC_1}0,0,\\ (0x5C),'1' (0x01),Write,ACK\n1,0,\\ (0x5C),2 (0x32),Write,ACK\n2,0,\\ (0x5C),0b0000 0000,Write,ACK\n3,0,\\ (0x5C),0x18,Write,ACK"
        ),
        "1-8 I²C: Address/Data: Address write: 5C\n50-58 I²C: Address/Data: Address write: 5C\n10-18 I²C: Address/Data: Data write: 01\n20-28 I²C: Address/Data: Data write: 32\n60-68 I²C: Address/Data: Data write: 02\n70-78 I²C: Address/Data: Data write: 00\n80-88 I²C: Address/Data: Data write: 18",
        "0167\n0132 // divider\n02_00\n0318",
        "01h divider_high  32h * reset 67h  value=50\n02h divider_low 00h\n03h pll_control 18h",
        "Here it is:\n```json\n{\"registers\": [{\"address\": 1, \"value\": 50},\n{\"address\": 2, \"value\": 0}, {\"address\": 3, \"value\": 24}]}\n```",
        r#"{"address": 92, "writes": [{"register": 1, "bytes": [50, 0, 24]}]}"#,
    ]);
}

#[test]
fn what_is_not_certain_is_refused_with_its_line() {
    let logic_1 = |rows: &str| format!("{LOGIC_1}{rows}");
    assert_refused(&[
        ("i2cset -y 1 0x5c 1 2\ni2cset -y 1 0x5c 3 $Pump", 2, "$Pump"),
        ("V=$(i2cget -y 1 0x5c 3)\ni2cset -y 1 0x5c 3 $V", 2, "$V"),
        ("i2cset -y 1 0x5c 1 a8", 1, "a8 is not a number"),
        ("i2cset -y 1 0x5c 1 0x132", 1, "does not fit"),
        ("i2cset -y 1 0x5c 1 2 3", 1, "mode i"),
        ("i2cset -y -m 0xc0 1 0x5c 3 0", 1, "some bits"),
        (
            "i2cset -y 1 0x5c 1 2\ni2cset -y 2 0x5c 1 2",
            2,
            "another bus",
        ),
        ("for r in 8 9; do\n i2cset -y 1 0x5c $r 0\ndone", 2, "loop"),
        (
            "if [ $1 = hd ]; then\n i2cset -y 1 0x5c 1 0x67\nfi",
            2,
            "condition",
        ),
        ("i2ctransfer -y 1 w3@0x5c 1 2", 1, "3 bytes"),
        ("WR_REG,TVP7000,0x02,0x01,0x32", 1, "count"),
        ("WR_REG,TVP7000,0x01,0x01,32", 1, "only bytes"),
        (
            "BEGIN_DATASET\nWR_REG,TVP7000,1,1,0x32\nEND_DATASET\nBEGIN_DATASET\nWR_REG,TVP7000,1,1,0x67",
            5,
            "line 2",
        ),
        (
            "i2c-1: Data write: 01\ni2c-1: Data write: 32",
            1,
            "no address",
        ),
        (
            "i2c-1: Address write: 5C\ni2c-1: Data write: 3",
            2,
            "two hexadecimal digits",
        ),
        (&logic_1("0,0,\\,'1',Write,ACK"), 2, "radix"),
        (&logic_1("0,0,0x5C,1,Write,ACK"), 2, "radix"),
        (
            &logic_1("0,0,0x5C,0x01,Write,ACK\n1,0,0x5C,0x32,Write,ACK\n4,0,0x5C,0x03,Write,ACK"),
            4,
            "where a transfer ends",
        ),
        (
            "0000: 02 32 18 80 06 10 60 00 00 00 80 80 80 52 2e    .2.....`......R.",
            1,
            "ASCII",
        ),
        ("0000: 02 32 00\n0010: 5d", 1, "lost"),
        ("0001: 32\n\n0001: 67", 3, "line 1"),
        ("00000000: 0232 0018", 1, "not bytes"),
        (
            "// 2 words of register and value.\n0132\n020",
            3,
            "four hexadecimal digits",
        ),
        ("01h power 32h mode=on", 1, "--chip"),
        (
            "{\"registers\": [\n{\"address\": 1, \"value\": 50},\n{\"addr",
            3,
            "JSON ends too soon",
        ),
        (
            "{\"registers\": [\n{\"address\": 1 \"value\": 50}]}",
            2,
            "JSON is broken",
        ),
        (
            "{\"registers\": [{\"address\": 1, \"value\": 300}]}",
            0,
            "is JSON",
        ),
        (
            r#"{"registers": [{"address": 1, "name": "a", "value": null}]}"#,
            1,
            "0 to 255",
        ),
        (" \n", 0, "is empty"),
    ]);
}

#[test]
fn what_is_left_out_gets_a_note() {
    let notes = |text: &str| registers::read(text.as_bytes(), &options()).unwrap().notes;
    assert_eq!(
        notes(SAMPLES[6]),
        [
            "line 2 has no acknowledge, so what was refused is left out",
            "line 6 is traffic to another device (address 0x20), and was left out"
        ]
    );
    assert!(
        notes("put(1, 0x32);\nput(0x14, 0);")[0]
            .starts_with("line 2 writes where the TVP7002 has no setting")
    );
    assert_eq!(notes(SAMPLES[1]), [""; 0]);
}

#[test]
fn a_dump_stands_whatever_commands_are_around_it() {
    for text in [
        "01=67\ni2cset -y 1 0x5c 1 0x32",
        "R01=67h\nput(PLL, 3);",
        "{0x01, 0x67},\nI call put(2, 3) first",
        "reg 0x01 = 0x67\nput(2, 3);",
    ] {
        assert_eq!(read(text), [(1, 0x67)], "{text}");
    }
}

#[test]
fn the_address_picks_one_of_two_chips() {
    let options = Options {
        address: Some(0x5D),
        ..options()
    };
    let parsed = registers::read(b"put(0xB8, 1, 0x32);\nput(0xBA, 1, 0x67);", &options).unwrap();
    assert_eq!(Vec::from_iter(parsed.dump.iter()), [(1, 0x67)]);
}

/// A burst to a device, in each form that has addresses.
fn render(form: usize, packet: usize, (device, register, values): &(u8, u8, Vec<u8>)) -> String {
    let burst = [&[*register], values.as_slice()].concat();
    let each = |bytes: &[u8], item: &dyn Fn(u8) -> String| {
        bytes.iter().map(|byte| item(*byte)).collect::<String>()
    };
    let (count, listed) = (values.len(), each(values, &|byte| format!(", {byte:#04x}")));
    let singly = |line: &dyn Fn(u8, u8) -> String| {
        (*register..)
            .zip(values)
            .map(|(r, v)| line(r, *v))
            .collect::<String>()
    };
    match form {
        0 => singly(&|r, v| format!("i2c_write({:#x}, {r}, {v:#x});\n", device << 1)),
        1 => format!(
            "bus.write_i2c_block_data({device}, {register:#x}, [{}])\n",
            &listed[2..]
        ),
        2 => format!(
            "Wire.beginTransmission({device:#x});\n{}Wire.endTransmission();\n",
            each(&burst, &|byte| format!("Wire.write({byte});\n"))
        ),
        3 => singly(&|r, v| format!("i2cset -y 1 {device:#x} {r:#x} {v}\n")),
        4 => format!(
            "i2ctransfer -y 1 w{}@{device:#x}{}\n",
            count + 1,
            each(&burst, &|byte| format!(" {byte:#x}"))
        ),
        5 => format!(
            "WR_REG,{:#x},{count:#04x},{register:#04x}{listed}\n",
            device << 1
        ),
        6 => format!(
            "i2c-1: Address write: {device:02X}\n{}i2c-1: Stop\n",
            each(&burst, &|byte| format!(
                "i2c-1: Data write: {byte:02X}\ni2c-1: ACK\n"
            ))
        ),
        7 => (10..)
            .zip(&burst)
            .map(|(time, byte)| {
                format!("{packet}.{time},{packet},{device:#04x},{byte:#04x},Write,ACK\n")
            })
            .collect(),
        8 => format!(
            "I2C,address,0.1,true,{device:#04x},false,\n{}",
            each(&burst, &|byte| format!("I2C,data,0.1,true,,,{byte:#04x}\n"))
        ),
        9 => format!(
            "write to {device:#04x} ack data:{}\n",
            each(&burst, &|byte| format!(" {byte:#04x}"))
        ),
        _ => singly(&|r, v| format!("=> i2c mw {device:x} {r:x} {v:x}\n")),
    }
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn in_any_form_the_last_write_to_the_chip_stands(
        // 01h to 13h are all settings.
        mut bursts in prop::collection::vec((prop::sample::select(vec![0x5C, 0x5C, 0x20]), 1..16u8, prop::collection::vec(any::<u8>(), 1..5)), 1..12),
        form in 0..11usize,
        dressing in dressing(),
    ) {
        bursts[0].0 = 0x5C;
        let heading = match form { 7 => LOGIC_1, 8 => "name,type,start_time,ack,address,read,data\n", _ => "" };
        let text: String = bursts.iter().enumerate().map(|(packet, burst)| render(form, packet, burst)).collect();
        let ours = bursts.iter().filter(|(device, ..)| *device == 0x5C);
        let expected: BTreeMap<u8, u8> = ours.flat_map(|(_, register, values)| (*register..).zip(values.clone())).collect();
        prop_assert_eq!(read_bytes(&dressing.apply(&format!("{heading}{text}"))), Ok(Vec::from_iter(expected)));
    }

    #[test]
    fn any_registers_survive_the_forms_that_list_them(values in prop::collection::vec(any::<u8>(), 2..19), form in 0..5, dressing in dressing()) {
        let expected: Vec<(u8, u8)> = (1..).zip(values.iter().copied()).collect();
        let hex = |bytes: &[u8]| bytes.iter().map(|byte| format!(" {byte:02x}")).collect::<String>();
        let ascii = |bytes: &[u8]| bytes.iter().map(|byte| if (0x20..0x7F).contains(byte) { char::from(*byte) } else { '.' }).collect::<String>();
        let name = |register| heck::ToSnakeCase::to_snake_case(options().map.find(register).unwrap().name());
        let (head, tail) = values.split_at(values.len().min(15));
        let text: String = match form {
            0 => (1..).step_by(16).zip(values.chunks(16)).map(|(first, row): (u8, _)| format!("{first:04x}:{}    {}\n", hex(row), ascii(row))).collect(),
            1 => format!("00000000:   {}\n", hex(head)) + &if tail.is_empty() { String::new() } else { format!("00000010:{}", hex(tail)) },
            2 => expected.iter().map(|(r, v)| format!("{r:02x}{v:02x}\n")).collect(),
            3 => expected.iter().map(|(r, v)| format!("{r:02X}h {} {v:02X}h value={v}\n", name(*r))).collect(),
            _ => format!("{:#}", serde_json::json!({"registers": expected.iter().map(|(r, v)| serde_json::json!({"address": r, "value": v})).collect::<Vec<_>>()})),
        };
        prop_assert_eq!(read_bytes(&dressing.apply(&text)), Ok(expected));
    }

    #[test]
    fn every_sample_survives_any_dressing(sample in prop::sample::select(&SAMPLES[..]), dressing in dressing()) {
        prop_assert_eq!(read_bytes(&dressing.apply(sample)), Ok(VGA.into()));
    }

    #[test]
    fn a_damaged_sample_is_read_or_refused_on_one_of_its_lines(text in damaged(&SAMPLES)) {
        let line = read_bytes(text.as_bytes()).err().and_then(|error| error.line);
        prop_assert!(line.is_none_or(|line| (1..=text.lines().count()).contains(&line)));
    }
}
