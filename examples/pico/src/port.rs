//! Capturing lines of one channel with the PIO and DMA.

use embassy_rp::peripherals::{DMA_CH0, PIO0};
use embassy_rp::pio::{self, Config, Pin, ShiftConfig, ShiftDirection, StateMachine};
use embassy_rp::{Peri, bind_interrupts, dma};
use embassy_time::{Duration, with_timeout};
use tvp7002::capture::Capture;

bind_interrupts!(pub struct Irqs {
    PIO0_IRQ_0 => pio::InterruptHandler<PIO0>;
    DMA_IRQ_0 => dma::InterruptHandler<DMA_CH0>;
});

/// The most samples in a line.
pub const SAMPLES: usize = 2048;

/// The PIO needs three cycles for a sample, and a fourth to see both halves of the clock at 125 MHz.
pub const MAX_SAMPLE_HZ: u32 = 31_000_000;

/// Takes any one line of the next frame.
pub struct Port {
    machine: StateMachine<'static, PIO0, 0>,
    config: Config<'static, PIO0>,
    dma: dma::Channel<'static>,
}

impl Port {
    /// The `pins` are neighbours: eight bits of data from the lowest, then DATACLK, HSOUT and VSOUT.
    /// Both syncs are active high.
    pub fn new(
        common: &mut pio::Common<'static, PIO0>,
        machine: StateMachine<'static, PIO0, 0>,
        pins: &[Pin<'static, PIO0>; 11],
        dma: Peri<'static, DMA_CH0>,
    ) -> Self {
        let program = pio::program::pio_asm!(
            "pull block",
            "mov x, osr",
            "wait 0 pin 10",
            "wait 1 pin 10",
            "line:",
            "wait 0 pin 9",
            "wait 1 pin 9",
            "jmp x-- line",
            ".wrap_target",
            "wait 1 pin 8",
            "in pins, 8",
            "wait 0 pin 8",
            ".wrap",
        );
        let mut config = Config::default();
        config.use_program(&common.load_program(&program.program), &[]);
        config.set_in_pins(&pins.each_ref());
        config.shift_in = ShiftConfig {
            threshold: 32,
            direction: ShiftDirection::Right,
            auto_fill: true,
        };
        Self {
            machine,
            config,
            dma: dma::Channel::new(dma, Irqs),
        }
    }

    /// Gives a capture each line that it asks for, one in a frame. It gives up if the sync stops.
    pub async fn fill(&mut self, capture: &mut Capture<'_>, is_interlaced: bool) {
        let mut words = [0u32; SAMPLES / 4];
        while let Some(y) = capture.next_line() {
            // FIDOUT is not wired, so an interlaced source's line comes from either field.
            let line = if is_interlaced { y / 2 } else { y };
            self.machine.clear_fifos();
            self.machine.restart();
            self.machine.set_config(&self.config);
            // VSOUT's edge comes after line 0 has started. Line 1 is as blank, and stands in for it.
            self.machine.tx().push(line.saturating_sub(1).into());
            self.machine.set_enable(true);

            let count = usize::from(capture.samples_per_line()).div_ceil(4);
            let transfer = self
                .machine
                .rx()
                .dma_pull(&mut self.dma, &mut words[..count], false);
            let outcome = with_timeout(Duration::from_millis(100), transfer).await;
            self.machine.set_enable(false);
            if outcome.is_err() {
                return;
            }
            capture.push(bytemuck::cast_slice::<u32, u8>(&words));
        }
    }
}
