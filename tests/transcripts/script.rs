//! Transcripts as text. Transfers are parted by `;` or a line end, and bytes are hexadecimal.
//!
//! - `01 67 20` is a write of the sub-address and its data.
//! - `37 > EE 22` is a read with a repeated START, and `81 . 0E` is one split by a STOP.
//! - A leading `!` makes the transfer fail.

use embedded_hal::i2c::{ErrorKind, NoAcknowledgeSource};
use embedded_hal_mock::eh1::digital::{self, State};
use embedded_hal_mock::eh1::i2c::{Mock, Transaction};

pub use embedded_hal_mock::eh1::delay::NoopDelay;

pub const NACK: ErrorKind = ErrorKind::NoAcknowledge(NoAcknowledgeSource::Data);

pub struct Script {
    mock: Mock,
    address: u8,
}

fn bytes(text: &str) -> Vec<u8> {
    text.split_whitespace()
        .map(|byte| u8::from_str_radix(byte, 16).unwrap())
        .collect()
}

impl Script {
    pub fn new(address: u8) -> Self {
        Self {
            mock: Mock::new(&[]),
            address,
        }
    }

    pub fn bus(&self) -> Mock {
        self.mock.clone()
    }

    /// Checks that `call` makes these transfers, all of them and no others.
    pub fn expect<T>(&mut self, transcript: &str, call: impl FnOnce() -> T) -> T {
        let mut expected = Vec::new();
        for line in transcript
            .split([';', '\n'])
            .map(str::trim)
            .filter(|line| !line.is_empty())
        {
            let text = line.trim_start_matches('!');
            let last = match (text.split_once('>'), text.split_once('.')) {
                (Some((write, read)), _) => {
                    Transaction::write_read(self.address, bytes(write), bytes(read))
                }
                (_, Some((write, read))) => {
                    expected.push(Transaction::write(self.address, bytes(write)));
                    Transaction::read(self.address, bytes(read))
                }
                _ => Transaction::write(self.address, bytes(text)),
            };
            expected.push(if line == text {
                last
            } else {
                last.with_error(NACK)
            });
        }
        self.mock.update_expectations(&expected);
        let outcome = call();
        self.mock.update_expectations(&[]);
        outcome
    }
}

impl Drop for Script {
    fn drop(&mut self) {
        if !std::thread::panicking() {
            self.mock.done();
        }
    }
}

pub fn pulse(active: State, idle: State) -> digital::Mock {
    digital::Mock::new(&[
        digital::Transaction::set(active),
        digital::Transaction::set(idle),
    ])
}

/// Each call must succeed, with its transcript. It gives the last call's value.
macro_rules! sends {
    ($script:ident, $($call:expr => $transcript:expr),+ $(,)?) => {{
        $(let _last = $script.expect(&$transcript, || run($call)).unwrap();)+
        _last
    }};
}

/// Each call must fail with its message, and write nothing.
macro_rules! refuses {
    ($script:ident, $($call:expr => $message:expr),+ $(,)?) => {
        $(assert_eq!($script.expect("", || run($call)).unwrap_err().to_string(), $message);)+
    };
}

pub(crate) use {refuses, sends};
