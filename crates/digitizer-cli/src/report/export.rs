//! A plan's writes, for use outside Rust. None of a user's own text goes into them.

use crate::device::wire::Transfer;
use clap::ValueEnum;

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum Export {
    /// A shell script of one i2cset a register
    I2cset,
    /// A shell script of one i2ctransfer a burst
    I2ctransfer,
    /// A C table of address and value
    C,
    /// A file of 16-bit words for Verilog's $readmemh
    Readmemh,
}

#[derive(Debug)]
pub struct Listing<'a> {
    pub chip: &'static str,
    pub address: u8,
    /// What the writes do, on one line.
    pub title: String,
    pub writes: &'a [Transfer],
}

impl Listing<'_> {
    /// Each write as address and value, in order.
    fn pairs(&self) -> impl Iterator<Item = (u8, u8)> {
        self.writes
            .iter()
            .filter_map(|transfer| transfer.write.split_first())
            .flat_map(|(first, data)| (*first..=u8::MAX).zip(data.iter().copied()))
    }

    fn script(&self, commands: impl Iterator<Item = String>) -> Vec<String> {
        let head = [
            "#!/bin/sh".into(),
            format!("# {}", self.title),
            "set -eu".into(),
            r#"bus=${1:?"give the I2C bus's number, such as 1"}"#.into(),
        ];
        head.into_iter().chain(commands).collect()
    }

    pub fn render(&self, format: Export) -> Vec<String> {
        let (address, count) = (self.address, self.pairs().count());
        match format {
            Export::I2cset => self.script(self.pairs().map(|(register, value)| {
                format!(r#"i2cset -y "$bus" {address:#04x} {register:#04x} {value:#04x}"#)
            })),
            Export::I2ctransfer => self.script(self.writes.iter().map(|transfer| {
                let bytes: Vec<String> = transfer
                    .write
                    .iter()
                    .map(|byte| format!("{byte:#04x}"))
                    .collect();
                format!(
                    r#"i2ctransfer -y "$bus" w{}@{address:#04x} {}"#,
                    bytes.len(),
                    bytes.join(" ")
                )
            })),
            Export::C => {
                let (lower, upper) = (self.chip.to_lowercase(), self.chip);
                let mut lines = vec![
                    format!(
                        "/* {} Write each {{register, value}}, in order. */",
                        self.title
                    ),
                    "#include <stdint.h>".into(),
                    String::new(),
                    format!("#define {upper}_ADDRESS {address:#04x} /* 7-bit */"),
                    format!("#define {upper}_SETUP_COUNT {count}"),
                    String::new(),
                    format!("static const uint8_t {lower}_setup[][2] = {{"),
                ];
                lines
                    .extend(self.pairs().map(|(register, value)| {
                        format!("    {{{register:#04x}, {value:#04x}}},")
                    }));
                if count == 0 {
                    lines.push("    {0xff, 0xff}, /* C has no empty array. */".into());
                }
                lines.push("};".into());
                lines
            }
            Export::Readmemh => {
                let head = [
                    format!("// {}", self.title),
                    format!(
                        "// {count} words of register and value. Write each, in order, to 7-bit address {address:02x}."
                    ),
                ];
                head.into_iter()
                    .chain(
                        self.pairs()
                            .map(|(register, value)| format!("{register:02x}{value:02x}")),
                    )
                    .collect()
            }
        }
    }
}
