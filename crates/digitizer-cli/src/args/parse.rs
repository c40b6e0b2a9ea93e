//! From the process's arguments and environment to a [`Cli`].

use super::{Cli, effect};
use crate::report::Format;
use clap::error::ErrorKind;
use clap::{Command, CommandFactory, FromArgMatches};

const ENVIRONMENT: [(&str, &str); 2] = [("chip", "DIGITIZER_CHIP"), ("bus", "DIGITIZER_BUS")];

/// The command line, with each command's idle flags hidden.
pub fn command() -> Command {
    Cli::command().mut_subcommands(|command| {
        let name = command.get_name().to_owned();
        command.mut_args(|arg| {
            let id = arg.get_id().as_str();
            let hidden = effect::is_hidden(&name, id);
            match ENVIRONMENT.into_iter().find(|(known, _)| *known == id) {
                // An empty variable counts as none.
                Some((_, variable))
                    if std::env::var_os(variable).is_none_or(|value| !value.is_empty()) =>
                {
                    arg.env(variable)
                }
                _ if hidden => arg.hide(true),
                _ => arg,
            }
        })
    })
}

/// The command, and a warning for each flag that has no effect on it.
pub fn from_process() -> Result<(Cli, Vec<String>), clap::Error> {
    let mut command = command();
    let matches = command.try_get_matches_from_mut(std::env::args_os())?;
    let mut warnings = Vec::new();
    if let Some((name, flags)) = matches.subcommand() {
        if effect::is_given(flags, "sim") && effect::is_given(flags, "bus") {
            return Err(command.error(
                ErrorKind::ArgumentConflict,
                "--sim cannot be used with --bus",
            ));
        }
        warnings = effect::warnings(name, flags);
    }
    Ok((Cli::from_arg_matches(&matches)?, warnings))
}

/// The format that a command line asks for, even if the rest of it is wrong.
pub fn requested_format() -> Format {
    let words: Vec<String> = std::env::args_os()
        .map(|word| word.to_string_lossy().to_lowercase())
        .collect();
    let apart = words.windows(2).any(|pair| pair == ["--format", "json"]);
    if apart || words.iter().any(|word| word == "--format=json") {
        Format::Json
    } else {
        Format::Text
    }
}
