//! What carries the transfers.

use super::error::BusError;
use digitizer_sim::{Decoded, Model, NoPicture, Sim, Video};
use embedded_hal::delay::DelayNs;
use embedded_hal::i2c::{I2c, Operation};
use std::time::Duration;

/// What a simulated chip sends.
pub type Frame = Result<Pixels, NoPicture>;

pub enum Pixels {
    Sampled(Box<Video<'static>>),
    Decoded(Decoded<'static>),
}

pub trait Backend {
    fn transfer(&mut self, address: u8, operations: &mut [Operation<'_>]) -> Result<(), BusError>;
    fn wait(&mut self, nanos: u32);
    /// The time since it was opened.
    fn now(&self) -> Duration;
    /// Changes a simulator's source to the one at this place in its list.
    fn play(&mut self, _scene: usize) {}
    /// The pixels, which only a simulator can give.
    fn frame(&self) -> Option<Frame> {
        None
    }
}

/// A simulator, the sources that it is to see, how to plug one in, and how to get its pixels.
pub struct Simulated<M, S, F> {
    sim: Sim<M>,
    scenes: Vec<Option<S>>,
    plug: F,
    video: Option<fn(&Sim<M>) -> Frame>,
    waited: Duration,
}

impl<M, S, F: Fn(&Sim<M>, Option<S>)> Simulated<M, S, F> {
    pub fn new(sim: Sim<M>, scenes: Vec<Option<S>>, plug: F) -> Self {
        Self {
            sim,
            scenes,
            plug,
            video: None,
            waited: Duration::ZERO,
        }
    }

    pub fn with_video(mut self, video: fn(&Sim<M>) -> Frame) -> Self {
        self.video = Some(video);
        self
    }
}

impl<M: Model, S: Copy, F: Fn(&Sim<M>, Option<S>)> Backend for Simulated<M, S, F> {
    fn transfer(&mut self, address: u8, operations: &mut [Operation<'_>]) -> Result<(), BusError> {
        Ok(self.sim.bus().transaction(address, operations)?)
    }

    fn wait(&mut self, nanos: u32) {
        self.sim.delay().delay_ns(nanos);
        self.waited += Duration::from_nanos(nanos.into());
    }

    fn now(&self) -> Duration {
        self.waited
    }

    fn play(&mut self, scene: usize) {
        if let Some(source) = self.scenes.get(scene) {
            (self.plug)(&self.sim, *source);
        }
    }

    fn frame(&self) -> Option<Frame> {
        self.video.map(|video| video(&self.sim))
    }
}
