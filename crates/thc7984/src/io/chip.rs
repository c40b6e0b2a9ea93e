//! The I/O that a THC7984 supplies to the generic driver.

use super::bus::{ChipIo, Driver, SamplerIo};
use super::{I2c, flavour};
use crate::chip::{PERIOD_MS, Recorder, SWITCHES, Thc7984Chip};
use crate::regs::{
    DriveStrength, FineFilter, InputSelect, LINE_PERIOD, PeriodControl, PeriodHigh, PortStatus,
    PowerControl, SyncSelect,
};
use crate::{Config, Events, Status, SyncType};
use digitizer_bus::driver::Look;
use digitizer_core::driver::State;

/// Every flag of R35 that is not reserved.
const ALL_EVENTS: u8 = 0x9F;

/// The bits of R54 that the datasheet does not explain.
const UNKNOWN_FILTER_BITS: u8 = 0xE0;

/// How far a line rate from the user is taken to be off, in thousandths.
const USER_PERMILLE: u16 = 10;

#[flavour(AFIT)]
impl ChipIo for Thc7984Chip {
    async fn send_pending<I: I2c>(driver: &mut Driver<I, Self>) -> Result<(), I::Error> {
        loop {
            note_automatic_bits(&mut driver.state);
            driver.send_dirty(0).await?;
            if !resend_released_fields(&mut driver.state) {
                break;
            }
        }
        start_recorder(driver).await?;
        send_fine_filter(driver).await
    }
}

fn note_automatic_bits(state: &mut State<Thc7984Chip>) {
    for (bits, switch) in state.chip.automatic.iter_mut().zip(&SWITCHES) {
        *bits |= state.shadow.get(switch.address) & switch.bits;
    }
}

/// A field is read-only while its "automatic" bit is set, and so may have ignored the write that
/// cleared the bit. This makes such fields dirty again, and says if there were any.
fn resend_released_fields(state: &mut State<Thc7984Chip>) -> bool {
    let mut any = false;
    for (bits, switch) in state.chip.automatic.iter_mut().zip(&SWITCHES) {
        let now = state.shadow.get(switch.address) & switch.bits;
        if core::mem::replace(bits, now) != now {
            for address in switch.address..switch.address + switch.registers {
                state.shadow.mark_dirty(address);
            }
            any = true;
        }
    }
    any
}

/// Clearing every flag starts the recorder. Only an event between the read and the clear can be
/// lost, and only in a restore.
#[flavour]
async fn start_recorder<I: I2c>(driver: &mut Driver<I, Thc7984Chip>) -> Result<(), I::Error> {
    if driver.state.chip.recorder == Recorder::TakeAndClear {
        read_events(driver).await?;
    }
    if driver.state.chip.recorder != Recorder::Running {
        driver.link.send(&[Events::ADDRESS, ALL_EVENTS]).await?;
        driver.state.chip.recorder = Recorder::Running;
    }
    Ok(())
}

/// R54 lies among the test registers, so it is written only where it has to change.
#[flavour]
async fn send_fine_filter<I: I2c>(driver: &mut Driver<I, Thc7984Chip>) -> Result<(), I::Error> {
    if driver.state.chip.fine_filter_dirty {
        let old = driver.link.read_byte(FineFilter::ADDRESS).await?;
        let new = old & UNKNOWN_FILTER_BITS | driver.state.chip.fine_filter;
        if FineFilter::from_bits(old).enabled() || FineFilter::from_bits(new).enabled() {
            driver.link.send(&[FineFilter::ADDRESS, new]).await?;
        }
        driver.state.chip.fine_filter_dirty = false;
    }
    Ok(())
}

/// Adds the chip's flags to the driver's, and returns them.
#[flavour]
pub(super) async fn read_events<I: I2c>(
    driver: &mut Driver<I, Thc7984Chip>,
) -> Result<u8, I::Error> {
    let flags = driver.link.read_byte(Events::ADDRESS).await? & ALL_EVENTS;
    let events = &mut driver.state.chip.events;
    *events = Events::from_bits(events.into_bits() | flags);
    Ok(flags)
}

#[flavour(AFIT)]
impl SamplerIo for Thc7984Chip {
    const RETUNED_REGISTER: u8 = InputSelect::ADDRESS;

    fn measuring_ms(config: &Config) -> u32 {
        config.reference_hz.map_or(0, |_| PERIOD_MS)
    }

    /// The running mode gets its slicing back, whatever it took to measure the source.
    fn after_measuring(state: &State<Self>, _: u8, _: bool) -> Option<u8> {
        let on_green = state.config.input.sync_type() == Some(SyncType::OnGreen);
        let select = InputSelect::load(state.shadow.image()).with_sync(SyncSelect::TriLevel);
        (on_green && state.mode()?.is_tri_level()).then_some(select.into())
    }

    async fn read_source<I: I2c>(driver: &mut Driver<I, Self>) -> Result<Status, I::Error> {
        let status = read_status(driver).await?;
        if driver.state.config.reference_hz.is_some() && status.sync_type().is_some() {
            read_period(driver).await?;
        }
        Ok(status)
    }

    async fn look<I: I2c>(driver: &mut Driver<I, Self>) -> Result<Look<Status>, I::Error> {
        let mut intact = true;
        // R01 catches a reset in the middle of an `init`, just before R1D was written.
        for address in [PowerControl::ADDRESS, DriveStrength::ADDRESS] {
            let value = driver.link.read_byte(address).await?;
            intact &= driver.state.holds(address, value);
        }
        if !intact {
            return Ok(Look::Reset);
        }
        let chip = &mut driver.state.chip;
        if driver.state.config.reference_hz.is_none() || chip.period_polls == 0 {
            let status = Self::read_source(driver).await?;
            let chip = &mut driver.state.chip;
            chip.period_polls = chip.period_polls.saturating_sub(1);
            return Ok(Look::Source(status));
        }
        // The period has not run for long enough, so the last one has to do.
        chip.period_polls -= 1;
        if chip.period.is_none() {
            return Ok(Look::Busy);
        }
        read_status(driver).await.map(Look::Source)
    }
}

#[flavour]
pub(super) async fn read_status<I: I2c>(
    driver: &mut Driver<I, Thc7984Chip>,
) -> Result<Status, I::Error> {
    let port = match driver.state.config.input.port() {
        Some(port) => port,
        None => InputSelect::from(driver.link.read_byte(InputSelect::ADDRESS).await?).port(),
    };
    let mut bytes = [0; 5];
    driver.link.read(PortStatus::ADDRESS, &mut bytes).await?;
    let status = Status::new(&driver.state.config, port, bytes);
    Ok(match driver.state.chip.line_rate_hz {
        0 => status,
        hz => status.with_line_rate(hz, USER_PERMILLE),
    })
}

/// Stops the line period, reads it and starts it again.
#[flavour]
pub(super) async fn read_period<I: I2c>(
    driver: &mut Driver<I, Thc7984Chip>,
) -> Result<u32, I::Error> {
    driver.state.chip.restart_period(&driver.state.config);
    let stop = driver.cached::<PeriodControl>().with_running(false);
    driver.try_out(PeriodControl::ADDRESS, stop.into()).await?;
    let mut bytes = [0; 3];
    driver.link.read(PeriodHigh::ADDRESS, &mut bytes).await?;
    driver.send_dirty(0).await?;
    let period = LINE_PERIOD.get_from(PeriodHigh::ADDRESS, &bytes);
    driver.state.chip.period = Some(period);
    Ok(period)
}
