//! The small follower's I/O.

use super::{I2c, flavour};
use crate::regs::{LinesLow, OutputPins, Revision, SyncProcessing, SyncStatus};
use crate::small::Follower;
use crate::{Address, Description, Error, RegisterSet, SmallEvent, SmallList, Variant};
use digitizer_regs::Chip;

/// Keeps a TVP700x set up for whichever of a list's modes the source is in, in less flash than a C
/// driver takes.
///
/// The chip gets the registers that the full driver would give it. There is no shadow, no
/// adjustment and no config but the list's.
///
/// **It is for steady sources.** It bears a count that flips by one, and a reading that drops out. A
/// tape, or a console whose frames differ, needs a [`Monitor`](super::super::Monitor).
///
/// ```
/// use tvp7002::{Address, Config, Input, Output, Port, SmallEvent, SmallFollower, modes, small_list};
///
/// const CONFIG: Config = Config::new(Input::component(Port::One), Output::YCbCr422);
/// small_list!(Television, &CONFIG, &[modes::CTA_720X480_60, modes::CTA_1280X720_60]);
///
/// fn run<I: tvp7002::embedded_hal::i2c::I2c>(i2c: I, mut wait_25_ms: impl FnMut()) {
///     let mut follower = SmallFollower::new(i2c, Address::Low, Television);
///     loop {
///         match follower.poll() {
///             Ok(Some(SmallEvent::Picture(_place))) => {} // Show it.
///             Ok(Some(_)) => {}                           // Mute it.
///             Ok(None) | Err(_) => {}
///         }
///         wait_25_ms();
///     }
/// }
/// ```
#[derive(Debug)]
pub struct SmallFollower<I, L> {
    i2c: I,
    address: u8,
    follower: Follower<L>,
    told: Option<SmallEvent>,
}

type Registers<L> = <<L as SmallList>::Variant as Variant>::Chip;

#[flavour]
impl<I: I2c, L: SmallList> SmallFollower<I, L> {
    /// Every setting but the one by which a reset shows.
    const SETTINGS: &RegisterSet = &{
        let mut settings = *Registers::<L>::LAYOUT.settings();
        settings.remove(OutputPins::ADDRESS);
        settings
    };

    /// Takes the bus, and a list from [`small_list!`](crate::small_list!). The first poll sets the chip up.
    pub const fn new(i2c: I, address: Address, _list: L) -> Self {
        Self {
            i2c,
            address: address.of::<Registers<L>>(),
            follower: Follower::new(),
            told: None,
        }
    }

    /// Follows the source, and returns what has changed. Call it at the config's poll interval, which is
    /// 25 ms unless you set another. It never waits.
    ///
    /// After a reset of the chip it sends every setting again, and reports the source anew.
    ///
    /// # Errors
    /// `Bus`, or `WrongRevision` if another chip answers. After either, or a dropped future, the next
    /// poll takes up the work, and no event is lost.
    pub async fn poll(&mut self) -> Result<Option<SmallEvent>, Error<I::Error>> {
        if !self.follower.is_due {
            // The sign of a reset is read last, so that it vouches for the counts.
            let (mut counts, mut status) = ([0; 6], [0; 4]);
            self.read(LinesLow::ADDRESS, &mut counts).await?;
            self.read(SyncStatus::ADDRESS, &mut status).await?;
            let [sync, _, _, pins] = status;
            if pins == const { L::IDLE[OutputPins::ADDRESS as usize] } {
                self.follower.observe(sync.into(), counts);
            } else {
                self.follower.note_reset();
            }
        }
        if self.follower.is_due {
            self.send().await?;
            self.follower.is_due = false;
        }
        let now = self.follower.now;
        Ok(if core::mem::replace(&mut self.told, now) == now {
            None
        } else {
            now
        })
    }

    /// What the chip sends, if there is a picture. Firmware that never calls it does not link the timings.
    pub fn description(&self) -> Option<Description> {
        self.follower.description()
    }

    /// Gives the bus back.
    pub fn release(self) -> I {
        self.i2c
    }

    async fn send(&mut self) -> Result<(), Error<I::Error>> {
        let has_picture = matches!(self.follower.now, Some(SmallEvent::Picture(_)));
        if self.follower.now.is_none() {
            let (mut byte, expected) = ([0], Revision::RESET.revision());
            self.read(Revision::ADDRESS, &mut byte).await?;
            let [found] = byte;
            if found != expected {
                return Err(Error::WrongRevision { found, expected });
            }
            // A reset turns the outputs off. They go on first, so that one among the other writes shows.
            self.write(&[
                OutputPins::ADDRESS,
                const { L::IDLE[OutputPins::ADDRESS as usize] },
            ])
            .await?;
        }

        let (mut frame, mut address) = ([0; 16], 0);
        while address < RegisterSet::LIMIT {
            let mut length = 1;
            frame[0] = address;
            while length < frame.len() && Self::SETTINGS.contains(address) {
                frame[length] = self.follower.register(address);
                (length, address) = (length + 1, address + 1);
            }
            match length {
                1 => address += 1,
                _ => self.write(&frame[..length]).await?,
            }
        }

        // The counters hold the old figures until the sync processor is reset.
        if !has_picture {
            let processing = self.follower.processing;
            self.write(&[SyncProcessing::ADDRESS, processing.with_reset(true).into()])
                .await?;
            self.write(&[SyncProcessing::ADDRESS, processing.into()])
                .await?;
        }
        Ok(())
    }

    async fn write(&mut self, frame: &[u8]) -> Result<(), Error<I::Error>> {
        self.i2c
            .write(self.address, frame)
            .await
            .map_err(Error::Bus)
    }

    async fn read(&mut self, first: u8, buffer: &mut [u8]) -> Result<(), Error<I::Error>> {
        self.i2c
            .write_read(self.address, &[first], buffer)
            .await
            .map_err(Error::Bus)
    }
}
