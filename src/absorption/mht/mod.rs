//! Lines of the modified Hartmann-Tran shape, in the caller's arrays.

mod descent;
mod front_end;
mod line;
mod series;

pub use front_end::{MhtArrays, mht_array};
