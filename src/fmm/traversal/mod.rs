//! The walk down the tree of target boxes. It decides which box takes each cluster or line, and what may be left out.

pub mod acceptance;
pub mod chi_corners;
pub mod interaction_list;
pub mod leaf_size;
pub mod target_box;
pub mod walk;
