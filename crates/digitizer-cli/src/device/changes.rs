//! Settings that the user wants in the chip: checked as a whole, then written and read back.

use crate::board::part::Part;
use crate::board::setup::ChipName;
use crate::device::wire::{Bits, Wire};
use crate::failure::{Failure, Result, quoted, usage};
use crate::formats::registers::Dump;
use crate::names::lookup::{self, Item, Name};
use crate::names::values::Whole;
use digitizer_regs::names::Kind;
use digitizer_regs::{Access, Spec};
use heck::ToSnakeCase;
use std::collections::{BTreeMap, BTreeSet};

#[derive(Clone, Debug)]
pub struct Changes {
    chip: ChipName,
    bits: BTreeMap<u8, Bits>,
    /// What the user gave by name, in order.
    pub names: Vec<Name>,
}

impl Changes {
    pub fn new(chip: ChipName) -> Self {
        Self {
            chip,
            bits: BTreeMap::new(),
            names: Vec::new(),
        }
    }

    pub fn is_empty(&self) -> bool {
        self.bits.is_empty()
    }

    pub fn bits(&self) -> BTreeMap<u8, Bits> {
        self.bits.clone()
    }

    fn spec(&self, address: u8) -> Option<&'static Spec> {
        self.chip
            .part()
            .map
            .find(address)
            .map(|register| register.spec())
    }

    fn add(&mut self, address: u8, more: Bits) {
        let bits = self.bits.entry(address).or_default();
        bits.value = more.over(bits.value);
        bits.mask |= more.mask;
    }

    /// Adds a file's settings, and returns the addresses in it that hold none.
    pub fn add_dump(&mut self, dump: &Dump) -> Vec<u8> {
        let mut left_out = Vec::new();
        for (address, value) in dump.iter() {
            match self.spec(address) {
                Some(spec) if spec.access().is_setting() => {
                    self.add(address, Bits { mask: 0xFF, value })
                }
                // The undocumented bits belong to each chip.
                Some(spec) if spec.access() == Access::ReadModifyWrite => {
                    self.add(
                        address,
                        Bits {
                            mask: !spec.reserved_mask(),
                            value,
                        },
                    );
                }
                _ => left_out.push(address),
            }
        }
        left_out
    }

    /// Adds assignments, each `NAME=VALUE` or `NAME VALUE`.
    pub fn add_words(&mut self, words: &[String]) -> Result {
        let words = words.iter().flat_map(|text| text.split(['=', ',']));
        let words: Vec<&str> = words.filter(|word| !word.trim().is_empty()).collect();
        for pair in words.chunks(2) {
            let [name, text] = pair else {
                return Err(usage(format!(
                    "{} has no value: write NAME=VALUE",
                    quoted(pair[0])
                )));
            };
            let name = lookup::name(name, self.chip)?;
            let read_only = |address: &u8| {
                self.spec(*address)
                    .is_some_and(|spec| spec.access() == Access::ReadOnly)
            };
            if name.addresses().iter().any(read_only) {
                return Err(usage(format!("{} is read-only", name.text())));
            }
            match &name {
                Name::Item(item) => self.add(item.address(), parse_item(item, text)?),
                Name::Whole(whole) => self.add_whole(whole, text)?,
            }
            self.names.push(name);
        }
        Ok(())
    }

    fn add_whole(&mut self, whole: &Whole, text: &str) -> Result {
        let image = whole.image_of(number_within(&whole.name, text, whole.range())?);
        for (address, mask) in whole.parts() {
            let value = image[usize::from(address)];
            self.add(address, Bits { mask, value });
        }
        Ok(())
    }

    /// The registers to write, lowest first, with both halves of each latched pair.
    pub fn touched(&self) -> BTreeSet<u8> {
        let latched = |address: u8| self.spec(address).is_some_and(Spec::is_latched_with_next);
        let mut touched = BTreeSet::new();
        for &address in self.bits.keys() {
            touched.extend([address, address + u8::from(latched(address))]);
            touched.extend(address.checked_sub(1).filter(|before| latched(*before)));
        }
        touched
    }

    /// Refuses a part of a register whose other fields cannot be read.
    pub fn check_whole_registers(&self) -> Result {
        for register in self.chip.part().map.iter() {
            let spec = register.spec();
            let given = self.bits.get(&spec.address());
            if !spec.access().is_readable()
                && given.is_some_and(|bits| bits.mask | spec.reserved_mask() != 0xFF)
            {
                return Err(usage(format!(
                    "{} is write-only, so its other fields are unknown: set them all, or the whole register",
                    lookup::register_name(register)
                )));
            }
        }
        Ok(())
    }

    /// Reads what the changes go on top of. Any setting may decide whether the chip owns a field.
    pub fn read_before(&self, wire: &Wire) -> Result<Dump> {
        let specs = wire.part.map.iter().map(|register| register.spec());
        let wanted = specs.filter(|spec| match spec.access() {
            Access::ReadWrite => true,
            access => access == Access::ReadModifyWrite && self.bits.contains_key(&spec.address()),
        });
        wire.read_registers(wanted.map(Spec::address))
    }

    /// The registers afterwards. Reserved bits that were not given are put right on the way.
    pub fn applied_to(&self, before: &Dump) -> Dump {
        let mut after = before.clone();
        for (&address, bits) in &self.bits {
            let mut byte = before.get(address).unwrap_or_default();
            if let Some(spec) = self
                .spec(address)
                .filter(|spec| spec.access() != Access::ReadModifyWrite)
            {
                byte = byte & !spec.reserved_mask() | spec.reserved_value();
            }
            after.set(address, bits.over(byte));
        }
        after
    }

    /// Refuses a reserved code, and a named field that the chip would own.
    pub fn check(&self, after: &Dump) -> Result {
        let changed = self
            .chip
            .part()
            .map
            .iter()
            .filter(|register| self.bits.contains_key(&register.spec().address()));
        for register in changed {
            let byte = after.get(register.spec().address()).unwrap_or_default();
            // A THC7984 resets to a reserved code, so its dumps can hold one.
            let is_as_reset = self.names.is_empty() && byte == register.spec().reset();
            if let Some(field) = register.reserved_code(byte).filter(|_| !is_as_reset) {
                return Err(usage(format!(
                    "{}.{} would hold a reserved code: set it to one that has a name",
                    lookup::register_name(register),
                    field.name()
                )));
            }
        }
        for name in &self.names {
            let Name::Item(item) = name else { continue };
            let spec = item.register.spec();
            let mask = item
                .field
                .map_or(!spec.reserved_mask(), |field| field.mask());
            if mask != 0 && mask & !spec.chip_owned_mask(&after.image()) == 0 {
                return Err(usage(format!(
                    "the chip owns {} while its automatic bit is set: clear that in the same call",
                    item.name()
                )));
            }
        }
        Ok(())
    }

    /// Writes `after`'s touched registers, and returns those of them that can be read back.
    pub fn write(&self, wire: &Wire, before: &Dump, after: &Dump) -> Result<Dump> {
        let specs: Vec<&Spec> = self
            .touched()
            .into_iter()
            .filter_map(|address| self.spec(address))
            .collect();
        let wanted = |spec: &Spec| after.get(spec.address()).unwrap_or_default();
        let owned = |spec: &Spec, dump: &Dump| spec.chip_owned_mask(&dump.image());
        // A field that is taken from the chip may not be reached until its automatic bit is clear.
        let again = specs
            .iter()
            .filter(|spec| owned(spec, before) != owned(spec, after));
        for spec in specs.iter().chain(again) {
            wire.write_register(spec.address(), wanted(spec))?;
        }

        let readable = specs.iter().filter(|spec| spec.access().is_readable());
        let now = wire.read_registers(readable.clone().map(|spec| spec.address()))?;
        let wrong = readable.filter_map(|spec| {
            let (written, found) = (wanted(spec), now.get(spec.address())?);
            let loose = spec.reserved_mask() | spec.self_clearing_mask() | owned(spec, after);
            let holds = spec.access() == Access::WriteOneToClear || (written ^ found) & !loose == 0;
            (!holds).then_some((spec.address(), written, found))
        });
        check_read_back(wire.part, wrong)?;
        Ok(now)
    }
}

/// Fails if there is any register here: its address, what was written, and what it holds.
pub fn check_read_back(part: Part, wrong: impl Iterator<Item = (u8, u8, u8)>) -> Result {
    let mut wrong: Vec<String> = wrong
        .map(|(address, written, found)| {
            let name = part
                .map
                .find(address)
                .map(lookup::register_name)
                .unwrap_or_default();
            format!("{address:02X}h {name} reads back {found:02X}h, not {written:02X}h")
        })
        .collect();
    match wrong.len() {
        0 => return Ok(()),
        1..=4 => {}
        all => {
            wrong.truncate(3);
            wrong.push(format!("{} more registers differ", all - 3));
        }
    }
    Err(Failure::Device(format!(
        "the {} does not hold what was written: {}. Check its supplies and its reset pin, and that \
         nothing else writes to it, then try --split-reads and --single-register",
        part.name,
        wrong.join("; ")
    )))
}

fn number_within(name: &str, text: &str, [min, max]: [i32; 2]) -> Result<i32> {
    let number = lookup::number(text).filter(|number| (min..=max).contains(number));
    number.ok_or_else(|| usage(format!("{name} takes {min} to {max}, not {}", quoted(text))))
}

fn parse_item(item: &Item, text: &str) -> Result<Bits> {
    let (name, spec) = (item.name(), item.register.spec());
    let (mask, shift, kind) = item.field.map_or((0xFF, 0, Kind::Unsigned), |field| {
        (field.mask(), field.shift(), field.kind())
    });
    let most = i32::from(mask >> shift);
    let code = match (kind, lookup::fold(text).as_str(), lookup::number(text)) {
        (Kind::Flag, "true" | "on" | "yes", _) => 1,
        (Kind::Flag, "false" | "off" | "no", _) => 0,
        (Kind::Coded(codes), typed, None) => {
            let found = codes.iter().find(|(_, known)| lookup::fold(known) == typed);
            let known = codes.iter().map(|(_, known)| known.to_snake_case());
            found
                .ok_or_else(|| usage(lookup::unknown(&format!("{name} called"), text, known)))?
                .0
                .into()
        }
        (Kind::Signed, ..) => number_within(&name, text, [-most / 2 - 1, most / 2])?,
        _ => number_within(&name, text, [0, most])?,
    };
    let value = (code as u8) << shift & mask;
    let reserved = spec.reserved_mask() & mask;
    if spec.access() != Access::ReadModifyWrite
        && value & reserved != spec.reserved_value() & reserved
    {
        let (mask, value) = (spec.reserved_mask(), spec.reserved_value());
        return Err(usage(format!(
            "{name} has reserved bits, {mask:08b}b, which must be written {value:08b}b"
        )));
    }
    let mask = mask & !spec.reserved_mask();
    Ok(Bits { mask, value })
}
