//! Names and field values at run time, for tools. Needs the `names` feature.
//!
//! ```
//! use digitizer_regs::{Chip, tvp700x::Tvp7002};
//!
//! let register = Tvp7002::MAP.find(0x03).unwrap();
//! assert_eq!(register.name(), "PllControl");
//! let vco = register.fields().next().unwrap();
//! assert_eq!((vco.name(), vco.value(0xA0).to_string()), ("vco_range", "Medium".into()));
//! ```

use crate::Spec;
use core::fmt;

/// How a field's bits are read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Kind {
    /// Off or on.
    Flag,
    /// An unsigned number.
    Unsigned,
    /// A two's-complement number.
    Signed,
    /// One of these codes, each with its name. Any other is reserved.
    Coded(&'static [(u8, &'static str)]),
}

pub(crate) trait FieldType {
    const KIND: Kind;
}

impl FieldType for bool {
    const KIND: Kind = Kind::Flag;
}

impl FieldType for u8 {
    const KIND: Kind = Kind::Unsigned;
}

impl FieldType for i8 {
    const KIND: Kind = Kind::Signed;
}

impl<T: FieldType> FieldType for Result<T, u8> {
    const KIND: Kind = T::KIND;
}

/// What a field holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Value {
    /// Off or on.
    Flag(bool),
    /// A number.
    Number(i16),
    /// The name of a code.
    Named(&'static str),
    /// A code that the datasheet reserves.
    Reserved(u8),
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Flag(flag) => flag.fmt(f),
            Self::Number(number) => number.fmt(f),
            Self::Named(name) => name.fmt(f),
            Self::Reserved(code) => write!(f, "reserved code {code}"),
        }
    }
}

/// One field of a register.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct FieldInfo {
    name: &'static str,
    shift: u8,
    width: u8,
    kind: Kind,
}

impl FieldInfo {
    /// The name of its accessor.
    pub const fn name(&self) -> &'static str {
        self.name
    }

    /// Its lowest bit.
    pub const fn shift(&self) -> u8 {
        self.shift
    }

    /// How many bits it has.
    pub const fn width(&self) -> u8 {
        self.width
    }

    /// Its bits, in place.
    pub const fn mask(&self) -> u8 {
        u8::MAX >> (8 - self.width) << self.shift
    }

    /// How its bits are read.
    pub const fn kind(&self) -> Kind {
        self.kind
    }

    /// What it holds when its register holds `byte`.
    pub fn value(&self, byte: u8) -> Value {
        let code = (byte & self.mask()) >> self.shift;
        let spare = 8 - self.width;
        match self.kind {
            Kind::Flag => Value::Flag(code != 0),
            Kind::Unsigned => Value::Number(code.into()),
            Kind::Signed => Value::Number(((code << spare) as i8 >> spare).into()),
            Kind::Coded(codes) => match codes.iter().find(|(known, _)| *known == code) {
                Some((_, name)) => Value::Named(name),
                None => Value::Reserved(code),
            },
        }
    }
}

/// One register, with its name and fields.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct RegisterInfo {
    name: &'static str,
    spec: Spec,
    fields: &'static [(&'static str, u8, Kind)],
}

impl RegisterInfo {
    pub(crate) const fn new(
        name: &'static str,
        spec: Spec,
        fields: &'static [(&'static str, u8, Kind)],
    ) -> Self {
        Self { name, spec, fields }
    }

    /// The name of its type.
    pub const fn name(&self) -> &'static str {
        self.name
    }

    /// Its address, reset value and access.
    pub const fn spec(&self) -> &Spec {
        &self.spec
    }

    /// Its fields from bit 7 down, without the reserved bits.
    pub fn fields(&self) -> impl Iterator<Item = FieldInfo> + use<> {
        let placed = self.fields.iter().scan(8, |shift, &(name, width, kind)| {
            *shift -= width;
            Some(FieldInfo {
                name,
                shift: *shift,
                width,
                kind,
            })
        });
        placed.filter(|field| !field.name.starts_with('_'))
    }

    /// The first field in which `byte` has a reserved code.
    pub fn reserved_code(&self, byte: u8) -> Option<FieldInfo> {
        self.fields()
            .find(|field| matches!(field.value(byte), Value::Reserved(_)))
    }
}

/// Every register of a chip.
#[derive(Clone, Copy, Debug)]
pub struct Map(&'static [&'static [RegisterInfo]]);

impl Map {
    pub(crate) const fn new(groups: &'static [&'static [RegisterInfo]]) -> Self {
        Self(groups)
    }

    /// The register at `address`.
    pub fn find(self, address: u8) -> Option<&'static RegisterInfo> {
        let mut all = self.0.iter().copied().flatten();
        all.find(|register| register.spec.address() == address)
    }

    /// The registers, lowest address first.
    pub fn iter(self) -> impl Iterator<Item = &'static RegisterInfo> {
        (0..=u8::MAX).filter_map(move |address| self.find(address))
    }
}
