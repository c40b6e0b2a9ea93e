//! What the register map alone tells.

use super::{Finding, exam::Exam};
use crate::board::part::Part;
use crate::formats::registers::Dump;
use digitizer_regs::Spec;

/// Fewer registers than this can be all FFh by chance, and are no set-up.
const SEVERAL: usize = 3;

fn specs(part: Part) -> impl Iterator<Item = &'static Spec> {
    part.map.iter().map(|register| register.spec())
}

/// The one finding for a dump that is not this chip's at all.
pub(super) fn wrong_chip(dump: &Dump, part: Part) -> Option<Finding> {
    let known: Vec<_> = specs(part)
        .filter_map(|spec| Some((spec, dump.get(spec.address())?)))
        .collect();
    let was_read = known.iter().any(|(spec, _)| !spec.access().is_setting());
    let symptom = if was_read && known.len() > SEVERAL && known.iter().all(|cell| cell.1 == 0xFF) {
        "every register reads FFh, as an idle bus does, so nothing answers. Check the supplies, the \
         reset pin and the address"
            .into()
    } else {
        let (found, expected) = dump.get(0).zip(part.revision())?;
        (found != expected).then(|| part.wrong_revision(found, expected))?
    };
    Some(Finding {
        register: known.first()?.0.address(),
        symptoms: vec![symptom],
        cure: [].into(),
    })
}

/// If the file is someone's writes, and leaves settings out: the chip after a reset and those writes.
pub(super) fn after_reset(dump: &Dump, part: Part) -> Option<Dump> {
    let (known, missing): (Vec<&Spec>, Vec<&Spec>) =
        specs(part).partition(|spec| dump.has([spec.address()]));
    let is_writes = known.len() >= SEVERAL && known.iter().all(|spec| spec.access().is_setting());
    let mut whole = dump.clone();
    for spec in missing.iter().filter(|spec| spec.access().is_setting()) {
        whole.set(spec.address(), spec.reset());
    }
    (is_writes && whole != *dump).then_some(whole)
}

pub(super) fn check_reserved(exam: &mut Exam, defaults: &[u8]) {
    for register in exam.part.map.iter() {
        let spec = register.spec();
        let address = spec.address();
        let Some(mut byte) = exam.dump().get(address) else {
            continue;
        };
        if !spec.access().is_setting() {
            continue;
        }
        byte = byte & !spec.reserved_mask() | spec.reserved_value();
        exam.write(
            [(address, byte)],
            format!("the reserved bits of {address:02X}h are not as the datasheet requires, so the chip may misbehave"),
        );
        let default = defaults.get(usize::from(address)).copied();
        for field in register.fields() {
            if register.reserved_code(byte).map(|bad| bad.name()) == Some(field.name()) {
                byte = byte & !field.mask() | default.unwrap_or(spec.reset()) & field.mask();
                let name = field.name();
                exam.write(
                    [(address, byte)],
                    format!("{name} holds a reserved code, so the chip may misbehave"),
                );
            }
        }
    }
}
