//! The drivers, judged by the pixels that the simulators send.

mod card;
mod chain;
mod cures;
mod decoder;
mod images;
mod inputs;
mod modes;
mod rig;
mod spoilt;
mod symptoms;
mod windows;
