//! `pico-bridge CHIP ELF`: one simulated chip, and a decoder for the program's log.
//!
//! Each request is a line that starts with the emulator's time in microseconds, and gets one line back.

use digitizer_sim::regs::{thc7984, tvp700x, tvp5010};
use digitizer_sim::{
    Composite, Model, Sim, Source, SyncType, Thc7984, Timing, Tvp5010, Tvp7002, Tvp70025i, modes,
};
use embedded_hal::delay::DelayNs;
use embedded_hal::digital::{InputPin, OutputPin};
use embedded_hal::i2c::I2c;

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

fn from_hex(text: &str) -> Result<Vec<u8>> {
    let pairs = text.as_bytes().chunks(2);
    pairs
        .map(|pair| Ok(u8::from_str_radix(str::from_utf8(pair)?, 16)?))
        .collect()
}

fn to_hex(bytes: impl Iterator<Item = u8>) -> String {
    bytes.map(|byte| format!("{byte:02x}")).collect()
}

/// A mode's name, or a modeline.
fn source(sync: &str, words: &[&str]) -> Result<Source> {
    let text = words.join(" ");
    let timing = modes::find(&text).map_or_else(|| text.parse::<Timing>(), Ok);
    let timing =
        timing.map_err(|error| format!("'{text}' is no mode's name, and no modeline: {error}"))?;
    let sync = match sync {
        "green" => SyncType::OnGreen,
        "composite" => SyncType::Composite,
        _ => SyncType::Separate,
    };
    Ok(Source::new(timing, sync))
}

/// Answers the requests that every chip has, and leaves the others to `own`.
fn serve<M: Model>(sim: &Sim<M>, elf: &str, own: impl Fn(&[&str]) -> Result<String>) -> Result<()> {
    let table =
        defmt_decoder::Table::parse(&std::fs::read(elf)?)?.ok_or("the program has no log")?;
    let (mut log, mut then) = (table.new_stream_decoder(), 0);
    for request in std::io::stdin().lines() {
        let request = request?;
        let words: Vec<&str> = request.split(' ').collect();
        let now: u64 = words[0].parse()?;
        sim.delay()
            .delay_us((now - std::mem::replace(&mut then, now)).try_into()?);
        let (mut reply, mut byte) = (String::new(), [0]);
        // The simulator takes whole transfers, so the emulator has acknowledged each already.
        match words[1..] {
            ["write", address, bytes] => _ = sim.bus().write(address.parse()?, &from_hex(bytes)?),
            ["read", address, register] => {
                _ = match register.parse() {
                    Ok(register) => sim
                        .bus()
                        .write_read(address.parse()?, &[register], &mut byte),
                    Err(_) => sim.bus().read(address.parse()?, &mut byte),
                };
                reply = byte[0].to_string();
            }
            ["reset", level] => sim.reset_pin().set_state((level == "1").into())?,
            ["cycle"] => sim.power_cycle(),
            ["registers"] => reply = to_hex((0..0x60).map(|address| sim.register(address))),
            ["violations"] => reply = sim.violations().map(|it| format!("{it:?}")).collect(),
            ["log", bytes] => {
                log.received(&from_hex(bytes)?);
                while let Ok(frame) = log.decode() {
                    reply += &format!("{}\t", frame.display_message());
                }
            }
            _ => reply = own(&words[1..])?,
        }
        println!("{reply}");
    }
    Ok(())
}

/// What the chips that sample their source share.
macro_rules! sampler {
    ($sim:ident, $port:expr, $request:ident) => {
        match $request {
            ["plug", _, "none"] => Ok($sim.detach($port)).map(|()| String::new()),
            ["plug", sync, mode @ ..] => {
                Ok($sim.attach($port, source(sync, mode)?)).map(|()| String::new())
            }
            // The top eight bits of green, from HSOUT's edge on.
            ["line", y] => {
                let (Ok(video), mut buffer) = ($sim.video(), [[0; 3]; 4096]) else {
                    return Ok(String::new());
                };
                let line = video.line(y.parse()?, &mut buffer);
                line.rotate_left(video.hsout().rem_euclid(line.len().max(1) as i32) as usize);
                Ok(to_hex(line.iter().map(|pixel| (pixel[1] >> 2) as u8)))
            }
            _ => Err(format!("{:?} is no request", $request).into()),
        }
    };
}

fn main() -> Result<()> {
    let [_, chip, elf] = &std::env::args().collect::<Vec<_>>()[..] else {
        return Err("give a chip and a program".into());
    };
    match chip.as_str() {
        "tvp7002" => {
            let sim = Tvp7002::new();
            serve(&sim, elf, |request| {
                sampler!(sim, tvp700x::Port::One, request)
            })
        }
        "tvp70025i" => {
            let sim = Tvp70025i::new();
            serve(&sim, elf, |request| {
                sampler!(sim, tvp700x::Port::One, request)
            })
        }
        "thc7984" => {
            let sim = Thc7984::new();
            serve(&sim, elf, |request| match request {
                ["irq"] => Ok(u8::from(sim.irq_pin().is_high()?).to_string()),
                _ => sampler!(sim, thc7984::Port::Zero, request),
            })
        }
        _ => {
            let (sim, converter, side) =
                (Tvp5010::new(), tvp5010::Converter::One, tvp5010::Side::A);
            sim.set_needs_microcode(true);
            serve(&sim, elf, |request| {
                match request {
                    ["plug", _, "ntsc"] => sim.attach(converter, side, Composite::NTSC),
                    ["plug", _, "pal"] => sim.attach(converter, side, Composite::PAL),
                    ["plug", _, "none"] => sim.detach(converter, side),
                    _ => return Err("a TVP5010's source is ntsc, pal or none".into()),
                }
                Ok(String::new())
            })
        }
    }
}
