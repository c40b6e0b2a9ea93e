//! What the readers of sequences find, and the registers that it leaves in the chip.

use super::{Dump, Options, ParseError};
use digitizer_regs::Access;
use std::collections::{BTreeMap, BTreeSet};

/// The device that a step is for.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Target {
    /// The file does not say.
    #[default]
    Unnamed,
    /// Its 7-bit address, or the 8-bit form of it.
    Address(u8),
    /// It is known only by a name: a function and its handle, or a variable.
    Name(String),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Action {
    /// A register, and the values from it on. With no values it only moves the chip's pointer.
    Write(Vec<u8>),
    /// A write that changes only the bits of a mask.
    Masked { register: u8, value: u8, mask: u8 },
    /// What the chip gave, from its pointer on.
    Read(Vec<u8>),
    /// A register's value in a dump.
    Listed { register: u8, value: u8 },
    /// Something that may write, and why it cannot be read.
    Unclear(String),
}

#[derive(Clone, Debug)]
pub struct Step {
    pub line: usize,
    pub target: Target,
    pub action: Action,
    /// Which bus it is on, where the form has several.
    pub bus: String,
    /// Which function, table or dataset it is in. The file does not say which of these run.
    pub part: usize,
    /// It runs only under a condition.
    pub conditional: bool,
}

impl Step {
    pub fn new(line: usize, target: Target, action: Action) -> Self {
        Self {
            line,
            target,
            action,
            bus: String::new(),
            part: 0,
            conditional: false,
        }
    }

    pub fn unclear(line: usize, target: Target, why: impl ToString) -> Self {
        Self::new(line, target, Action::Unclear(why.to_string()))
    }

    fn refusal(&self, message: impl ToString) -> ParseError {
        ParseError::at(self.line, message)
    }
}

/// What one form finds in a file.
#[derive(Debug, Default)]
pub struct Traffic {
    /// In the order in which they happen.
    pub steps: Vec<Step>,
    /// The lines that are in this form, and so in no other.
    pub claimed: BTreeSet<usize>,
    pub notes: Notes,
}

impl Traffic {
    pub fn push(&mut self, line: usize, target: Target, action: Action) {
        self.claimed.insert(line);
        self.steps.push(Step::new(line, target, action));
    }
}

/// Remarks, each with the lines that it is about.
#[derive(Debug, Default)]
pub struct Notes(BTreeMap<String, BTreeSet<usize>>);

impl Notes {
    /// `text` goes on from "line 3".
    pub fn add(&mut self, line: usize, text: impl ToString) {
        self.0.entry(text.to_string()).or_default().insert(line);
    }

    pub fn extend(&mut self, other: Self) {
        self.0.extend(other.0);
    }

    pub fn sentences(&self) -> Vec<String> {
        let mut notes: Vec<_> = self.0.iter().collect();
        notes.sort_by_key(|(_, lines)| lines.first());
        let sentence = |(text, lines): (&String, &BTreeSet<usize>)| {
            let first = lines.first()?;
            Some(match lines.len() - 1 {
                0 => format!("line {first} {text}"),
                more => format!("line {first} (and {more} more) {text}"),
            })
        };
        notes.into_iter().filter_map(sentence).collect()
    }
}

/// Plays the chip's share of the steps, and gives the registers as they end up.
pub fn play(steps: &[Step], options: &Options, notes: &mut Notes) -> Result<Dump, ParseError> {
    let mut chip = Chip {
        options,
        notes,
        values: BTreeMap::new(),
        pointer: None,
    };
    for step in super::devices::select(steps, options, chip.notes)? {
        chip.take(step)?;
    }
    let values = chip.values.into_iter();
    Ok(Dump(
        values
            .map(|(register, (value, _))| (register, value))
            .collect(),
    ))
}

struct Chip<'a> {
    options: &'a Options,
    notes: &'a mut Notes,
    /// Each value, with the step that gave it.
    values: BTreeMap<u8, (u8, &'a Step)>,
    /// Where the next read starts, if that is certain.
    pointer: Option<u8>,
}

impl<'a> Chip<'a> {
    fn take(&mut self, step: &'a Step) -> Result<(), ParseError> {
        let pointer = self.pointer.take();
        match &step.action {
            Action::Unclear(why) => return Err(step.refusal(why)),
            Action::Listed { register, value } => self.learn(step, *register, *value)?,
            Action::Masked {
                register,
                value,
                mask,
            } => {
                let Some((old, _)) = self.values.get(register) else {
                    return Err(step.refusal(format!(
                        "this changes some bits of register {register:02X}h, and the file does not give the others"
                    )));
                };
                self.write(step, *register, old & !mask | value & mask)?;
            }
            Action::Write(bytes) => match bytes.as_slice() {
                [] => self.pointer = pointer,
                [register] => self.pointer = Some(*register),
                // Microcode goes to one such address, whose pointer does not move.
                [register, ..] if !self.options.is_register(*register) => self.no_setting(step),
                [first, values @ ..] => {
                    for (register, value) in burst(step, *first, values)? {
                        self.write(step, register, value)?;
                    }
                }
            },
            Action::Read(values) => match pointer {
                Some(first) if self.options.is_register(first) => {
                    for (register, value) in (first..=u8::MAX).zip(values) {
                        self.learn(step, register, *value)?;
                    }
                }
                _ => self
                    .notes
                    .add(step.line, "reads from no known register, and was left out"),
            },
        }
        Ok(())
    }

    fn access(&self, register: u8) -> Option<Access> {
        Some(self.options.map.find(register)?.spec().access())
    }

    fn no_setting(&mut self, step: &Step) {
        let chip = self.options.chip;
        let note = format!("writes where the {chip} has no setting, and that value was left out");
        self.notes.add(step.line, note);
    }

    fn write(&mut self, step: &'a Step, register: u8, value: u8) -> Result<(), ParseError> {
        if matches!(self.access(register), None | Some(Access::ReadOnly)) {
            self.no_setting(step);
            return Ok(());
        }
        if step.conditional && !self.options.sequence {
            return Err(step.refusal(
                "this write runs only under a condition. Keep the lines that run, or give --sequence to take every write in order",
            ));
        }
        self.store(step, register, value, |earlier| earlier.part != step.part)
    }

    /// Takes a value that the chip gave. A write says more of the firmware, so it stands.
    fn learn(&mut self, step: &'a Step, register: u8, value: u8) -> Result<(), ParseError> {
        let is_write =
            |step: &Step| matches!(step.action, Action::Write(_) | Action::Masked { .. });
        let is_listed = |step: &Step| matches!(step.action, Action::Listed { .. });
        let written = self
            .values
            .get(&register)
            .is_some_and(|(_, earlier)| is_write(earlier));
        if !is_listed(step) && (written || self.access(register) == Some(Access::WriteOnly)) {
            return Ok(());
        }
        self.store(step, register, value, |earlier| {
            is_listed(earlier) && is_listed(step)
        })
    }

    /// Refuses a second value if the file does not settle which of the two stands.
    fn store(
        &mut self,
        step: &'a Step,
        register: u8,
        value: u8,
        is_rival: impl Fn(&Step) -> bool,
    ) -> Result<(), ParseError> {
        match self.values.insert(register, (value, step)) {
            Some((old, earlier)) if old != value && is_rival(earlier) && !self.options.sequence => {
                Err(ParseError::twice(
                    register,
                    (value, step.line),
                    (old, earlier.line),
                ))
            }
            _ => Ok(()),
        }
    }
}

fn burst(step: &Step, first: u8, values: &[u8]) -> Result<Vec<(u8, u8)>, ParseError> {
    if usize::from(first) + values.len() > 256 {
        return Err(step.refusal("these values run past register FFh"));
    }
    Ok((first..=u8::MAX).zip(values.iter().copied()).collect())
}
