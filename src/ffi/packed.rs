//! Line lists and absorbers as arrays, for other processes.

use std::mem::MaybeUninit;

use super::absorber::sivf_absorber;
use super::arrays::{Arrays, give, required, size, with_arrays};
use super::lines::sivf_lines;
use super::status::count;
use crate::Result;
use crate::absorbers::Absorber;
use crate::hitran::Lines;

/// # Safety
/// `out` must be NULL or good for `capacity` values.
unsafe fn deliver(pack: impl FnOnce() -> Result<Vec<f64>>, capacity: i64, out: *mut f64) -> i64 {
    count(|| {
        let values = pack()?;
        // SAFETY: this is the function's own contract.
        let out = unsafe { Arrays::new() }.output("out", out, size("capacity", capacity)?)?;
        out.get_mut(..values.len()).into_iter().for_each(|out| out.copy_from_slice(&values));
        Ok(values.len())
    })
}

/// Copies all of a list into out, to be sent to another process or machine. It returns the number of values
/// that this takes, or -1, and writes nothing if that is over capacity.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sivf_lines_pack(lines: Option<&sivf_lines>, capacity: i64, out: *mut f64) -> i64 {
    // SAFETY: the contract is the same.
    unsafe { deliver(|| required("lines", lines)?.0.pack(), capacity, out) }
}

/// The list that sivf_lines_pack gave these values for. Free it with sivf_lines_free.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sivf_lines_unpack(
    n_values: i64,
    values: *const f64,
    lines: Option<&mut MaybeUninit<*mut sivf_lines>>,
) -> i32 {
    with_arrays!(|arrays| {
        let values = arrays.input("values", values, size("n_values", n_values)?)?;
        give("lines", lines, || Lines::unpack(&values).map(sivf_lines))
    })
}

/// As sivf_lines_pack, for an absorber.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sivf_absorber_pack(absorber: Option<&sivf_absorber>, capacity: i64, out: *mut f64) -> i64 {
    // SAFETY: the contract is the same.
    unsafe { deliver(|| required("absorber", absorber)?.0.pack(), capacity, out) }
}

/// The absorber that sivf_absorber_pack gave these values for. Free it with sivf_absorber_free.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sivf_absorber_unpack(
    n_values: i64,
    values: *const f64,
    absorber: Option<&mut MaybeUninit<*mut sivf_absorber>>,
) -> i32 {
    with_arrays!(|arrays| {
        let values = arrays.input("values", values, size("n_values", n_values)?)?;
        give("absorber", absorber, || Absorber::unpack(&values).map(sivf_absorber))
    })
}
