//! The mean of the radiance over each bin: at which wavenumbers it is found, and with which weights.

pub mod bin_integral;
pub mod boxes;
pub mod budget;
pub mod layer_weights;
pub mod multilayer;
pub mod panel_optics;
pub mod panels;
pub mod refine;
pub mod row_budget;
pub mod single_pass;
pub mod tiles;
