//! What the TVP700x and the THC7984 have in common here.

use crate::board::part::Part;
use crate::board::setup::{Setup, sync_name};
use crate::failure::{Failure, Result, usage};
use crate::names::lookup;
use digitizer_bus::{Describe, Refusal};
use digitizer_sim::{Encoding, Source};
use digitizer_timing::{ColorSpace, SyncType, Timing};

pub fn scenes(setup: &Setup, names: &[&str]) -> Result<Vec<Option<Source>>> {
    let source = |name: &&str| {
        if lookup::fold(name) == "none" {
            return Ok(None);
        }
        let source = Source::new(lookup::source(name).map_err(usage)?, setup.signal().sync());
        let kinds = setup.unsteady.iter().map(|name| name.kind());
        let source = kinds.fold(source, |source, kind| source.with_unsteady_sync(kind, 1));
        Ok(Some(match setup.signal().color() {
            ColorSpace::Rgb => source.with_encoding(Encoding::Rgb),
            ColorSpace::YPbPr => source,
        }))
    };
    names.iter().map(source).collect()
}

pub fn refuse_decoder_flags(setup: &Setup, part: Part) -> Result {
    part.refuse(&[
        ("--input", setup.input.is_some()),
        ("--crystal", setup.crystal.is_some()),
        ("--microcode", setup.microcode.is_some()),
    ])
}

pub fn impossible<R: Describe>(part: Part, mode: &Timing, reason: Refusal<R>) -> Failure {
    usage(format!("the {} cannot take {mode}: {reason}", part.name))
}

/// What to add to "no signal", given the sync that the port does have.
pub fn wiring_hint(present: Option<SyncType>) -> String {
    let Some(sync) = present else {
        return ". Check also that --port is the one that it is wired to".into();
    };
    let flag = match sync {
        SyncType::Separate => "rgbhv",
        SyncType::Composite => "rgbs",
        SyncType::OnGreen => "ypbpr or rgsb",
    };
    format!(
        ". The port does have {}: try --signal {flag}",
        sync_name(sync)
    )
}
