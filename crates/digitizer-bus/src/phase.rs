//! Choosing a sampling phase from its scores.

/// The outcome of a phase search.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub struct PhaseChoice {
    /// The phase that is now set.
    pub phase: u8,
    /// How many phases the good stretch around it has.
    pub width: u8,
}

/// The middle of the widest stretch, around the circle, that scores in the top quarter of the
/// range. `None` if the scores span no more than `noise`.
pub fn choose_phase<const N: usize>(scores: &[u32; N], noise: u32) -> Option<PhaseChoice> {
    let (low, high) = scores.iter().fold((u32::MAX, 0), |(low, high), &score| {
        (low.min(score), high.max(score))
    });
    let span = high.checked_sub(low).filter(|span| *span > noise)?;
    let (mut run, mut width, mut last) = (0, 0, 0);
    // Twice round, so that a stretch across the wrap is seen whole. The lowest score ends it.
    for index in 0..2 * N {
        run = if high - scores[index % N] <= span / 4 {
            run + 1
        } else {
            0
        };
        if run > width {
            (width, last) = (run, index);
        }
    }
    Some(PhaseChoice {
        phase: ((last - width / 2) % N) as u8,
        width: width as u8,
    })
}
