//! Timings, in the forms that other programs print them.

use crate::text;
use digitizer_timing::Timing;
use std::path::Path;

/// Whether an argument is a timing's text or its file, and so neither a name nor a list of names.
pub fn is_text_or_file(argument: &str) -> bool {
    Path::new(argument).is_file() || argument.split_whitespace().count() >= 9
}

/// The timing in an argument, which is the text itself or a file's path.
pub fn from_argument(argument: &str) -> Result<Timing, String> {
    let text = if Path::new(argument).is_file() {
        text::decode(&std::fs::read(argument).map_err(|error| error.to_string())?)
    } else {
        argument.into()
    };
    text.parse::<Timing>().map_err(|error| error.to_string())
}
