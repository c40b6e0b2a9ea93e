//! From the bytes that a logic analyser saw to transfers.

use super::traffic::{Action, Step, Target, Traffic};

#[derive(Debug)]
struct Transfer {
    line: usize,
    address: u8,
    is_read: bool,
    bytes: Vec<u8>,
    /// The device has refused its address or a byte, so it takes no more.
    refused: bool,
}

/// Ends a capture. If one of its addresses is in the 8-bit form, then all of them are.
pub fn finish<'a>(buses: impl IntoIterator<Item = &'a mut Bus>, mut out: Traffic) -> Traffic {
    buses.into_iter().for_each(|bus| bus.stop(&mut out));
    let is_8_bit = out
        .steps
        .iter()
        .any(|step| matches!(step.target, Target::Address(0x80..)));
    for step in out.steps.iter_mut().filter(|_| is_8_bit) {
        if let Target::Address(address) = &mut step.target {
            *address >>= 1;
        }
    }
    out
}

/// One bus, and the transfer that is under way on it.
#[derive(Debug, Default)]
pub struct Bus {
    name: String,
    open: Option<Transfer>,
}

impl Bus {
    pub fn named(name: &str) -> Self {
        Self {
            name: name.into(),
            open: None,
        }
    }

    /// The device of the transfer that is under way.
    pub fn target(&self) -> Target {
        self.open
            .as_ref()
            .map_or(Target::Unnamed, |open| Target::Address(open.address))
    }

    pub fn address(&mut self, line: usize, address: u8, is_read: bool, out: &mut Traffic) {
        self.stop(out);
        self.open = Some(Transfer {
            line,
            address,
            is_read,
            bytes: Vec::new(),
            refused: false,
        });
    }

    /// A data byte, with its direction if the form gives one.
    pub fn data(&mut self, line: usize, byte: u8, is_read: Option<bool>, out: &mut Traffic) {
        match &mut self.open {
            Some(open) if is_read.is_none_or(|is_read| is_read == open.is_read) => {
                open.bytes.extend((!open.refused).then_some(byte));
            }
            _ => {
                let why = "this byte has no address before it. Export the addresses too, from a transfer's start";
                out.steps.push(Step::unclear(line, Target::Unnamed, why));
            }
        }
    }

    /// The last byte got no acknowledge.
    pub fn nack(&mut self, line: usize, out: &mut Traffic) {
        let Some(open) = self.open.as_mut().filter(|open| !open.refused) else {
            return;
        };
        // That is how a master ends every read.
        if open.is_read && !open.bytes.is_empty() {
            return;
        }
        open.refused = true;
        open.bytes.pop();
        out.notes
            .add(line, "has no acknowledge, so what was refused is left out");
    }

    pub fn stop(&mut self, out: &mut Traffic) {
        let Some(open) = self.open.take().filter(|open| !open.bytes.is_empty()) else {
            return;
        };
        let action = if open.is_read {
            Action::Read(open.bytes)
        } else {
            Action::Write(open.bytes)
        };
        let step = Step::new(open.line, Target::Address(open.address), action);
        out.steps.push(Step {
            bus: self.name.clone(),
            ..step
        });
    }
}
