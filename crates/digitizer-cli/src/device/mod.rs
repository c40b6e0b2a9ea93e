//! What is behind `--bus` and `--sim`, and verified writes to it.

pub mod changes;
#[cfg(target_os = "linux")]
pub mod linux;
pub mod usb;
pub mod wire;
