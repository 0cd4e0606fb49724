//! Arguments as Fortran 77 passes them.

use std::ffi::{CString, c_char};

use crate::ffi::arrays::{Arrays, size};
use crate::ffi::status::status;
use crate::{Error, Result};

/// A scalar argument. COMMON blocks may misalign it, and NULL reads as a value that is refused.
#[repr(transparent)]
pub struct Real(*const f64);

/// The same for a REAL*4.
#[repr(transparent)]
pub struct Single(*const f32);

/// The same for an INTEGER*4.
#[repr(transparent)]
pub struct Integer(*const i32);

/// Where a status or a handle goes, unless it is NULL.
#[repr(transparent)]
pub struct Stat(*mut i32);

impl Real {
    pub(super) fn get(self) -> f64 {
        // SAFETY: only C can make a `Real`, and by the header's contract it is NULL or good.
        if self.0.is_null() { f64::NAN } else { unsafe { self.0.read_unaligned() } }
    }
}

impl Single {
    pub(super) fn get(self) -> f32 {
        // SAFETY: as for `Real`.
        if self.0.is_null() { f32::NAN } else { unsafe { self.0.read_unaligned() } }
    }
}

impl Integer {
    pub(super) fn get(self) -> i64 {
        // SAFETY: as for `Real`.
        if self.0.is_null() { -1 } else { unsafe { self.0.read_unaligned() }.into() }
    }
}

impl Stat {
    pub(super) fn is_null(&self) -> bool {
        self.0.is_null()
    }

    pub(super) fn set(self, status: i32) {
        if !self.0.is_null() {
            // SAFETY: as for `Real`.
            unsafe { self.0.write_unaligned(status) }
        }
    }
}

/// An array that C would allow to be NULL is left out by making its first value −1.
///
/// # Safety
/// The pointer must be NULL, or good for one value.
pub(super) unsafe fn optional(values: *const f64) -> *const f64 {
    if Real(values).get() == -1.0 { std::ptr::null() } else { values }
}

/// A CHARACTER argument without its trailing blanks. Compilers pass its length after all other arguments.
///
/// # Safety
/// The pointer must be NULL, or good for that length.
pub(super) unsafe fn text(name: &str, letters: *const c_char, length: i32) -> Result<CString> {
    // SAFETY: the contract is the same.
    let letters =
        unsafe { Arrays::new() }.input(name, letters.cast::<u8>(), size("the length of a text", length.into())?)?;
    let before_nul = letters.split(|&letter| letter == 0).next().unwrap_or_default();
    CString::new(before_nul.trim_ascii_end()).map_err(|_| Error::argument(name, before_nul, "text"))
}

/// Gives `stat` the status of the C function that `call` calls, or that of what kept it from doing so.
pub(super) fn run(stat: Stat, call: impl FnOnce() -> Result<i32>) {
    let mut inner = 0;
    let outer = status(|| call().map(|found| inner = found));
    stat.set(if outer == 0 { inner } else { outer });
}

/// Writes a count that a C function gave, and returns the status that goes with it.
pub(super) fn give_count(out: Stat, count: i64) -> Result<i32> {
    if count < 0 {
        return Ok(crate::ffi::status::sivf_status::SIVF_ERROR_ARGUMENT as i32);
    }
    out.set(crate::check::at_most("the count", count as u64, i32::MAX as usize)? as i32);
    Ok(0)
}
