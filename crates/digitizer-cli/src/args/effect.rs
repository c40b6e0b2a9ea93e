//! Which flags matter to which command.
//!
//! Every command that reaches a chip takes all the board's flags, so that a script can pass one
//! set to each. Those that a command has no use for are left out of its help, and get a warning.

use crate::board::setup::ChipName;
use clap::ArgMatches;
use clap::parser::ValueSource;

/// The commands that take the chip as it is.
const AS_IT_IS: &[&str] = &["dump", "get", "set", "load", "status"];
/// The flags that only a driver uses.
const FOR_THE_DRIVER: &[&str] = &["output", "code_range", "oversample", "crystal"];
/// The flags that also tell a simulator where its source is.
const FOR_THE_SOURCE: &[&str] = &["signal", "port", "input"];
/// The flags that a TVP5010 refuses.
const NOT_FOR_A_TVP5010: &[&str] = &["signal", "refclk", "oversample", "port"];

pub fn is_hidden(command: &str, flag: &str) -> bool {
    match (command, flag) {
        ("microcode", _) => {
            NOT_FOR_A_TVP5010.contains(&flag)
                || ["crystal", "split_reads", "single_register"].contains(&flag)
        }
        ("status", "refclk" | "crystal") => false,
        _ => {
            AS_IT_IS.contains(&command)
                && [FOR_THE_DRIVER, FOR_THE_SOURCE, &["refclk"]]
                    .concat()
                    .contains(&flag)
        }
    }
}

/// Whether the user typed a flag. The command need not have it.
pub fn is_given(flags: &ArgMatches, flag: &str) -> bool {
    flags.ids().any(|id| id == flag) && flags.value_source(flag) == Some(ValueSource::CommandLine)
}

/// Why a flag has no effect, if it has none.
fn reason(command: &str, flags: &ArgMatches, flag: &str) -> Option<String> {
    let given = |flag| is_given(flags, flag);
    let decoder = matches!(flags.try_get_one("chip"), Ok(Some(ChipName::Tvp5010)));
    Some(match flag {
        "split_reads" | "single_register" if decoder => {
            "on a TVP5010, whose transfers are always so".into()
        }
        "catalogue" if decoder => "on a TVP5010, which finds the standard by itself".into(),
        "catalogue" | "prefer" | "veto" if given("mode") || given("modeline") => {
            "when the mode is given".into()
        }
        "force" if given("sim") && command != "load" && !given("load") => "on a simulator".into(),
        "decimal" | "sequence" if ["bringup", "watch"].contains(&command) && !given("load") => {
            "without --load".into()
        }
        "crystal" if ["plan", "microcode"].contains(&command) => {
            format!("on {command}, since no register holds it")
        }
        _ if !AS_IT_IS.contains(&command)
            || !is_hidden(command, flag)
            || given("after_bringup") =>
        {
            return None;
        }
        _ if given("sim") && !FOR_THE_DRIVER.contains(&flag) => return None,
        _ => format!("on {command}, which takes the chip as it is"),
    })
}

pub fn warnings(command: &str, flags: &ArgMatches) -> Vec<String> {
    let given = flags
        .ids()
        .map(|id| id.as_str())
        .filter(|flag| is_given(flags, flag));
    let idle =
        given.filter_map(|flag| Some((flag.replace('_', "-"), reason(command, flags, flag)?)));
    idle.map(|(flag, reason)| format!("--{flag} has no effect {reason}"))
        .collect()
}
