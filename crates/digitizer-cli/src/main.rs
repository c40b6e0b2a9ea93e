#![doc = include_str!("../README.md")]

mod args;
mod board;
mod chips;
mod commands;
mod device;
mod diagnosis;
mod failure;
mod formats;
mod names;
mod report;

use args::Command;
use failure::Failure;
use report::Console;
use std::process::ExitCode;

fn main() -> ExitCode {
    let (cli, warnings) = match args::parse::from_process() {
        Ok(parsed) => parsed,
        Err(error) => {
            if error.use_stderr() {
                let text = error.to_string();
                let message = text
                    .split("\n\n")
                    .next()
                    .unwrap_or_default()
                    .trim_start_matches("error: ");
                Console::new(args::parse::requested_format()).error_json(&failure::usage(message));
            }
            error.exit()
        }
    };
    let console = Console::new(cli.format);
    warnings.iter().for_each(|warning| console.warn(warning));
    let outcome = match &cli.command {
        Command::Modes(args) => commands::modes::run(args, &console),
        Command::Plan(args) => commands::plan::run(args, &console),
        Command::Bringup(args) => commands::bringup::run(args, &console),
        Command::Watch(args) => commands::watch::run(args, &console),
        Command::Status(args) => commands::status::run(args, &console),
        Command::Identify(args) => commands::identify::run(args, &console),
        Command::Analyse(args) => commands::analyse::run(args, &console),
        Command::Load(args) => commands::load::run(args, &console),
        Command::Diff(args) => commands::diff::run(args, &console),
        Command::Completions(args) => commands::completions::run(args, &console),
        Command::Dump(args) => commands::registers::dump(args, &console),
        Command::Get(args) => commands::registers::get(args, &console),
        Command::Set(args) => commands::set::run(args, &console),
        Command::Decode(args) => commands::decode::run(args, &console),
        Command::Microcode(args) => commands::microcode::run(args, &console),
    };
    match outcome {
        Ok(()) | Err(Failure::ClosedPipe) => ExitCode::SUCCESS,
        Err(failure) => {
            console.error(&failure);
            ExitCode::from(failure.exit_code())
        }
    }
}
