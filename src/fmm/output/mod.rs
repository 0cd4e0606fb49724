//! What the walk delivers: values at the caller's targets, or a piecewise spectrum that can be evaluated anywhere.

pub mod leaves;
pub mod piecewise;
pub mod piecewise_builder;
