//! A sensor's file: classic netCDF, with a version and a checksum. `docs/sensor-file.md` has the format.

mod decode;
mod encode;
mod seal;
mod storage;

pub use decode::decode;
pub use encode::encode;
pub use storage::{open, read_whole, replace};
