//! From a name that a user gives to the timings that it can mean.

use crate::{Timing, machines, modes};
use core::fmt::Write;

impl Timing {
    /// The timing with this name, in any letter case: the first of [`all_named`](Self::all_named).
    ///
    /// ```
    /// use digitizer_timing::{Timing, machines, modes};
    ///
    /// assert_eq!(Timing::from_name("720p60"), Some(modes::CTA_1280X720_60));
    /// assert_eq!(Timing::from_name("SNES"), Some(machines::SNES_NTSC_512));
    /// assert_eq!(Timing::from_name("1152x864@60"), Timing::cvt(1152, 864, 60).ok());
    /// assert_eq!(Timing::from_name("1152x864@60gtf"), Timing::gtf(1152, 864, 60).ok());
    /// ```
    pub fn from_name(name: &str) -> Option<Self> {
        Self::all_named(name).next()
    }

    /// Every timing that a name can mean, for a catalogue to prefer or to veto.
    ///
    /// A name gives the size and the rate alone, so several timings can print alike. First comes the
    /// [standard mode](modes::find), then the [machines](machines::find), and then the timings of CVT
    /// and GTF. A name that ends in `cvt` or `gtf` means that formula's timing alone.
    pub fn all_named(name: &str) -> impl Iterator<Item = Self> {
        let name = name.trim();
        let known = [
            modes::find(name),
            machines::find(name).map(|machine| machine.timing),
        ];
        let machines = machines::ALL.iter().map(|machine| machine.timing);
        (known.into_iter().flatten())
            .chain(machines.filter(move |timing| timing.is_named(name)))
            .chain(formulas(name).into_iter().flatten().flatten())
    }

    /// Whether it prints as `name`, in any letter case.
    pub(crate) fn is_named(&self, name: &str) -> bool {
        let mut text = heapless::String::<24>::new();
        write!(text, "{self}").is_ok() && text.eq_ignore_ascii_case(name)
    }
}

/// CVT's and GTF's timings for a name such as `1152x864@60`. A formula would round a width that is
/// no multiple of 8, and so has no timing of that name.
fn formulas(name: &str) -> Option<[Option<Timing>; 2]> {
    let (size, rate) = name.split_once('@')?;
    let (width, height) = size.split_once(['x', 'X'])?;
    let (hz, suffix) =
        rate.split_at_checked(rate.bytes().take_while(u8::is_ascii_digit).count())?;
    let (width, height, hz) = (width.parse().ok()?, height.parse().ok()?, hz.parse().ok()?);
    let is = |formula: &str| suffix.eq_ignore_ascii_case(formula);
    let cvt = if is("rb") {
        Timing::cvt_reduced
    } else {
        Timing::cvt
    };
    u16::is_multiple_of(width, 8).then(|| {
        [
            cvt(width, height, hz)
                .ok()
                .filter(|_| is("") || is("cvt") || is("rb")),
            Timing::gtf(width, height, hz)
                .ok()
                .filter(|_| is("") || is("gtf")),
        ]
    })
}
