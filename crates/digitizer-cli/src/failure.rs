//! Why a command failed, sorted by exit code.

#[derive(Debug)]
pub enum Failure {
    /// The device or the signal failed: exit 1.
    Device(String),
    /// A transfer failed, and the next may not: exit 1.
    Bus(String),
    /// A wrong call, an unreadable file or an impossible mode: exit 2.
    Usage(String),
    /// Whoever read the output has gone, which is no failure.
    ClosedPipe,
}

impl Failure {
    pub fn exit_code(&self) -> u8 {
        match self {
            Self::ClosedPipe => 0,
            Self::Device(_) | Self::Bus(_) => 1,
            Self::Usage(_) => 2,
        }
    }

    pub fn message(&self) -> &str {
        match self {
            Self::Device(message) | Self::Bus(message) | Self::Usage(message) => message,
            Self::ClosedPipe => "",
        }
    }
}

pub type Result<T = ()> = std::result::Result<T, Failure>;

pub fn usage(message: impl ToString) -> Failure {
    Failure::Usage(message.to_string())
}

/// A user's text in quotes, with nothing left in it that a terminal would act on.
pub fn quoted(text: impl AsRef<std::ffi::OsStr>) -> String {
    format!("'{}'", text.as_ref().to_string_lossy().escape_debug())
}
