//! How the cells of a path change with the levels of its atmosphere.

use std::sync::{Arc, Mutex, PoisonError};

/// What a level has.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum LevelValue {
    Temperature,
    /// These two count by their logarithms.
    Pressure,
    Gas(i32),
    Height,
}

/// What a cell has: temperature with its ends, the end on the observer's side alone, and then the logarithms of
/// pressure, length, and each gas of the atmosphere.
pub const TEMPERATURE: usize = 0;
pub const END_TEMPERATURE: usize = 1;
pub const PRESSURE: usize = 2;
pub const LENGTH: usize = 3;
pub const FIRST_GAS: usize = 4;

/// The derivative of one value of a cell.
#[derive(Clone, Copy, Debug)]
pub struct Change {
    pub cell: usize,
    pub kind: usize,
    pub rate: f64,
}

/// By level: what changes with it, at fixed heights.
pub type Changes = Arc<Vec<Vec<Change>>>;

/// The changes that have been found for a path as it stands. A retrieval asks for them again and again.
#[derive(Debug, Default)]
pub struct Found(Mutex<Vec<(LevelValue, Changes)>>);

impl Clone for Found {
    fn clone(&self) -> Self {
        Self::default()
    }
}

impl Found {
    pub fn get_or<E>(&self, value: LevelValue, find: impl FnOnce() -> Result<Changes, E>) -> Result<Changes, E> {
        let mut found = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some((_, changes)) = found.iter().find(|known| known.0 == value) {
            return Ok(changes.clone());
        }
        find().inspect(|changes| found.push((value, changes.clone())))
    }
}
