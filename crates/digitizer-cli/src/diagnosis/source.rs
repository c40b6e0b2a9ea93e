//! From a measurement to the modes that the source may be in.

use super::{Request, exam::Exam};
use crate::board::setup::CatalogueName;
use crate::report::candidate::{Candidate, candidates};
use digitizer_timing::{Catalogue, Measurement, Timing, machines};

/// Television's line rates end here. Below it, sync says nothing of the pixel clock.
const TELEVISION_HZ: u32 = 17_000;

pub(super) fn is_television(mode: &Timing) -> bool {
    mode.line_rate_hz() < TELEVISION_HZ
}

pub(super) fn standard(measured: &Measurement) -> Vec<Candidate> {
    candidates(&CatalogueName::Standard.catalogue(), measured)
}

/// Records the signal, and the candidates of the catalogue that the user chose.
pub(super) fn identify(exam: &mut Exam, request: &Request, measured: Measurement) {
    exam.candidates = candidates(&request.catalogue.catalogue(), &measured);
    exam.signal = Some(measured);
}

/// The timings that a set-up for this source may rightly have.
#[derive(Debug, Default)]
pub(super) struct Modes {
    /// The best first.
    pub likely: Vec<Timing>,
    /// The mode that the sync proves, if any. An inferred mode is a guess, and consoles have dot
    /// clocks of their own.
    pub sure: Option<Timing>,
}

impl Modes {
    pub fn of(measured: &Measurement) -> Self {
        let (standard, any) = (standard(measured), candidates(&Catalogue::ANY, measured));
        let sure = any
            .first()
            .filter(|best| !best.inferred && best.v_total >= 400)
            .and_then(|best| best.timing)
            .filter(|mode| !mode.is_fallback() && !is_television(mode));
        let all = || standard.iter().chain(&any);
        let is_believed = |candidate: &Candidate| candidate.tied || candidate.inferred;
        // A look-alike with the same divider differs only in its window, and is the user's to choose.
        let is_likely = |candidate: &&Candidate| {
            sure.is_none()
                || all().any(|other| is_believed(other) && other.h_total == candidate.h_total)
        };
        let others = all()
            .filter(is_likely)
            .filter_map(|candidate| candidate.timing);
        // More consoles share television's sync than a list of candidates holds.
        let machines = machines::ALL.iter().map(|machine| machine.timing);
        let consoles =
            machines.filter(|mode| sure.is_none() && Catalogue::ANY.fits(mode, measured));
        Self {
            likely: with_bi_level(sure.into_iter().chain(others).chain(consoles)),
            sure,
        }
    }
}

/// Each mode once, and after them HDTV with the bi-level sync that PCs and consoles give it.
pub(super) fn with_bi_level(modes: impl Iterator<Item = Timing> + Clone) -> Vec<Timing> {
    let mut all = Vec::new();
    for mode in modes
        .clone()
        .chain(modes.map(|mode| mode.with_tri_level(false)))
    {
        if !all.contains(&mode) {
            all.push(mode);
        }
    }
    all
}
