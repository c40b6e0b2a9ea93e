//! `xrandr --verbose`: a line with the name, the clock and the flags, then an `h:` and a `v:` line.

use super::{Mode, number};
use crate::formats::text::Line;
use digitizer_timing::Timing;

pub fn read(lines: &[Line<'_>]) -> Vec<Mode> {
    let lines: Vec<&Line<'_>> = lines.iter().filter(|line| !line.lower.is_empty()).collect();
    let mut modes = Vec::new();
    for (index, line) in lines.iter().enumerate() {
        let words: Vec<&str> = line.lower.split_whitespace().collect();
        let Some(at) = words.iter().position(|word| word.ends_with("mhz")) else {
            continue;
        };
        // Text that was pasted into one line has its axes after the flags.
        let later = lines[index + 1..].iter().take(2);
        let all: Vec<&str> = words[at + 1..]
            .iter()
            .copied()
            .chain(later.flat_map(|line| line.lower.split_whitespace()))
            .collect();
        let flags = all.iter().take(words.len() - at - 1);
        let flags: Vec<&str> = flags.copied().take_while(|word| *word != "h:").collect();
        let id = words[..at].last().filter(|word| word.starts_with("(0x"));
        let axes = &all[flags.len()..];
        if id.is_none() && !axes.starts_with(&["h:", "width"]) {
            continue;
        }
        let mut mode = Mode::new(line.number, timing(words[at], &flags, axes));
        mode.current = flags.contains(&"*current");
        let names = words[..at].iter().map(|word| word.trim_matches(['(', ')']));
        mode.names = names.map(String::from).collect();
        modes.push(mode);
    }
    // Without --verbose, the modes in use have no timings, and only the spare ones are listed whole.
    let is_in_use = |line: &&&Line<'_>| {
        let is_starred = |word: &str| {
            word.contains('*') && word.trim_end_matches(['*', '+']).parse::<f64>().is_ok()
        };
        line.lower.split_whitespace().any(is_starred)
            || line.lower.contains(" connected ") && line.lower.contains('+')
    };
    if !modes.is_empty()
        && modes
            .iter()
            .all(|mode| !mode.current && mode.timing == modes[0].timing)
        && let Some(line) = lines.iter().find(is_in_use)
    {
        let why = "the mode in use has no timing here. Give all that xrandr --verbose prints, or pick another mode with FILE#NAME";
        modes.push(Mode {
            current: true,
            ..Mode::new(line.number, Err(why.into()))
        });
    }
    modes
}

/// An axis's four positions, as a modeline has them.
fn positions(words: &[&str], label: &str, size: &str) -> Result<String, String> {
    let mut words = words
        .iter()
        .copied()
        .skip_while(|word| *word != label)
        .skip(1);
    let mut text = String::new();
    for name in [size, "start", "end", "total"] {
        let value = words
            .next()
            .filter(|word| *word == name)
            .and_then(|_| words.next());
        text += &format!(
            " {}",
            number(value, &format!("this mode's \"{label} {name}\""))?
        );
    }
    Ok(text)
}

fn timing(clock: &str, flags: &[&str], axes: &[&str]) -> Result<Timing, String> {
    let (h, v) = (
        positions(axes, "h:", "width")?,
        positions(axes, "v:", "height")?,
    );
    let is_mark = |flag: &&str| ["*current", "+preferred"].contains(flag);
    let flags: Vec<&str> = flags
        .iter()
        .copied()
        .filter(|flag| !is_mark(flag))
        .collect();
    let clock = clock.trim_end_matches("mhz");
    let modeline = format!("\"\" {clock}{h}{v} {}", flags.join(" "));
    modeline
        .parse::<Timing>()
        .map_err(|error| error.to_string())
}
