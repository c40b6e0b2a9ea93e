//! What the small follower decides. It touches no bus.

mod counts;
mod list;

pub use list::{SmallList, signatures};

use crate::chip::{cover_pulse, has_free_separator};
use crate::plan::{self, next_separator};
use crate::regs::{self, SeparatorThreshold, StripperWidth, SyncProcessing, SyncStatus};
use crate::{Description, Reading, Status};
use core::marker::PhantomData;
use counts::{Counts, Debouncer};

/// What a [`SmallFollower`](crate::SmallFollower) reports.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum SmallEvent {
    /// The chip is set up for the mode at this place in the list.
    Picture(u8),
    /// There is no usable sync.
    NoSignal,
    /// The source is in none of the list's modes.
    Unknown,
}

/// No row of a list has this place, so it stands for the registers with no mode.
const IDLE: u8 = u8::MAX;

/// The source, and the registers that it calls for.
#[derive(Debug)]
pub(crate) struct Follower<L> {
    debouncer: Debouncer,
    /// What is so, once the readings have settled.
    pub(crate) now: Option<SmallEvent>,
    /// Whether the chip has yet to be sent the registers.
    pub(crate) is_due: bool,
    /// The last mode that there was a picture in.
    row: u8,
    // These three follow the source as well as the mode.
    separator: u8,
    pub(crate) processing: SyncProcessing,
    stripper: u8,
    list: PhantomData<fn() -> L>,
}

impl<L: SmallList> Follower<L> {
    /// The readings that make a change. The counts can be torn for two frames, which is 84 ms at 24 Hz.
    const POLLS: u8 = match 1 + 84u8.div_ceil(L::CONFIG.poll_interval_ms) {
        ..3 => 3,
        polls => polls,
    };

    pub(crate) const fn new() -> Self {
        Self {
            debouncer: Debouncer::NEW,
            now: None,
            is_due: true,
            row: IDLE,
            separator: const { SeparatorThreshold::load(L::IDLE).clocks() },
            processing: const { SyncProcessing::load(L::IDLE) },
            stripper: const { StripperWidth::load(L::IDLE).clocks() },
            list: PhantomData,
        }
    }

    /// The value that a register should have.
    pub(crate) fn register(&self, address: u8) -> u8 {
        match address {
            SeparatorThreshold::ADDRESS => self.separator,
            SyncProcessing::ADDRESS => self.processing.into(),
            StripperWidth::ADDRESS => self.stripper,
            _ => list::planned::<L>(self.row, address),
        }
    }

    /// Has every register sent again, and the source found anew.
    pub(crate) const fn note_reset(&mut self) {
        (self.now, self.is_due) = (None, true);
        self.debouncer.restart();
    }

    /// Takes in registers 14h, and 37h to 3Ch.
    pub(crate) fn observe(&mut self, sync: SyncStatus, counts: [u8; 6]) {
        let status = Status::new(&L::CONFIG, sync, counts);
        let reading = status.reading();
        let Some(is_steady) = self
            .debouncer
            .observe(Counts::of(&status, &reading), Self::POLLS)
        else {
            return;
        };
        let now = match reading {
            Reading::Signal(measured) if is_steady => {
                match digitizer_timing::best_of(L::SIGNATURES.iter().copied(), &measured) {
                    Some((place, _)) => self.show(place as u8, status.hsync_clocks()),
                    None => SmallEvent::Unknown,
                }
            }
            Reading::Absent if is_steady => {
                self.is_due = true;
                SmallEvent::NoSignal
            }
            _ => {
                if const { has_free_separator(&L::CONFIG) } {
                    (self.separator, self.is_due) = (next_separator(self.separator), true);
                }
                self.debouncer.restart();
                SmallEvent::NoSignal
            }
        };
        self.now = Some(now);
    }

    fn show(&mut self, row: u8, pulse: u8) -> SmallEvent {
        let picture = SmallEvent::Picture(row);
        let before = (self.separator, self.processing, self.stripper);
        let planned = |address| list::planned::<L>(row, address);
        // A pulse that is too long for the mode's threshold keeps the one that it was counted with.
        let threshold = planned(SeparatorThreshold::ADDRESS);
        if !const { has_free_separator(&L::CONFIG) }
            || u32::from(pulse) < list::outlasted::<L>(threshold)
        {
            self.separator = threshold;
        }
        let stripper = (
            planned(SyncProcessing::ADDRESS).into(),
            planned(StripperWidth::ADDRESS),
        );
        (self.processing, self.stripper) = cover_pulse(&L::CONFIG, pulse.into(), stripper);
        // Another source in the same row can have another pulse.
        self.is_due |=
            self.now != Some(picture) || before != (self.separator, self.processing, self.stripper);
        self.row = row;
        picture
    }

    pub(crate) fn description(&self) -> Option<Description> {
        let Some(SmallEvent::Picture(place)) = self.now else {
            return None;
        };
        let mut image = regs::RESET;
        for (address, value) in (0..=u8::MAX).zip(&mut image) {
            *value = self.register(address);
        }
        Some(plan::describe(
            &L::CONFIG,
            L::MODES.get(usize::from(place))?,
            &image,
        ))
    }
}
