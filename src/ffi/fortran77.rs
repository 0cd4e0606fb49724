//! Entry points that take every argument by reference, named as Fortran compilers name externals.

use std::ffi::c_char;

use super::absorption::sivf_absorption_once;
use super::arrays::{Arrays, size, with_arrays};
use super::shape::*;
use super::status::{sivf_last_error, sivf_last_warning};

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
    fn get(self) -> f32 {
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

/// Fortran 77 forms, which need no module: the same functions with every argument by reference.
/// Reals are REAL*8 and integers INTEGER*4, even in a model whose default kinds are larger.
/// ISTAT receives the status. Declare the three functions REAL*8: their names would make them REAL*4.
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

/// CALL SIVF_FADDEEVA(X, Y, RE, IM, ISTAT)
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sivf_faddeeva_(x: Real, y: Real, re: *mut f64, im: *mut f64, stat: Stat) {
    // SAFETY: the contract is the same.
    stat.set(unsafe { sivf_faddeeva(x.get(), y.get(), re, im) });
}

/// CALL VOIGT_K_ARRAY(N, X, Y, OUT, ISTAT)
#[unsafe(no_mangle)]
pub unsafe extern "C" fn voigt_k_array_(n: Integer, x: *const f64, y: Real, out: *mut f64, stat: Stat) {
    // SAFETY: the contract is the same.
    stat.set(unsafe { voigt_K_array(n.get(), x, y.get(), out) });
}

/// CALL SIVF_I_ARRAY(N, X, Y, OUT, ISTAT)
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sivf_i_array_(n: Integer, x: *const f64, y: Real, out: *mut f64, stat: Stat) {
    // SAFETY: the contract is the same.
    stat.set(unsafe { sivf_I_array(n.get(), x, y.get(), out) });
}

/// CALL SIVF_BAR_K_ARRAY(N, X, Y, DX, OUT, ISTAT)
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sivf_bar_k_array_(n: Integer, x: *const f64, y: Real, dx: Real, out: *mut f64, stat: Stat) {
    // SAFETY: the contract is the same.
    stat.set(unsafe { sivf_bar_k_array(n.get(), x, y.get(), dx.get(), out) });
}

/// CALL SIVF_PROFILE_MEAN_ARRAY(N, OFFSET, ALPHAL, ALPHAD, WIDTH, OUT, ISTAT); WIDTH = 0 gives point values
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sivf_profile_mean_array_(
    n: Integer,
    offset: *const f64,
    lorentz_hwhm: Real,
    doppler_hwhm: Real,
    bin_width: Real,
    out: *mut f64,
    stat: Stat,
) {
    // SAFETY: the contract is the same.
    stat.set(unsafe {
        sivf_profile_mean_array(n.get(), offset, lorentz_hwhm.get(), doppler_hwhm.get(), bin_width.get(), out)
    });
}

/// CALL SIVF_FADDEEVA_ARRAY(N, X, Y, RE, IM, ISTAT)
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sivf_faddeeva_array_(
    n: Integer,
    x: *const f64,
    y: Real,
    re: *mut f64,
    im: *mut f64,
    stat: Stat,
) {
    // SAFETY: the contract is the same.
    stat.set(unsafe { sivf_faddeeva_array(n.get(), x, y.get(), re, im) });
}

/// CALL VOIGT_K_ARRAY_F32(N, X, Y, OUT, ISTAT); the reals of these three are REAL*4
#[unsafe(no_mangle)]
pub unsafe extern "C" fn voigt_k_array_f32_(n: Integer, x: *const f32, y: Single, out: *mut f32, stat: Stat) {
    // SAFETY: the contract is the same.
    stat.set(unsafe { voigt_K_array_f32(n.get(), x, y.get(), out) });
}

/// CALL SIVF_BAR_K_ARRAY_F32(N, X, Y, DX, OUT, ISTAT)
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sivf_bar_k_array_f32_(
    n: Integer,
    x: *const f32,
    y: Single,
    dx: Single,
    out: *mut f32,
    stat: Stat,
) {
    // SAFETY: the contract is the same.
    stat.set(unsafe { sivf_bar_k_array_f32(n.get(), x, y.get(), dx.get(), out) });
}

/// CALL SIVF_FADDEEVA_ARRAY_F32(N, X, Y, RE, IM, ISTAT)
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sivf_faddeeva_array_f32_(
    n: Integer,
    x: *const f32,
    y: Single,
    re: *mut f32,
    im: *mut f32,
    stat: Stat,
) {
    // SAFETY: the contract is the same.
    stat.set(unsafe { sivf_faddeeva_array_f32(n.get(), x, y.get(), re, im) });
}

/// CALL SIVF_ABSORPTION_ONCE with the arguments of sivf_absorption_once, then ISTAT
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sivf_absorption_once_(
    nu_first: Real,
    step: Real,
    n_bins: Integer,
    tolerance: Real,
    cutoff: Real,
    n_lines: Integer,
    center: *const f64,
    strength: *const f64,
    lorentz_hwhm: *const f64,
    doppler_hwhm: *const f64,
    out: *mut f64,
    stat: Stat,
) {
    let (nu_first, step, tolerance, cutoff) = (nu_first.get(), step.get(), tolerance.get(), cutoff.get());
    // SAFETY: the contract is the same.
    stat.set(unsafe {
        sivf_absorption_once(
            nu_first,
            step,
            n_bins.get(),
            tolerance,
            cutoff,
            n_lines.get(),
            center,
            strength,
            lorentz_hwhm,
            doppler_hwhm,
            out,
        )
    });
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
