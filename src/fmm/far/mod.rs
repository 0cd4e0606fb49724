//! The far field. Seen from a distance, a cluster of lines is one multipole expansion; and over a box of targets,
//! all that is far away is one polynomial, the local expansion.

pub mod bundle;
#[rustfmt::skip]
pub mod chebyshev;
pub mod local;
pub mod multipole;
pub mod tree;
