//! The user's files.

use crate::failure::{Result, quoted, usage};
use std::{fs::File, io::Read, path::Path};

/// Reads a file, or standard input for `-`, and stops at once if it is over `limit` bytes.
pub fn read_file(path: &Path, limit: u64, limit_text: &str) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    let outcome = if path == Path::new("-") {
        std::io::stdin().take(limit + 1).read_to_end(&mut bytes)
    } else {
        File::open(path).and_then(|file| file.take(limit + 1).read_to_end(&mut bytes))
    };
    match outcome {
        Err(error) => Err(usage(format!("cannot read {}: {error}", quoted(path)))),
        Ok(length) if length as u64 > limit => Err(usage(format!(
            "{} is over the limit of {limit_text}",
            quoted(path)
        ))),
        Ok(_) => Ok(bytes),
    }
}

/// The file and the name in `FILE#NAME`. A file that has a `#` in its own name comes first.
pub fn split_name(path: &Path) -> (&Path, Option<&str>) {
    match path.to_str().and_then(|text| text.rsplit_once('#')) {
        Some((file, name)) if !path.exists() && (file == "-" || Path::new(file).exists()) => {
            (Path::new(file), Some(name))
        }
        _ => (path, None),
    }
}
