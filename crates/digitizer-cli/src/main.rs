#![doc = include_str!("../README.md")]

mod args;
mod candidate;
mod chips;
mod commands;
mod diagram;
mod dump;
mod export;
mod failure;
mod files;
#[cfg(target_os = "linux")]
mod linux;
mod lookup;
mod part;
mod report;
mod setup;
mod text;
mod timings;
mod wire;

use args::{Cli, Command};
use clap::Parser;
use failure::Failure;
use report::Console;
use std::process::ExitCode;

fn main() -> ExitCode {
    let cli = Cli::parse();
    let console = Console::new(cli.format);
    let outcome = match &cli.command {
        Command::Modes(args) => commands::modes::run(args, &console),
        Command::Plan(args) => commands::plan::run(args, &console),
        Command::Bringup(args) => commands::bringup::run(args, &console),
        Command::Watch(args) => commands::watch::run(args, &console),
        Command::Dump(args) => commands::registers::dump(args, &console),
        Command::Get(args) => commands::registers::get(args, &console),
        Command::Set(args) => commands::set::run(args, &console),
        Command::Decode(args) => commands::decode::run(args, &console),
        Command::Microcode(args) => commands::microcode::run(args, &console),
    };
    let (code, message) = match outcome {
        Ok(()) | Err(Failure::ClosedPipe) => return ExitCode::SUCCESS,
        Err(Failure::Device(message)) => (1, message),
        Err(Failure::Usage(message)) => (2, message),
    };
    console.error(&message);
    ExitCode::from(code)
}
