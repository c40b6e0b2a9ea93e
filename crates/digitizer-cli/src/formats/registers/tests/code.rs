//! C and Python.

use super::{VGA, assert_refused, assert_vga, options};
use crate::formats::registers::{self, Options};

/// VGA's three writes, each in the shape of a template.
fn each(template: &str) -> String {
    let call = |(register, value): &(u8, u8)| {
        template
            .replace("<r>", &format!("{register:#04x}"))
            .replace("<v>", &format!("{value:#04x}"))
            + "\n"
    };
    VGA.iter().map(call).collect()
}

#[test]
fn a_call_is_read_with_or_without_a_handle_or_an_address() {
    let texts = [
        "tvp_writereg(<r>, <v>);",
        "WriteReg(<r>,<v>)",
        "w(<r>, <v>); delay_ms(10);",
        "configure(<r>, <v>);",
        "ret |= tvp7002_write(sd, <r>, <v>);",
        "i2c_write(0x5C, <r>, <v>); i2c_write(0x20, <r>, 0xff);",
        "I2C_WriteByte(0xB8, <r>, <v>);",
        "i2c_write_reg(I2C1, TVP_ADDRESS, <r>, <v>);",
        "i2c_reg_write_byte(bus, 92, <r>, (uint8_t)<v>);",
        "i2c_smbus_write_byte_data(client, <r>, <v>);",
        "wiringPiI2CWriteReg8(fd, <r>, <v>);",
        "tvp_write(<r>, <v>); ths_write(<r>, 0xff);",
        "adc_put(<r>, <v>); adv7511_write(<r>, 0xff); gpio_put(2, 1);",
        "self.bus.write_byte_data(self.address, <r>, <v>)  # why",
        "bus.write_byte_data(0x5c, value=<v>, register=<r>)",
        "i2c.writeto_mem(0x5c, <r>, bytes([<v>]))",
        "i2c.writeto(0x5c, bytearray([<r>, <v>]))",
        "i2c.write(0x5c, &[<r>, <v>])?;",
        "Wire.beginTransmission(0x5c); Wire.send(<r>); Wire.send(<v>); Wire.endTransmission();",
        "i2c_start(); i2c_write(0xB8); i2c_write(<r>); i2c_write(<v>); i2c_stop();",
        "b[0] = <r>; b[1] = <v>; i2c_write_blocking(i2c0, 0x5c, b, 2, false);",
        "b[0] = <r>;\nb[1] = <v>;\nif (write(fd, b, 2) != 2) return -1;",
        "v = <v>; HAL_I2C_Mem_Write(&hi2c1, 0x5c << 1, <r>, 1, &v, 1, HAL_MAX_DELAY);",
        "HAL_I2C_Master_Transmit(&h, 0xB8, (uint8_t[]){<r>, <v>}, 2, 10);",
        "os.system(\"i2cset -y 1 0x5c <r> <v>\")",
        "{0x5c, <r>, <v>}, {0x20, <r>, 0xff},",
    ]
    .map(each);
    assert_vga(&texts.each_ref().map(String::as_str));
}

#[test]
fn constants_tables_and_functions_are_followed() {
    assert_vga(&[
        "#define HIGH 0x01\n#define LOW (HIGH + 1)\n{ HIGH, 0x32 },\n{ LOW, 0 },\n{ 3, 0x10 | BIT(3) },",
        "{ HIGH, 50 },\n{ 2, 0 },\n{ 3, 24 },\n#define HIGH 1",
        "t[] = {\n{ 0x00, 0xff, ADC_READ },\n{ 0x01, 0x32, ADC_WRITE },\n{ 2, 0, ADC_WRITE }, { 3, 0x18, ADC_WRITE },\n{ END, 0xff, ADC_RESERVED } };\nadc_write_table(sd, t);",
        "t[][2] = {{1, 0x67}, {2, 0}, {3, 0x18}, {1, 0x32}};",
        "t[][2] = {{1, 0x32}, {2, 0}};\nvoid f(void) { put(3, 0x18); }",
        "u8 t[] = {1, 0x32, 2, 0, 3, 0x18};\nfor (i = 0; i < 6; i += 2) put(t[i], t[i + 1]);",
        "u8 r[] = {1, 2, 3}, v[] = {0x32, 0, 0x18};\nfor (i = 0; i < 3; i++) put(r[i], v[i]);",
        "R = {1: 0x32, 2: 0, 3: 0x18}\nfor r, v in R.items():\n    bus.write_byte_data(0x5c, r, v)",
        "R = [(0x01, 0x32), (0x02, 0x00), (0x03, 0x18)]",
        "i2c.writeto(92, b'\\x01\\x32\\x00\\x18')",
        "u8 b[] = {0x32, 0, 0x18, 0x80};\ni2c_smbus_write_i2c_block_data(fd, 1, 3, b);",
        "u8 b[] = {1, 0x32, 0, 0x18};\nWire.beginTransmission(0x5c);\nWire.write(b, sizeof(b));\nWire.endTransmission();",
        "bus.write_word_data(0x5c, 1, 0x0032)\nbus.write_byte_data(0x5c, 3, 0x18)",
        "#define W(r, v) i2c_write(0x5c, r, v)\nW(1, 0x32); W(2, 0); W(3, 0x18);",
        "#define VGA 1\n#if VGA\nput(1, 0x32);\n#else\nput(1, 0x67);\n#endif\n#if 0\nput(4, 0);\n#endif\nput(2, 0); put(3, 24);",
        "void pll(int n) { put(1, n >> 4); put(2, (n & 15) << 4); }\nvoid start() { pll(1650); pll(800); put(3, 0x18); }",
        "void last() { put(1, 0x32); }\nint main() { put(1, 0x67); put(2, 0); put(3, 0x18); last(); }",
        "void put(u8 r, u8 v) { I2C_start(BASE, 0x5c, 0); I2C_write(BASE, r, 0); I2C_write(BASE, v, 1); }\nvoid f() { put(1, 0x32); put(2, 0); put(3, 0x18); }",
        "class Adc:\n  def __init__(self, bus, address=0x5c):\n    self.address = address\n  def write(self, r, v):\n    self.bus.write_byte_data(self.address, r, v)\n  def start(self):\n    self.write(1, 0x32)\n    self.write(2, 0)\n    self.write(3, 0x18)",
        "It doesn't lock :( if I run this, for example:\n```c\nput(1, 0x32);\nput(2,\n    0);\nput(3, 0x18);\n```\nAny idea?",
    ]);
}

#[test]
fn code_that_is_not_certain_is_refused_with_its_line() {
    assert_refused(&[
        ("put(1, 2);\nput(PLL_Control, 0x18);", 2, "PLL_Control"),
        ("{ 0x01, 0x32 },\n{ LOW, VALUE },", 2, "LOW"),
        ("put(1, 2);\nput(3, pump << 3);", 2, "pump"),
        ("v = get(3);\nput(3, v | 8);", 2, "until the code runs"),
        ("v = 1;\nv |= 8;\nput(3, v);", 3, "until the code runs"),
        ("v = 1;\nget(3, &v);\nput(3, v);", 3, "until the code runs"),
        (
            "v = 1;\nif (hd) v = 2;\nput(3, v);",
            3,
            "until the code runs",
        ),
        (
            "void phase(int p) {\n put(4, p << 3);\n}",
            2,
            "until the code runs",
        ),
        ("put(1, 0x132);", 1, "does not fit"),
        ("put(1, 032);", 1, "octal"),
        (
            "if (hd)\n  put(1, 0x67);\nelse\n  put(1, 0x32);",
            2,
            "condition",
        ),
        ("if hd:\n  put(1, 0x67)\nput(2, 0)", 2, "condition"),
        ("#ifdef HD\nput(1, 0x67);\n#endif", 2, "condition"),
        (
            "#ifdef HD\n#define N 0x67\n#else\n#define N 0x32\n#endif\nput(1, N);",
            6,
            "define N",
        ),
        ("for (i = 8; i < 11; i++)\n  put(i, 0x80);", 2, "loop"),
        (
            "void hd() { put(1, 0x67); }\nvoid vga() { put(1, 0x32); }",
            2,
            "--sequence",
        ),
        (
            "a[][2] = {{1, 0x67}};\nb[][2] = {{1, 0x32}};",
            2,
            "--sequence",
        ),
        (
            "adc_put(1, 0x32);\ndac_put(2, 0x10);",
            2,
            "which is the TVP7002",
        ),
        (
            "regmap_write(a, 1, 0x32);\nregmap_write(b, 2, 0x10);",
            2,
            "which is the TVP7002",
        ),
        ("put(0x5c, 1, 0x32);\nput(0x5d, 1, 0x67);", 2, "--address"),
        ("put(1, 0x32);\nput(3, 0x38, 0x18);", 2, "cannot be told"),
        ("put(0x5c, 1, 0x32, 1);", 1, "cannot be told"),
        (
            "tvp_write(1, 0x32);\ntvp_update_bits(3, 0x38, 0x18);",
            2,
            "cannot be told",
        ),
        (
            "u8 b[] = {1, 2};\ni2c_write_blocking(i2c0, 0x5c, b, n, 0);",
            2,
            "length",
        ),
        ("put(0x20, 1, 0x32);", 0, "address 0x20"),
        ("tvp_set_gain(1, 20);", 0, "tvp_set_gain"),
    ]);
}

#[test]
fn the_sequence_flag_takes_every_write_in_order() {
    let options = Options {
        sequence: true,
        ..options()
    };
    for text in [
        "01=67\n01=32",
        "void a() { put(1, 0x67); }\nvoid b() { if (x) put(1, 0x32); }",
    ] {
        let dump = registers::read(text.as_bytes(), &options).unwrap().dump;
        assert_eq!(Vec::from_iter(dump.iter()), [(1, 0x32)], "{text}");
    }
}

#[test]
fn nesting_and_recursion_are_bounded() {
    let calls: String = (0..9)
        .map(|n| {
            format!(
                "void f{n}() {{ {} }}\n",
                format!("f{}();", n + 1).repeat(40)
            )
        })
        .collect();
    assert_refused(&[(&calls, 1, "too much")]);
    for opener in [
        "(",
        "{",
        "if (a) ",
        "-",
        "#define A A A\nA ",
        "f() { f; }; f\n",
    ] {
        let text = opener.repeat(3000) + "\n01=32";
        let outcome = super::read_bytes(text.as_bytes());
        assert!(
            outcome.is_err() || outcome == Ok(vec![(1, 0x32)]),
            "{opener}"
        );
    }
}
