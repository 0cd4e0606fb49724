//! Entry points that take every argument by reference, named as Fortran compilers name externals.

mod arguments;
mod handles;

// The header follows this order.
mod functions;

#[rustfmt::skip]
mod generated;
