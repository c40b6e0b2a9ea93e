//! The tool's imports run one way.

use std::fs;
use std::path::Path;

/// The modules, from the top down. Each may import only those after it.
const LAYERS: &[&str] = &[
    "main",
    "commands",
    "chips",
    "args",
    "diagnosis",
    "report",
    "device",
    "names",
    "formats",
    "board",
    "failure",
];

fn layer(module: &str) -> usize {
    let place = LAYERS.iter().position(|known| *known == module);
    place.unwrap_or_else(|| panic!("'{module}' has no place in LAYERS"))
}

/// Checks a file or a directory of `module`. `root` is the path of `super`s that leads out of it.
fn check(path: &Path, module: &str, root: &str) {
    if path.is_dir() {
        for entry in fs::read_dir(path).unwrap() {
            let path = entry.unwrap().path();
            let deeper = if path.ends_with("mod.rs") {
                ""
            } else {
                "super::"
            };
            check(&path, module, &format!("{root}{deeper}"));
        }
        return;
    }
    let source = fs::read_to_string(path).unwrap();
    let code = source
        .lines()
        .filter(|line| !line.trim_start().starts_with("//"));
    for line in code {
        assert!(
            !line.starts_with(&format!("use {root}")),
            "{}: name another module by its path from `crate`: {line}",
            path.display()
        );
        for rest in line.split("crate::").skip(1) {
            let mut words = rest.split(|c: char| !c.is_alphanumeric() && c != '_');
            let imported = words.next().unwrap();
            assert!(
                layer(imported) >= layer(module),
                "{} imports {imported}, which is above it",
                path.display()
            );
        }
    }
}

#[test]
fn a_module_imports_only_those_below_it() {
    let source = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    for entry in fs::read_dir(source).unwrap() {
        let path = entry.unwrap().path();
        check(
            &path,
            path.file_stem().unwrap().to_str().unwrap(),
            "super::",
        );
    }
}
