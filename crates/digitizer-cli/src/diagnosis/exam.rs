//! One pass of the checks over a dump.

use super::{Diagnosis, Finding};
use crate::board::part::Part;
use crate::formats::registers::Dump;
use crate::report::candidate::Candidate;
use digitizer_regs::Register;
use digitizer_timing::Measurement;
use std::collections::BTreeSet;

/// A symptom, and the registers that its cure writes.
#[derive(Debug)]
struct Fault {
    symptom: String,
    registers: BTreeSet<u8>,
}

/// Each cure is applied to a copy of the dump at once. A later check thus judges the cured
/// registers, and reports no mere consequence of an earlier fault.
#[derive(Debug)]
pub(super) struct Exam {
    pub part: Part,
    pub signal: Option<Measurement>,
    pub candidates: Vec<Candidate>,
    dump: Dump,
    faults: Vec<Fault>,
    signal_notes: Vec<String>,
    notes: Vec<String>,
}

impl Exam {
    pub fn new(dump: &Dump, part: Part) -> Self {
        Self {
            part,
            signal: None,
            candidates: Vec::new(),
            dump: dump.clone(),
            faults: Vec::new(),
            signal_notes: Vec::new(),
            notes: Vec::new(),
        }
    }

    /// The registers, with the cures so far.
    pub fn dump(&self) -> &Dump {
        &self.dump
    }

    pub fn register<R: Register>(&self) -> Option<R> {
        self.dump.register()
    }

    /// Whether a register is known, and passes a test.
    pub fn is<R: Register>(&self, test: impl FnOnce(R) -> bool) -> bool {
        self.dump.is(test)
    }

    /// Every register, if these are known.
    pub fn image_with(&self, addresses: impl IntoIterator<Item = u8>) -> Option<[u8; 256]> {
        self.dump.has(addresses).then(|| self.dump.image())
    }

    /// Whether these registers are known, and some differ from their reset values.
    pub fn was_written(&self, addresses: impl IntoIterator<Item = u8> + Clone) -> bool {
        let reset = |address| Some(self.part.map.find(address)?.spec().reset());
        let differs = |address| self.dump.get(address) != reset(address);
        self.dump.has(addresses.clone()) && addresses.into_iter().any(differs)
    }

    pub fn was_cured(&self, address: u8) -> bool {
        self.faults
            .iter()
            .any(|fault| fault.registers.contains(&address))
    }

    /// A note on the source, which holds whatever the settings are.
    pub fn note_signal(&mut self, text: impl ToString) {
        self.signal_notes.push(text.to_string());
    }

    pub fn note(&mut self, text: impl ToString) {
        let text = text.to_string();
        if !self.notes.contains(&text) {
            self.notes.push(text);
        }
    }

    /// A fault, if the register is known and `cure` changes it.
    pub fn require<R: Register>(&mut self, cure: impl FnOnce(R) -> R, symptom: impl ToString) {
        if let Some(register) = self.register() {
            self.write([(R::SPEC.address(), cure(register).into())], symptom);
        }
    }

    /// A fault, if any of these registers differs from the plan's. The cure is those that differ.
    pub fn adopt(
        &mut self,
        planned: &[u8],
        addresses: impl IntoIterator<Item = u8>,
        symptom: impl ToString,
    ) {
        let mut writes = cells(planned, addresses);
        writes.retain(|(address, value)| self.dump.get(*address) != Some(*value));
        self.write(writes, symptom);
    }

    /// As [`adopt`](Self::adopt), for the registers of one value, which are all written.
    pub fn adopt_whole(
        &mut self,
        planned: &[u8],
        addresses: impl IntoIterator<Item = u8>,
        symptom: impl ToString,
    ) {
        self.write(cells(planned, addresses), symptom);
    }

    /// A fault, if these writes change anything.
    pub fn write(&mut self, writes: impl IntoIterator<Item = (u8, u8)>, symptom: impl ToString) {
        let (mut registers, mut changed) = (BTreeSet::new(), false);
        for (address, value) in writes {
            changed |= self.dump.get(address) != Some(value);
            self.dump.set(address, value);
            registers.insert(address);
        }
        if changed {
            let symptom = symptom.to_string();
            self.faults.push(Fault { symptom, registers });
        }
    }

    /// Takes over the cures of a further pass. Its notes are about registers that nobody has yet.
    pub fn absorb(&mut self, later: Self) {
        self.dump = later.dump;
        self.faults.extend(later.faults);
    }

    /// Joins the faults that share a register or a symptom into one finding.
    pub fn conclude(self, original: &Dump) -> Diagnosis {
        let mut findings: Vec<Finding> = Vec::new();
        for fault in &self.faults {
            let registers = self.with_latched(&fault.registers);
            let (joined, apart): (Vec<_>, Vec<_>) = findings.into_iter().partition(|finding| {
                finding.symptoms.contains(&fault.symptom)
                    || finding.cure.keys().any(|at| registers.contains(at))
            });
            let earlier = joined.iter().flat_map(|finding| finding.cure.keys());
            let registers: BTreeSet<u8> = earlier.chain(&registers).copied().collect();
            let mut symptoms: Vec<_> = joined.into_iter().flat_map(|one| one.symptoms).collect();
            if !symptoms.contains(&fault.symptom) {
                symptoms.push(fault.symptom.clone());
            }
            findings = apart;
            findings.extend(registers.first().map(|&register| {
                Finding {
                    register,
                    symptoms,
                    cure: cells(&self.dump.image(), registers.clone())
                        .into_iter()
                        .collect(),
                }
            }));
        }
        findings.retain(|finding| {
            let mut writes = finding.cure.iter();
            writes.any(|(address, value)| original.get(*address) != Some(*value))
        });
        findings.sort_by_key(|finding| finding.register);
        Diagnosis {
            signal: self.signal,
            candidates: self.candidates,
            findings,
            signal_notes: self.signal_notes,
            notes: self.notes,
        }
    }

    /// Adds the other half of each pair that the chip takes as one value.
    fn with_latched(&self, registers: &BTreeSet<u8>) -> BTreeSet<u8> {
        let specs = self.part.map.iter().map(|register| register.spec());
        specs
            .filter(|spec| spec.is_latched_with_next())
            .map(|spec| [spec.address(), spec.address() + 1])
            .filter(|pair| self.dump.has(*pair) && pair.iter().any(|at| registers.contains(at)))
            .flatten()
            .chain(registers.iter().copied())
            .collect()
    }
}

fn cells(image: &[u8], addresses: impl IntoIterator<Item = u8>) -> Vec<(u8, u8)> {
    let cell = |address: u8| Some((address, *image.get(usize::from(address))?));
    addresses.into_iter().filter_map(cell).collect()
}
