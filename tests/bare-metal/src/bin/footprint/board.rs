//! A bus and a delay that the optimiser cannot see through.

use core::future::Future;
use core::hint::black_box;
use core::pin::Pin;
use core::sync::atomic::{AtomicU8, Ordering::SeqCst};
use core::task::{Context, Poll};
use embedded_hal::i2c::{ErrorKind, ErrorType, Operation};
use tvp7002::Timing;

/// A register file. The last slot holds the sub-address.
static REGISTERS: [AtomicU8; 256] = [const { AtomicU8::new(0) }; 256];

/// 720p60 on green. It has each chip's revision, activity and counts.
const STATUS: [&[(u8, u8)]; 2] = [
    &[
        (0x00, 0x02),
        (0x14, 0x6F),
        (0x37, 0xEE),
        (0x38, 0x22),
        (0x39, 0x90),
        (0x3B, 3),
        (0x3C, 5),
        (0x81, 0x0E),
    ],
    &[
        (0x00, 0x21),
        (0x2C, 0xFE),
        (0x2D, 0x01),
        (0x2E, 0x0B),
        (0x2F, 0xB8),
        (0x30, 20),
    ],
];

#[inline(never)]
fn transfer(address: u8, write: &[u8], read: &mut [u8]) -> Result<(), ErrorKind> {
    let (registers, pointer) = (black_box(&REGISTERS), &REGISTERS[255]);
    let next = || {
        let at = pointer.load(SeqCst);
        pointer.store(at.wrapping_add(1), SeqCst);
        &registers[usize::from(at)]
    };
    if let [first, data @ ..] = black_box(write) {
        pointer.store(*first, SeqCst);
        data.iter().for_each(|byte| next().store(*byte, SeqCst));
    }
    for (at, value) in STATUS[usize::from(black_box(address) < 0x50)] {
        registers[usize::from(*at)].store(*value, SeqCst);
    }
    black_box(read)
        .iter_mut()
        .for_each(|byte| *byte = next().load(SeqCst));
    black_box(Ok(()))
}

#[inline(never)]
fn wait(time: u32) {
    black_box(time);
}

/// The bus, the delay and the reset pin.
pub struct Board;

impl ErrorType for Board {
    type Error = ErrorKind;
}

impl embedded_hal::i2c::I2c for Board {
    fn read(&mut self, address: u8, read: &mut [u8]) -> Result<(), ErrorKind> {
        transfer(address, &[], read)
    }

    fn write(&mut self, address: u8, write: &[u8]) -> Result<(), ErrorKind> {
        transfer(address, write, &mut [])
    }

    fn write_read(&mut self, address: u8, write: &[u8], read: &mut [u8]) -> Result<(), ErrorKind> {
        transfer(address, write, read)
    }

    fn transaction(&mut self, _: u8, _: &mut [Operation<'_>]) -> Result<(), ErrorKind> {
        Err(ErrorKind::Other)
    }
}

/// A transfer that, for all the optimiser knows, is not ready yet.
struct Transfer<'a>(u8, &'a [u8], &'a mut [u8]);

impl Future for Transfer<'_> {
    type Output = Result<(), ErrorKind>;

    #[inline(never)]
    fn poll(mut self: Pin<&mut Self>, _: &mut Context<'_>) -> Poll<Self::Output> {
        black_box(Poll::Ready(transfer(self.0, self.1, self.2)))
    }
}

impl embedded_hal_async::i2c::I2c for Board {
    async fn transaction(&mut self, _: u8, _: &mut [Operation<'_>]) -> Result<(), ErrorKind> {
        Err(ErrorKind::Other)
    }

    async fn read(&mut self, address: u8, read: &mut [u8]) -> Result<(), ErrorKind> {
        Transfer(address, &[], read).await
    }

    async fn write(&mut self, address: u8, write: &[u8]) -> Result<(), ErrorKind> {
        Transfer(address, write, &mut []).await
    }

    async fn write_read(
        &mut self,
        address: u8,
        write: &[u8],
        read: &mut [u8],
    ) -> Result<(), ErrorKind> {
        Transfer(address, write, read).await
    }
}

impl embedded_hal::delay::DelayNs for Board {
    fn delay_ns(&mut self, ns: u32) {
        wait(ns);
    }

    fn delay_ms(&mut self, ms: u32) {
        wait(ms);
    }
}

impl embedded_hal_async::delay::DelayNs for Board {
    async fn delay_ns(&mut self, ns: u32) {
        self.delay_ms(ns).await;
    }

    async fn delay_ms(&mut self, ms: u32) {
        wait(ms);
        Transfer(0x5C, &[], &mut []).await.ok();
    }
}

impl embedded_hal::digital::ErrorType for Board {
    type Error = embedded_hal::digital::ErrorKind;
}

impl embedded_hal::digital::OutputPin for Board {
    fn set_low(&mut self) -> Result<(), Self::Error> {
        black_box(Ok(()))
    }

    fn set_high(&mut self) -> Result<(), Self::Error> {
        black_box(Ok(()))
    }
}

/// The board, with the counts of a source on five wires.
pub struct Plugged(pub Timing);

impl ErrorType for Plugged {
    type Error = ErrorKind;
}

impl embedded_hal::i2c::I2c for Plugged {
    fn transaction(
        &mut self,
        address: u8,
        operations: &mut [Operation<'_>],
    ) -> Result<(), ErrorKind> {
        let [Operation::Write(from), Operation::Read(bytes)] = operations else {
            return match operations {
                [Operation::Write(bytes)] => transfer(address, bytes, &mut []),
                _ => Err(ErrorKind::Other),
            };
        };
        transfer(address, from, bytes)?;
        let (mode, h, v) = (&self.0, self.0.horizontal(), self.0.vertical());
        let clocks = 6_500_000u32.checked_div(mode.line_rate_hz()).unwrap_or(0);
        let pulse = (clocks * u32::from(h.sync))
            .checked_div(mode.h_total().into())
            .unwrap_or(0);
        for (register, byte) in (from.first().copied().unwrap_or(0)..u8::MAX).zip(bytes.iter_mut())
        {
            *byte = match register {
                0x14 => {
                    0x90 | u8::from(h.polarity.is_positive()) << 5
                        | u8::from(v.polarity.is_positive()) << 2
                }
                0x37 => mode.v_total() as u8,
                0x38 => 0x20 | (mode.v_total() >> 8) as u8,
                0x39 => clocks as u8,
                0x3B => pulse as u8,
                0x3C => v.sync as u8,
                _ => *byte,
            };
        }
        Ok(())
    }
}

/// Uses the bus and the delay once, so that the baseline holds them too.
pub fn exercise() {
    wait(0);
    black_box(embassy_futures::block_on(Transfer(0, &[], &mut []))).ok();
}
