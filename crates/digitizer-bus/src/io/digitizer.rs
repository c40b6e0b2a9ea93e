//! What every chip does.

use super::{DelayNs, flavour};
use crate::driver::Sealed;
use crate::{Describe, Error, Event};
use core::fmt::{Debug, Display};
use digitizer_core::Description;
use digitizer_timing::Catalogue;

/// What the drivers of all four chips do, for firmware that serves more than one of them.
///
/// But for `detect`, each method is the driver's own method of that name. It cannot be implemented
/// outside the family.
#[flavour(AFIT)]
// The results are spelt out, so that the docs show no private name.
#[allow(async_fn_in_trait, clippy::type_complexity)]
pub trait Digitizer: Sealed {
    /// What the chip is set up for: a `Timing`, or a TVP5010's `Mode`.
    type Mode: Copy + Debug + Display + PartialEq;
    /// The chip's rules.
    type Rule: Describe;
    /// The bus's error.
    type BusError: Debug;

    /// Probes the chip, and writes every setting.
    async fn init(&mut self) -> Result<(), Error<Self::BusError, Self::Rule>>;

    /// [`detect_with`](Self::detect_with) the standard catalogue.
    async fn detect(
        &mut self,
        delay: &mut impl DelayNs,
        timeout_ms: u32,
    ) -> Result<Self::Mode, Error<Self::BusError, Self::Rule>> {
        self.detect_with(&Catalogue::STANDARD, delay, timeout_ms)
            .await
    }

    /// Waits for a steady source, **sets the chip up for it**, and returns its mode. A TVP5010
    /// finds its standards by itself, and has no use for the catalogue.
    async fn detect_with(
        &mut self,
        catalogue: &Catalogue<'_>,
        delay: &mut impl DelayNs,
        timeout_ms: u32,
    ) -> Result<Self::Mode, Error<Self::BusError, Self::Rule>>;

    /// [`poll_with`](Self::poll_with) the standard catalogue.
    async fn poll(
        &mut self,
    ) -> Result<Option<Event<Self::Mode, Self::Rule>>, Error<Self::BusError, Self::Rule>> {
        self.poll_with(&Catalogue::STANDARD).await
    }

    /// Follows the source, and returns what is new.
    async fn poll_with(
        &mut self,
        catalogue: &Catalogue<'_>,
    ) -> Result<Option<Event<Self::Mode, Self::Rule>>, Error<Self::BusError, Self::Rule>>;

    /// The mode that the chip is set up for. That outlasts a loss of the signal, except on a
    /// TVP5010, which has only the mode that it is locked to.
    fn mode(&self) -> Option<&Self::Mode>;

    /// What the chip sends, if it has a mode.
    fn description(&self) -> Option<Description>;

    /// Writes every setting again, for a chip that has lost power or been reset.
    async fn restore(&mut self) -> Result<(), Error<Self::BusError, Self::Rule>>;
}
