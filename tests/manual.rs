//! Compiles and runs the Rust examples of the README and the manual, as doc tests.

macro_rules! pages {
    ($($name:ident = $file:literal,)+) => {
        $(
            #[cfg(doctest)]
            #[doc = include_str!(concat!("../docs/", $file))]
            mod $name {}
        )+

        #[test]
        fn every_page_is_listed_here_and_in_the_readme() {
            for entry in std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/../docs")).unwrap() {
                let file = entry.unwrap().file_name().into_string().unwrap();
                if file.ends_with(".md") {
                    assert!([$($file),+].contains(&file.as_str()), "{file}");
                    assert!(include_str!("../README.md").contains(&format!("(docs/{file})")), "{file}");
                }
            }
        }
    };
}

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
mod readme {}

pages! {
    adjustments = "adjustments.md",
    architecture = "architecture.md",
    auto_adjust = "auto-adjust.md",
    decode = "decode.md",
    errata = "errata.md",
    first_board = "first-board.md",
    following = "following.md",
    formats = "formats.md",
    getting_started = "getting-started.md",
    modes = "modes.md",
    monitor = "monitor.md",
    performance = "performance.md",
    settings = "settings.md",
    thc7984 = "thc7984.md",
    tool = "tool.md",
    troubleshooting = "troubleshooting.md",
    tvp5010 = "tvp5010.md",
    tvp7002 = "tvp7002.md",
    tvp70025i = "tvp70025i.md",
}
