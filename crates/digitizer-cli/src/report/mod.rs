//! Printing: results to standard output, messages to standard error, colour only on a terminal.

pub mod candidate;
pub mod diagram;
pub mod export;

use crate::failure::{Failure, Result};
use crate::names::lookup::register_name;
use anstyle::{AnsiColor, Style};
use clap::ValueEnum;
use digitizer_regs::names::{FieldInfo, RegisterInfo, Value};
use digitizer_timing::Measurement;
use heck::ToSnakeCase;
use serde_json::{Value as Json, json};
use std::cell::Cell;
use std::io::{ErrorKind, Write};

pub const BOLD: Style = Style::new().bold();
pub const WARN: Style = AnsiColor::Yellow.on_default();
const ERROR: Style = AnsiColor::Red.on_default().bold();

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum Format {
    Text,
    Json,
}

#[derive(Debug)]
pub struct Console {
    format: Format,
    /// A result has been printed, and a second document would spoil it.
    finished: Cell<bool>,
}

impl Console {
    pub fn new(format: Format) -> Self {
        Self {
            format,
            finished: Cell::new(false),
        }
    }

    /// Prints a result in the format that was asked for.
    pub fn print(&self, lines: &[String], json: &Json) -> Result {
        self.finished.set(true);
        self.print_event(lines, json)
    }

    /// Prints one of a stream of results.
    pub fn print_event(&self, lines: &[String], json: &Json) -> Result {
        let mut out = anstream::stdout().lock();
        let written = match self.format {
            Format::Text => lines
                .iter()
                .try_for_each(|line| writeln!(out, "{}", line.trim_end())),
            Format::Json => writeln!(out, "{json}"),
        };
        written
            .and_then(|()| out.flush())
            .map_err(|error| match error.kind() {
                ErrorKind::BrokenPipe => Failure::ClosedPipe,
                _ => Failure::Usage(format!("cannot write the output: {error}")),
            })
    }

    pub fn note(&self, message: &str) {
        // With standard error gone there is nobody left to tell.
        writeln!(anstream::stderr(), "{WARN}note:{WARN:#} {message}").ok();
    }

    pub fn warn(&self, message: &str) {
        writeln!(anstream::stderr(), "{WARN}warning:{WARN:#} {message}").ok();
    }

    pub fn error(&self, failure: &Failure) {
        writeln!(
            anstream::stderr(),
            "{ERROR}error:{ERROR:#} {}",
            failure.message()
        )
        .ok();
        self.error_json(failure);
    }

    /// Gives a script that asked for JSON the failure as well.
    pub fn error_json(&self, failure: &Failure) {
        if !self.finished.get() {
            let json = json!({"error": failure.message(), "exit_code": failure.exit_code()});
            self.print(&[], &json).ok();
        }
    }
}

pub fn heading(text: &str) -> [String; 2] {
    [String::new(), format!("{BOLD}{text}{BOLD:#}")]
}

pub fn megahertz(hz: impl Into<f64>) -> String {
    let text = format!("{:.3}", hz.into() / 1e6);
    format!("{} MHz", text.trim_end_matches('0').trim_end_matches('.'))
}

pub fn signal_text(measured: &Measurement) -> String {
    let mut text = measured.to_string();
    if let Some(hz) = measured.line_rate_hz() {
        let fields = f64::from(hz) / f64::from(measured.lines())
            * if measured.is_interlaced() { 2.0 } else { 1.0 };
        text += &format!(
            " (±{:.1} %), {fields:.1} Hz",
            f64::from(measured.line_rate_permille()) / 10.0
        );
    }
    if let Some((h, v)) = measured.polarities() {
        let sign = |positive| if positive { '+' } else { '-' };
        text += &format!(
            ", {}hsync {}vsync",
            sign(h.is_positive()),
            sign(v.is_positive())
        );
    }
    text
}

pub fn signal_json(measured: Option<&Measurement>) -> Json {
    json!(measured.map(|measured| json!({
        "lines": measured.lines(),
        "interlaced": measured.is_interlaced(),
        "line_rate_hz": measured.line_rate_hz(),
    })))
}

pub fn field_text(field: &FieldInfo, byte: u8) -> String {
    match field.value(byte) {
        Value::Named(name) => name.to_snake_case(),
        value => value.to_string(),
    }
}

pub fn field_json(field: &FieldInfo, byte: u8) -> Json {
    match field.value(byte) {
        Value::Flag(flag) => json!(flag),
        Value::Number(number) => json!(number),
        Value::Reserved(code) => json!(code),
        _ => json!(field_text(field, byte)),
    }
}

fn differs_from_reset(register: &RegisterInfo, byte: u8) -> bool {
    register.spec().access().is_setting() && byte != register.spec().reset()
}

/// One line. A `*` marks a setting that differs from its reset value.
pub fn register_text(register: &RegisterInfo, byte: u8) -> String {
    let spec = register.spec();
    let fields: Vec<String> = register
        .fields()
        .map(|field| format!("{}={}", field.name(), field_text(&field, byte)))
        .collect();
    let reset = if differs_from_reset(register, byte) {
        format!("* reset {:02X}h", spec.reset())
    } else {
        String::new()
    };
    format!(
        "  {:02X}h {:<24} {byte:02X}h {reset:<11}  {}",
        spec.address(),
        register_name(register),
        fields.join(" ")
    )
}

pub fn register_json(register: &RegisterInfo, byte: u8) -> Json {
    let fields: serde_json::Map<String, Json> = register
        .fields()
        .map(|field| (field.name().into(), field_json(&field, byte)))
        .collect();
    let spec = register.spec();
    json!({
        "address": spec.address(),
        "name": register_name(register),
        "value": byte,
        "fields": fields,
        "reset": spec.access().is_setting().then_some(spec.reset()),
        "changed": differs_from_reset(register, byte),
    })
}
