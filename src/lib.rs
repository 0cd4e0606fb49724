//! x
mod check;
mod error;
pub mod limits;
pub mod shape;
mod vector;
pub use error::{Error, ErrorKind, Result};
pub mod absorption;
pub mod hitran;
#[cfg(test)]
#[path = "../tests/common/random.rs"]
mod random;
