//! What the readers of sequences find, and what they leave out.

use super::ParseError;
use crate::formats::text::clipped;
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
    /// A write in a program whose values the file does not decide, and why. It reaches up to `count`
    /// registers from `first`, or any register if that is not known either.
    Unread {
        first: Option<u8>,
        count: usize,
        why: String,
    },
    /// Something that the form does not allow, and what is wrong with it.
    Unclear(String),
}

impl Action {
    /// A write of one register that cannot be read.
    pub fn unread(first: Option<u8>, why: impl ToString) -> Self {
        Self::Unread {
            first,
            count: 1,
            why: why.to_string(),
        }
    }

    /// The first register that it writes if that is known, and how many it writes.
    pub fn reach(&self) -> (Option<u8>, usize) {
        match self {
            Self::Write(bytes) => (bytes.first().copied(), bytes.len().saturating_sub(1)),
            Self::Masked { register, .. } => (Some(*register), 1),
            Self::Unread { first, count, .. } => (*first, *count),
            _ => (None, 0),
        }
    }

    /// The same write, as one that cannot be read.
    pub fn doubted(&self, why: &str) -> Self {
        let (first, count) = self.reach();
        Self::Unread {
            first,
            count,
            why: why.into(),
        }
    }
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

    /// The register at which a write starts.
    pub fn register(&self) -> Option<u8> {
        self.action.reach().0
    }

    pub fn refusal(&self, message: impl ToString) -> ParseError {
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
    pub pieces: Pieces,
}

/// The tables, functions and datasets that `FILE#NAME` can pick, each with its number of registers.
#[derive(Debug, Default)]
pub struct Pieces(pub BTreeMap<String, usize>);

impl Pieces {
    pub fn add(&mut self, name: &str, steps: &[Step]) {
        if !self.0.contains_key(name) {
            let reaches = steps
                .iter()
                .filter(|step| matches!(step.action, Action::Write(_)))
                .map(|step| step.action.reach());
            let registers =
                reaches.filter_map(|(first, count)| Some((first?..=u8::MAX).take(count)));
            self.0.insert(
                name.into(),
                registers.flatten().collect::<BTreeSet<u8>>().len(),
            );
        }
    }

    /// Those that set a register, as a list for a message.
    pub fn list(&self) -> Option<String> {
        const MOST: usize = 60;
        let useful: Vec<_> = self.0.iter().filter(|(_, count)| **count > 0).collect();
        let entry = |(name, count): &(&String, &usize)| {
            format!(
                "{name} ({count} register{})",
                if **count == 1 { "" } else { "s" }
            )
        };
        let entries: Vec<String> = useful.iter().take(MOST).map(entry).collect();
        (!entries.is_empty())
            .then(|| entries.join(", ") + if useful.len() > MOST { " and more" } else { "" })
    }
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
        self.0
            .entry(clipped(&text.to_string()))
            .or_default()
            .insert(line);
    }

    pub fn extend(&mut self, other: Self) {
        self.0.extend(other.0);
    }

    pub fn sentences(&self) -> Vec<String> {
        const MOST_RUNS: usize = 500;
        let mut notes: Vec<_> = self.0.iter().collect();
        notes.sort_by_key(|(_, lines)| lines.first());
        let sentence = |(text, lines): (&String, &BTreeSet<usize>)| {
            let first = lines.first()?;
            let later = Vec::from_iter(lines.iter().skip(1));
            let runs = later.chunk_by(|a, b| **a + 1 == **b).map(|run| match run {
                [first, .., last] => format!("{first}-{last}"),
                _ => run[0].to_string(),
            });
            let mut runs: Vec<String> = runs.take(MOST_RUNS + 1).collect();
            runs.iter_mut()
                .skip(MOST_RUNS)
                .for_each(|last| *last = "more".into());
            Some(match runs.join(", ") {
                others if others.is_empty() => format!("line {first} {text}"),
                others => format!("line {first} (and {others}) {text}"),
            })
        };
        notes.into_iter().filter_map(sentence).collect()
    }
}
