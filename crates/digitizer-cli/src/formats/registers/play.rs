//! From a file's steps to the registers that they leave in the chip.

use super::traffic::{Action, Notes, Step};
use super::{Dump, Options, ParseError, devices};
use digitizer_regs::Access;
use std::collections::BTreeMap;

const CONDITIONAL: &str = "this write runs only under a condition. Keep the lines that run, or give --sequence to take every write in order";

/// Plays the chip's share of the steps, and gives the registers as they end up.
pub fn play(steps: &[Step], options: &Options, notes: &mut Notes) -> Result<Dump, ParseError> {
    let mut chip = Chip {
        options,
        notes,
        accesses: std::array::from_fn(|register| {
            Some(options.map.find(register as u8)?.spec().access())
        }),
        values: BTreeMap::new(),
        unknown: BTreeMap::new(),
        pointer: None,
    };
    for (step, is_sure) in devices::select(steps, options, chip.notes)? {
        match step.action.reach() {
            _ if is_sure => chip.take(step)?,
            (_, 0) => {}
            _ => chip.leave_out(
                step,
                &format!(
                    "the file does not say whether this goes to the {}",
                    options.chip
                ),
            )?,
        }
    }
    let is_known = |register: &u8| {
        chip.unknown
            .values()
            .all(|part| !part[usize::from(*register)])
    };
    let known = chip
        .values
        .iter()
        .filter(|(register, _)| is_known(register));
    Ok(Dump(
        known
            .map(|(register, (value, _))| (*register, *value))
            .collect(),
    ))
}

struct Chip<'a> {
    options: &'a Options,
    notes: &'a mut Notes,
    accesses: [Option<Access>; 256],
    /// Each value, with the step that gave it.
    values: BTreeMap<u8, (u8, &'a Step)>,
    /// For each part, the registers that an unread write may have changed since the part last set them.
    unknown: BTreeMap<usize, [bool; 256]>,
    /// Where the next read starts, if that is certain.
    pointer: Option<u8>,
}

impl<'a> Chip<'a> {
    fn take(&mut self, step: &'a Step) -> Result<(), ParseError> {
        let pointer = self.pointer.take();
        match &step.action {
            Action::Unclear(why) => return Err(step.refusal(why)),
            Action::Unread { why, .. } => self.leave_out(step, why)?,
            Action::Listed { register, value } => self.learn(step, *register, *value)?,
            Action::Masked { .. } if step.conditional && !self.options.sequence => {
                self.leave_out(step, CONDITIONAL)?
            }
            Action::Masked {
                register,
                value,
                mask,
            } => {
                let Some(old) = self.certain(step, *register) else {
                    return self.leave_out(step, &format!(
                        "this changes some bits of register {register:02X}h, and the file does not give the others"
                    ));
                };
                self.write(step, *register, old & !mask | value & mask)?;
            }
            Action::Write(bytes) => match bytes.as_slice() {
                [] => self.pointer = pointer,
                [register] => self.pointer = Some(*register),
                // Microcode goes to one such address, whose pointer does not move.
                [register, ..] if !self.options.is_register(*register) => self.no_setting(step),
                [..] if step.conditional && !self.options.sequence => {
                    self.leave_out(step, CONDITIONAL)?
                }
                [first, values @ ..] => {
                    let mut writes = burst(step, *first, values)?;
                    writes.retain(|(register, _)| self.is_setting(*register));
                    if writes.len() < values.len() {
                        self.no_setting(step);
                    }
                    for (register, value) in writes {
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

    /// With `--sequence`, the whole file is one part.
    fn part(&self, step: &Step) -> usize {
        if self.options.sequence { 0 } else { step.part }
    }

    /// The value that a register has when this step comes.
    fn certain(&self, step: &Step, register: u8) -> Option<u8> {
        let is_unknown = self
            .unknown
            .get(&self.part(step))
            .is_some_and(|part| part[usize::from(register)]);
        let (value, earlier) = self.values.get(&register).filter(|_| !is_unknown)?;
        (self.part(earlier) == self.part(step)).then_some(*value)
    }

    /// Notes a write that cannot be read, and forgets what it may change.
    fn leave_out(&mut self, step: &Step, why: &str) -> Result<(), ParseError> {
        if self.options.is_strict {
            return Err(step.refusal(why));
        }
        let (first, count) = step.action.reach();
        let reach = if first.is_some() {
            "its registers are"
        } else {
            "it may write any register, so each that is not set after it is"
        };
        self.notes.add(
            step.line,
            format!("was left out, and {reach} unknown: {why}"),
        );
        let unknown = self.unknown.entry(self.part(step)).or_insert([false; 256]);
        let (first, count) = first.map_or((0, 256), |first| (first.into(), count));
        unknown
            .iter_mut()
            .skip(first)
            .take(count)
            .for_each(|it| *it = true);
        Ok(())
    }

    fn access(&self, register: u8) -> Option<Access> {
        self.accesses[usize::from(register)]
    }

    fn is_setting(&self, register: u8) -> bool {
        !matches!(self.access(register), None | Some(Access::ReadOnly))
    }

    fn no_setting(&mut self, step: &Step) {
        let chip = self.options.chip;
        let note = format!("writes where the {chip} has no setting, and that value was left out");
        self.notes.add(step.line, note);
    }

    fn write(&mut self, step: &'a Step, register: u8, value: u8) -> Result<(), ParseError> {
        if !self.is_setting(register) {
            self.no_setting(step);
            return Ok(());
        }
        self.store(step, register, value, |earlier| earlier.part != step.part)
    }

    /// Takes a value that the chip gave. A write says more of the firmware, so it stands.
    fn learn(&mut self, step: &'a Step, register: u8, value: u8) -> Result<(), ParseError> {
        let is_write =
            |step: &Step| matches!(step.action, Action::Write(_) | Action::Masked { .. });
        let is_listed = |step: &Step| matches!(step.action, Action::Listed { .. });
        let written = self.values.get(&register).is_some_and(|(_, earlier)| {
            is_write(earlier) && self.certain(earlier, register).is_some()
        });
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
        if let Some(unknown) = self.unknown.get_mut(&self.part(step)) {
            unknown[usize::from(register)] = false;
        }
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
