//! The settings of each input, packed as they are saved.

use crate::InputSettings;

/// The bytes that all the inputs share. With them a memory of eight sources is saved in 512.
pub(super) const ROOM: usize = 85;

/// For each input that has settings: its number, the bits of those that are given, and their values.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct Inputs(heapless::Vec<u8, ROOM, u8>);

impl Inputs {
    pub(super) const NONE: Self = Self(heapless::Vec::new());

    /// Takes saved bytes, if they are whole records.
    pub(super) fn from_bytes(bytes: &[u8]) -> Option<Self> {
        let mut rest = bytes;
        while !rest.is_empty() {
            let _record = take_record(&mut rest)?;
        }
        heapless::Vec::from_slice(bytes).ok().map(Self)
    }

    pub(super) fn bytes(&self) -> &[u8] {
        &self.0
    }

    pub(super) fn get(&self, input: u16) -> InputSettings {
        let mut rest = self.bytes();
        while let Some((number, settings)) = take_record(&mut rest) {
            if number == input {
                return settings;
            }
        }
        InputSettings::NONE
    }

    /// These inputs with other settings for one of them, if there is room.
    pub(super) fn with(&self, input: u16, settings: &InputSettings) -> Option<Self> {
        let (mut rest, mut new) = (self.bytes(), Self::NONE);
        while let Some((number, old)) = take_record(&mut rest) {
            if number != input {
                new.push(number, &old)?;
            }
        }
        new.push(input, settings)?;
        Some(new)
    }

    fn push(&mut self, input: u16, settings: &InputSettings) -> Option<()> {
        if settings.given != 0 {
            let [low, high] = input.to_le_bytes();
            self.0
                .extend_from_slice(&[low, high, settings.given])
                .ok()?;
        }
        for value in (0..settings.values.len()).filter_map(|place| settings.get(place)) {
            self.0.extend_from_slice(&value.to_le_bytes()).ok()?;
        }
        Some(())
    }
}

fn take_record(bytes: &mut &[u8]) -> Option<(u16, InputSettings)> {
    let (&[low, high, given], mut rest) = bytes.split_first_chunk()?;
    let mut values = [0; 8];
    for (place, value) in values.iter_mut().enumerate() {
        if given >> place & 1 != 0 {
            let (pair, after) = rest.split_first_chunk()?;
            (*value, rest) = (u16::from_le_bytes(*pair), after);
        }
    }
    *bytes = rest;
    Some((
        u16::from_le_bytes([low, high]),
        InputSettings { given, values },
    ))
}
