//! The colour space: the clamps' levels and the matrix.

use super::{Board, plan};
use crate::diagnosis::exam::Exam;
use crate::diagnosis::reference::Reference;
use std::ops::RangeInclusive;
use tvp7002::regs::*;
use tvp7002::{ColorSpace, Config, Input, Output, SyncType, Variant, modes};

const MATRIX: RangeInclusive<u8> = Csc1Low::ADDRESS..=Csc9High::ADDRESS;

/// The standard matrices, each with its input.
const STANDARD: [(Matrix, ColorSpace, &str); 4] = [
    (Matrix::RGB_TO_BT601, ColorSpace::Rgb, "BT.601"),
    (Matrix::RGB_TO_BT709, ColorSpace::Rgb, "BT.709"),
    (Matrix::BT601_TO_RGB, ColorSpace::YPbPr, "BT.601"),
    (Matrix::BT709_TO_RGB, ColorSpace::YPbPr, "BT.709"),
];

/// Others round the coefficients, or scale them for the code range, by up to 3 % of 1.0 or of themselves.
fn differing(one: &Matrix, other: &Matrix) -> usize {
    let (one, other) = (one.rows(), other.rows());
    let pairs = one.as_flattened().iter().zip(other.as_flattened());
    let slack = |share: i16| share.unsigned_abs().max(Matrix::ONE.unsigned_abs()) / 33;
    pairs
        .filter(|(one, other)| one.abs_diff(**other) > slack(**other))
        .count()
}

/// The standard matrix that this one is, but for two coefficients at most.
fn recognise(matrix: &Matrix) -> Option<(ColorSpace, &'static str)> {
    let nearest = STANDARD
        .iter()
        .min_by_key(|known| differing(matrix, &known.0))?;
    (differing(matrix, &nearest.0) <= 2).then_some((nearest.1, nearest.2))
}

fn matrix_in_use(exam: &Exam) -> Option<Matrix> {
    let image = exam.image_with(MATRIX)?;
    exam.is(|r: OutputControl| r.csc_enabled())
        .then(|| Matrix::load(&image))
}

fn planned<V: Variant>(color: ColorSpace) -> Vec<u8> {
    let config = Config::new(
        Input::new(Port::One, color, SyncType::OnGreen),
        Output::Rgb444,
    );
    plan::<V>(&config, &modes::CTA_720X576_50).unwrap_or_default()
}

/// Whether the coarse offsets are those that the driver gives YPbPr alone.
fn has_ypbpr_offsets<V: Variant>(exam: &Exam) -> bool {
    let planned = planned::<V>(ColorSpace::YPbPr);
    let is_planned =
        |address| exam.dump().get(address) == planned.get(usize::from(address)).copied();
    (BlueCoarseOffset::ADDRESS..=RedCoarseOffset::ADDRESS).all(is_planned)
}

/// Weighs what the registers say of the input's colour space, and holds the clamps to it.
pub(super) fn check_space<V: Variant>(
    exam: &mut Exam,
    sync: Option<SyncType>,
) -> Option<ColorSpace> {
    use ColorSpace::{Rgb, YPbPr};
    exam.require(
        |r: SogThresholdAndClamp| r.with_green(ClampLevel::Bottom),
        "green is clamped at mid level, so black is green",
    );
    let levels = exam.register::<SogThresholdAndClamp>()?;
    let by_clamps = match (levels.red(), levels.blue()) {
        (ClampLevel::Mid, ClampLevel::Mid) => Some(YPbPr),
        (ClampLevel::Bottom, ClampLevel::Bottom) => Some(Rgb),
        _ => None,
    };
    let by_offsets = has_ypbpr_offsets::<V>(exam).then_some(YPbPr);
    let by_matrix = matrix_in_use(exam)
        .as_ref()
        .and_then(recognise)
        .map(|known| known.0);
    let by_sync = matches!(sync, Some(SyncType::Separate | SyncType::Composite)).then_some(Rgb);
    let sends_unconverted_422 =
        exam.is(|r: OutputControl| !r.csc_enabled()) && exam.is(|r: OutputFormat| r.subsampled());
    let by_output = sends_unconverted_422.then_some(YPbPr);

    if by_matrix.or(by_sync).or(by_output).is_none() && sync.is_some() {
        match by_clamps {
            Some(Rgb) => exam.note("the clamps suit RGB with sync on green. If the source is YPbPr, the picture is green: set bits 2 and 0 of 10h"),
            Some(YPbPr) if by_offsets.is_none() => exam.note("the clamps suit YPbPr. If the source is RGB with sync on green, black is purple: clear bits 2 and 0 of 10h"),
            _ => {}
        }
    }
    let agreed = by_offsets.filter(|_| by_clamps == by_offsets);
    let color = agreed
        .or(by_matrix)
        .or(by_offsets)
        .or(by_sync)
        .or(by_output)
        .or(by_clamps);
    let (color, symptom) = match color {
        Some(Rgb) => (
            Rgb,
            "red or blue is clamped at mid level, as for YPbPr, but the sync or the colour matrix is RGB's, so black is purple",
        ),
        Some(YPbPr) => (
            YPbPr,
            "Pb or Pr is clamped at the bottom, but the other settings are YPbPr's, so the picture is green",
        ),
        None => (
            Rgb,
            "red and blue are clamped at different levels, so black is tinted. For YPbPr, set bits 2 and 0 instead",
        ),
    };
    let wanted = SogThresholdAndClamp::load(&planned::<V>(color));
    exam.require(
        |r: SogThresholdAndClamp| r.with_red(wanted.red()).with_blue(wanted.blue()),
        symptom,
    );
    Some(color)
}

/// In 4:4:4 only the receiver knows which colour space it wants.
fn note_conversion(exam: &mut Exam, color: ColorSpace) {
    let Some(image) = exam.image_with(MATRIX.chain([OutputControl::ADDRESS])) else {
        return;
    };
    let loaded = recognise(&Matrix::load(&image)).map(|known| known.0);
    if loaded != Some(color) || !exam.is(|r: OutputFormat| !r.subsampled()) {
        return;
    }
    match (color, OutputControl::load(&image).csc_enabled()) {
        (ColorSpace::Rgb, true) => exam.note(
            "the colour matrix turns RGB into YCbCr. If the receiver expects RGB, black is purple: clear bit 4 of 18h",
        ),
        (ColorSpace::YPbPr, false) => exam.note(
            "a colour matrix to RGB is loaded, but off. If the receiver expects RGB, black is purple: set bit 4 of 18h",
        ),
        _ => {}
    }
}

pub(super) fn check_matrix<V: Variant>(exam: &mut Exam, board: &Board<V>, reference: &Reference) {
    let mode = reference.best().map(|best| best.mode);
    let planned = plan::<V>(
        &board.config.with_div2(false),
        &mode.unwrap_or(modes::CTA_720X576_50),
    );
    let Some(planned) = planned.ok().filter(|_| board.knows_color) else {
        return;
    };
    let usual = OutputFormat::load(&planned).chroma_order();
    if exam.is(|r: OutputFormat| r.subsampled() && r.chroma_order() != usual) {
        exam.note("4:2:2 has Cb first, where the chip's own order is Cr first. If red and blue are swapped, set bit 2 of 15h");
    }

    let converts = OutputControl::load(&planned).csc_enabled();
    let (matrix, wanted) = (matrix_in_use(exam), Matrix::load(&planned));
    note_conversion(exam, board.config.input().color_space());
    let known = matrix.as_ref().and_then(recognise);
    if converts && exam.is(|r: OutputControl| !r.csc_enabled()) {
        let mut image = planned.clone();
        OutputControl::load(&exam.dump().image())
            .with_csc_enabled(true)
            .store(&mut image);
        return exam.adopt(
            &image,
            MATRIX.chain([OutputControl::ADDRESS]),
            "4:2:2 needs YCbCr, but the colour matrix is off and the source is RGB, so the colours are wrong",
        );
    }
    let (Some(matrix), Some((input, name))) = (matrix, known) else {
        if matrix.is_some() {
            exam.note("the colour matrix is neither BT.601's nor BT.709's. Unless it is your own, the colours are wrong");
        }
        return;
    };
    if input != board.config.input().color_space() || !converts {
        return exam.require(
            |r: OutputControl| r.with_csc_enabled(false),
            "the colour matrix converts the wrong way for this input and output, so the colours are wrong",
        );
    }
    let wanted_name = recognise(&wanted).map_or("", |known| known.1);
    match mode {
        // A fallback's height is not the picture's.
        Some(mode) if name != wanted_name && !mode.is_fallback() => exam.adopt(
            &planned,
            MATRIX,
            format!(
                "the colour matrix is {name}'s, but {mode} has {wanted_name}'s, so the hues are off"
            ),
        ),
        _ if name == wanted_name && differing(&matrix, &wanted) > 0 => exam.adopt(
            &planned,
            MATRIX,
            format!("a coefficient of the colour matrix is not {name}'s, so the colours are wrong"),
        ),
        _ => {}
    }
}
