//! The seam between the sum and any line shape other than Voigt's.
//!
//! The sum needs three things of a shape: the moments of its far wings, its values in the core, and an envelope that
//! says how far each holds. [`parameters`] alone knows the shape. From it, [`fit`] turns each group of lines into two
//! [`series`], with one set of coefficients for each derivative. The rest of the sum sees only those.

pub mod fit;
pub mod parameters;
pub mod series;
