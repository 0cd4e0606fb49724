//! What a refused call reports.

use std::fmt;

/// The kind of a failure. Each has a status code in the C interface.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// An argument is outside its domain.
    InvalidArgument,
    /// A size is past one of the stated [`limits`](crate::limits).
    Limit,
    /// Memory or threads could not be had.
    Resources,
    /// A file could not be opened or read.
    Io,
    /// A file is damaged, or is not of the kind that was asked for.
    Format,
    /// A molecule, a partition sum or a mass is not available.
    MissingData,
    /// The tolerance cannot be reached in double precision.
    Accuracy,
    /// A [`Monitor`](crate::Monitor) cancelled the call.
    Cancelled,
}

/// A failure, with a message that names its cause.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error {
    kind: ErrorKind,
    message: String,
}

/// The result of a call that can be refused.
pub type Result<T> = std::result::Result<T, Error>;

impl Error {
    #[cold]
    pub(crate) fn new(kind: ErrorKind, message: impl fmt::Display) -> Self {
        Self { kind, message: message.to_string() }
    }

    /// "`name` is `value`; it must be `allowed`".
    #[cold]
    pub(crate) fn argument(name: impl fmt::Display, value: impl fmt::Debug, allowed: impl fmt::Display) -> Self {
        Self::new(ErrorKind::InvalidArgument, format_args!("{name} is {value:?}; it must be {allowed}"))
    }

    /// Says where the failure happened, ahead of its cause.
    pub(crate) fn within(self, place: impl fmt::Display) -> Self {
        Self::new(self.kind, format_args!("{place}: {}", self.message))
    }

    /// The kind of failure.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }
}

impl fmt::Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.message)
    }
}

impl std::error::Error for Error {}

/// Warnings such as "3 lines with …", for the counts that are not zero.
pub(crate) fn counted<const N: usize>(noun: &str, findings: [(usize, &str); N]) -> impl Iterator<Item = String> {
    let found = findings.into_iter().filter(|&(count, _)| count > 0);
    found.map(move |(count, what)| format!("{count} {noun}{} {what}", if count == 1 { "" } else { "s" }))
}
