//! Files of which only a part is certain, and files that could be misread.

use super::{assert_refused, assert_vga, options};
use crate::formats::registers::{self, Options, ParseError};

fn lenient(text: &str, piece: Option<&str>) -> Result<(Vec<(u8, u8)>, String), ParseError> {
    let options = Options {
        is_strict: false,
        piece: piece.map(String::from),
        ..options()
    };
    let parsed = registers::read(text.as_bytes(), &options)?;
    Ok((parsed.dump.iter().collect(), parsed.notes.join("\n")))
}

#[test]
fn what_an_unread_write_may_change_is_unknown_and_each_is_listed() {
    for (text, registers, lines) in [
        (
            "put(1, 0x32);\nput(3, 8);\nput(3, get(3) | 1);\nput(4, x);",
            &[1][..],
            &[3, 4][..],
        ),
        ("put(3, pump);\nput(3, 0x18);", &[3], &[1]),
        ("put(1, 0x32);\nput(which, 0);\nput(3, 0x18);", &[3], &[2]),
        (
            "put(1, 0x32);\nput(2, 0);\nif (hd) put(1, 0x67);",
            &[2],
            &[3],
        ),
        (
            "void a() { put(4, 0x80); put(1, 2); }\nvoid b(int p) { put(4, p); }",
            &[1],
            &[2],
        ),
        (
            "void b(int p) { put(4, p); }\nvoid a() { put(4, 0x80); put(1, 2); }",
            &[1],
            &[1],
        ),
        (
            "tvp_write(1, 2);\ntvp_write(3, 8);\ntvp_update_bits(3, 0x38, 0x18);",
            &[1],
            &[3],
        ),
        (
            "tvp_write(1, 2);\ntvp_write(3, 8);\ni2c_smbus_write_byte_data(c, 3, 9);",
            &[1],
            &[3],
        ),
        (
            "tvp_put(1, 2); tvp_put(5, 2); tvp_put(9, 2);\nu8 b[2];\ntvp_burst_write(4, b, 2);",
            &[1, 9],
            &[3],
        ),
        (
            "for (i = 0; i < n; i++)\n  put(8, i);\nput(1, 2);",
            &[1],
            &[2],
        ),
        (
            "i2cset -y 1 0x5c 1 2\ni2cset -y 1 0x5c 4 8\ni2cset -y 1 0x5c 4 $P",
            &[1],
            &[3],
        ),
        (
            "i2cset -y 1 0x5c 1 2\ni2cset -y 1 0x5c 4 8\ni2cset -y 1 0x5c 4 9; i2cset -y 1 0x5c 5 1\nError: Write failed",
            &[1],
            &[3],
        ),
    ] {
        let (found, notes) =
            lenient(text, None).unwrap_or_else(|error| panic!("{text}: {error:?}"));
        assert_eq!(
            Vec::from_iter(found.iter().map(|it| it.0)),
            registers,
            "{text}"
        );
        assert!(
            lines
                .iter()
                .all(|line| notes.contains(&format!("line {line} was left out"))),
            "{notes}"
        );
        assert_eq!(
            super::read_bytes(text.as_bytes()).unwrap_err().line,
            Some(lines[0]),
            "{text}"
        );
    }
}

const DRIVER: &str = "
static const struct row vga[] = { {1, 0x32}, {2, 0}, {3, 0x18} };
static const struct row hd[] = { {1, 0x67}, {2, 0x20} };
static const struct id names[] = { {\"tvp7002\", 0}, {0, 0} };
static void send(const struct row *r) { for (; r->reg; r++) tvp_write(r->reg, r->val); }
void start(void) { send(vga); tvp_write(0x17, 2); }
void phase(int p) { tvp_write(4, p << 3); tvp_write(5, 6); }";

#[test]
fn a_name_picks_one_table_or_function_and_a_disagreement_lists_the_names() {
    let read = |name| lenient(DRIVER, Some(name)).unwrap().0;
    assert_eq!(
        (read("vga"), read("hd")),
        (super::VGA.into(), vec![(1, 0x67), (2, 0x20)])
    );
    assert_eq!((read("start").len(), read("phase")), (4, vec![(5, 6)]));
    for name in [None, Some("sd")] {
        let message = lenient(DRIVER, name).unwrap_err().message;
        let entries = [
            "vga (3 registers)",
            "hd (2 registers)",
            "start (4 registers)",
            "phase (1 register)",
        ];
        assert!(
            entries.iter().all(|entry| message.contains(entry)),
            "{message}"
        );
    }
    let script = "vga() { i2cset -y 1 0x5c 1 0x32; }\nhd() { i2cset -y 1 0x5c 1 0x67; }\nhd";
    assert_eq!(lenient(script, Some("vga")).unwrap().0, [(1, 0x32)]);
    let datasets = "BEGIN_DATASET\nDATASET_NAME,\"VGA\"\nWR_REG,TVP7000,0x01,0x01,0x32\nBEGIN_DATASET\nDATASET_NAME,\"HD\"\nWR_REG,TVP7000,0x01,0x01,0x67";
    assert_eq!(lenient(datasets, Some("hd")).unwrap().0, [(1, 0x67)]);
}

#[test]
fn an_include_is_followed_only_within_the_folder() {
    let root = tempfile::tempdir().unwrap();
    let folder = root.path().join("src");
    std::fs::create_dir(&folder).unwrap();
    std::fs::write(root.path().join("outside.h"), "#define PUMP 0x18").unwrap();
    std::fs::write(folder.join("regs.h"), "#ifndef R\r\n#define R\r\n#include \"regs.h\"\r\n#include \"pump.h\"\r\nenum { HIGH = 1, LOW };\r\n#endif").unwrap();
    std::fs::write(folder.join("pump.h"), "#define PUMP 0x18").unwrap();
    let options = Options {
        folder: Some(folder),
        ..options()
    };
    let read = |text: &str| {
        registers::read(text.as_bytes(), &options).map(|it| Vec::from_iter(it.dump.iter()))
    };
    assert_eq!(
        read(
            "#include \"regs.h\"\n#include \"lost.h\"\nput(HIGH, 0x32); put(LOW, 0); put(3, PUMP);"
        ),
        Ok(super::VGA.into())
    );
    assert_eq!(
        read("#include \"../outside.h\"\nput(3, PUMP);")
            .unwrap_err()
            .line,
        Some(2)
    );
    assert_eq!(
        read("#ifdef A\n#include \"pump.h\"\n#endif\nput(3, PUMP);")
            .unwrap_err()
            .line,
        Some(4)
    );
}

#[test]
fn the_shapes_of_real_drivers_are_read() {
    assert_vga(&[
        "u8 b[] = {0xB8, 1, 0x32, 0, 0x18};\nvoid f() { twiStartTransceiver(b, 5); }",
        "void put(uint8_t r, uint8_t v);\nvoid f() { put(1, 800 >> 4); put(2, 800 << 4); put(3, ~0xE7); }",
        "void f() { uint8_t n = 0x1232; put(1, n); put(2, n >> 8); put(3, 24); }",
        "write(0x5c, 1, 0x32, bus); write_reg_retry(0x5c, 2, 0, bus); write_reg(0x5c, 3, 24, m_bus);",
        "void a(C *c) { tvp_write(c, 1, 0x32); }\nvoid b() { tvp_write(&all[0].c, 2, 0); tvp_write(&all[0].c, 3, 24); }",
        "t[][2] = {{1, 0x32}, {2, 0}};\nint tvp_put(S *s, u8 r, u8 v) { c = of(s); for (;;) if (!i2c_smbus_write_byte_data(c, r, v)) return 0; }\n\
         void f(S *s) { for (i = 0; i < 2; i++) tvp_put(s, t[i][0], t[i][1]); tvp_put(s, 3, 24); }",
        "void put(u8 r, u8 v) { u8 b[2] = {r, v}; Seq s = { .addr = 0xB8, .buf[0] = {b, 2}, }; Go(&s); }\nvoid f() { put(1, 0x32); put(2, 0); put(3, 24); }",
        "R = [1, 0x32, 2, 0, 3, 0x18]",
    ]);
}

#[test]
fn numbers_are_not_taken_for_pairs_without_proof() {
    assert_refused(&[
        (
            "R = [0x19, 0x0E, 0x17, 0x18, 0x31, 0x10]\nV = [0x2A, 0x52, 2, 1, 0x18, 0x58]",
            0,
            "not plainly pairs",
        ),
        ("R = [1, 2, 3, 4, 5, 6]", 0, "not plainly pairs"),
        ("u8 regs[] = {0x19, 0x0E, 0x17, 0x18};", 1, "may be pairs"),
        ("u8 burst[] = {0x01, 0x42, 0x00, 0x58};", 1, "may be pairs"),
        (
            "u8 t[] = {1, 0x32, 2, 0};\ntvp_write_regs(t, 4);",
            2,
            "cannot be told",
        ),
        (
            "#ifdef __KERNEL__\n#define HIGH 1\n#endif\nput(HIGH, 0x42);",
            4,
            "#ifdef",
        ),
    ]);
}

#[test]
fn a_failed_command_and_another_devices_table_are_left_out() {
    let table = |row: &str| format!("     0  1  2  3  4  5  6  7  8  9  a  b  c  d  e  f\n{row}\n");
    let (ours, other) = (table("00:    32 00 18"), table("10: 11 22 03 04"));
    let good = "$ i2cset -y 1 0x5c 1 0x32 0 0x18 i\n";
    assert_vga(&[
        &format!(
            "$ i2cdump -y -r 1-3 1 0x5c b\n{ours}$ sudo i2cdump -y -r 16-19 1 0x20 b\n{other}"
        ),
        &format!("$ i2cdump -y 1 32\n{other}$ i2cdump -y 1 0x5c\n{ours}"),
        "=> i2c mw 5c 1 32; i2c mw 5c 2 0; i2c mw 5c 3 18\n=> i2c mw 5c 2 20\nError writing the chip: -121",
        &format!("{good}$ i2cset -y 1 0x5c 2 1\ni2cset: write failed: Remote I/O error"),
        &format!("{good}$ i2cset -y 1 0x5c 2 1\n-bash: i2cset: command not found"),
        &format!(
            "{good}$ i2cset 1 0x5c 2 1\nWARNING! This program can confuse your I2C bus\nI will write to device file /dev/i2c-1\nContinue? [Y/n] n\nAborting on user request."
        ),
    ]);
    assert_refused(&[(
        &format!("$ i2cdump -y 1 0x5c\n{ours}$ i2cdump -y 1 0x5d\n{other}"),
        4,
        "--address",
    )]);
}

#[test]
fn an_analysers_export_must_show_where_a_transfer_ends() {
    let rows = |times: [&str; 4]| {
        let row = |(time, byte)| format!("{time},0,0x5C,{byte},Write,ACK\n");
        let rows: String = times
            .into_iter()
            .zip(["0x01", "0x32", "0x00", "0x18"])
            .map(row)
            .collect();
        format!(
            "Time [s],Packet ID,Address,Data,Read/Write,ACK/NAK\n0.00001,,0x5D,,Write,NAK\n{rows}"
        )
    };
    assert_vga(&[
        &rows(["0.1000", "0.1001", "0.1002", "0.1003"]),
        "name,type,start_time,ack,address,read,data\nI2C,address,1,true,0x5C,false,\nI2C,data,2,true,,,0x01\nI2C,data,3,true,,,0x32\n\
         I2C,data,4,true,,,0x00\nI2C,data,5,true,,,0x18\nI2C,address,6,true,0x20,false,\nI2C,data,7,,,,0x00",
    ]);
    assert_refused(&[
        (
            &rows(["0.1000", "0.1001", "0.2002", "0.2003"]),
            5,
            "where a transfer ends",
        ),
        (&rows(["0.1"; 4]), 4, "where a transfer ends"),
    ]);
}

#[test]
fn a_message_quotes_only_the_start_of_a_long_word() {
    let error =
        super::read_bytes(format!("put(1, {});", "x".repeat(100_000)).as_bytes()).unwrap_err();
    assert!(error.message.contains("xxx…") && error.message.len() < 400);
}
