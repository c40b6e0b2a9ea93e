//! Tells the TVP5010's program whether it has been given microcode.

fn main() {
    println!("cargo::rustc-check-cfg=cfg(has_microcode)");
    println!("cargo::rerun-if-env-changed=TVP5010_MICROCODE");
    if std::env::var_os("TVP5010_MICROCODE").is_some() {
        println!("cargo::rustc-cfg=has_microcode");
    }
}
