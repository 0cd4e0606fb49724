//! The entry points that are not generated: three functions, and the texts.

use std::ffi::c_char;

use super::arguments::{Integer, Real};
use crate::ffi::arrays::{Arrays, size, with_arrays};
use crate::ffi::shape::*;
use crate::ffi::status::{sivf_last_error, sivf_last_warning};

/// Fortran 77 forms, which need no module: the same functions with every argument by reference.
/// Reals are REAL*8 and integers INTEGER*4, even in a model whose default kinds are larger.
/// ISTAT receives the status. Declare the three functions REAL*8: their names would make them REAL*4.
/// A handle is an INTEGER*4; one of the wrong kind, or a freed one, is refused. Cells and bins count from 1.
/// A count comes back in N. An optional source, sun, water, factors or mole_fractions is left out by making its
/// first value -1; other optional arrays must be given. A text's length comes last, as compilers pass it.
/// REAL*8 FUNCTION VOIGT_K(X, Y)
#[unsafe(no_mangle)]
pub extern "C" fn voigt_k_(x: Real, y: Real) -> f64 {
    voigt_K(x.get(), y.get())
}

/// REAL*8 FUNCTION SIVF_I(X, Y)
#[unsafe(no_mangle)]
pub extern "C" fn sivf_i_(x: Real, y: Real) -> f64 {
    sivf_I(x.get(), y.get())
}

/// REAL*8 FUNCTION SIVF_BAR_K(X, Y, DX)
#[unsafe(no_mangle)]
pub extern "C" fn sivf_bar_k_(x: Real, y: Real, dx: Real) -> f64 {
    sivf_bar_k(x.get(), y.get(), dx.get())
}

fn copy_message(mut arrays: Arrays, message: *const c_char, text: *mut c_char, length: Integer) -> crate::Result<()> {
    let text = arrays.output("text", text.cast::<u8>(), size("length", length.get())?)?;
    let mut letters = arrays.text("the message", message)?.to_bytes().iter();
    text.fill_with(|| *letters.next().unwrap_or(&b' '));
    Ok(())
}

/// CALL SIVF_LAST_ERROR(TEXT, LEN(TEXT)) copies the last error into TEXT, cut or padded with blanks.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sivf_last_error_(text: *mut c_char, length: Integer) {
    with_arrays!(|arrays| copy_message(arrays, sivf_last_error(), text, length));
}

/// CALL SIVF_LAST_WARNING(TEXT, LEN(TEXT)) does the same for the last warning.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sivf_last_warning_(text: *mut c_char, length: Integer) {
    with_arrays!(|arrays| copy_message(arrays, sivf_last_warning(), text, length));
}
