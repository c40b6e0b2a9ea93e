//! `completions`.

use crate::args::{CompletionsArgs, parse};
use crate::failure::Result;
use crate::report::Console;
use serde_json::json;

pub fn run(args: &CompletionsArgs, console: &Console) -> Result {
    let mut script = Vec::new();
    clap_complete::generate(args.shell, &mut parse::command(), "digitizer", &mut script);
    let script = String::from_utf8_lossy(&script);
    console.print(&[script.to_string()], &json!({"script": script}))
}
