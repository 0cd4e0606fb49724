//! One line's shape.

use std::panic::{AssertUnwindSafe, catch_unwind};

use num_complex::Complex64;

use super::arrays::{separate, size, with_arrays};
use super::float_mode::rounds_to_nearest;
use super::status::{hot, pure};
use crate::check::{NOT_NEGATIVE, NUMBER};
use crate::{Result, shape};

/// The Voigt function K(x, y) = Re w(x + iy), whose area over x is sqrt(pi).
/// x = sqrt(ln 2) (nu - nu0) / doppler_hwhm and y = sqrt(ln 2) lorentz_hwhm / doppler_hwhm.
/// Like the other functions that return a double, it is pure and gives NaN for y < 0 or NaN.
#[unsafe(no_mangle)]
pub extern "C" fn voigt_K(x: f64, y: f64) -> f64 {
    hot([x, y], || if (0.0..1e9).contains(&y) { shape::far_k(x, y) } else { None }, |x, y, _| shape::voigt_k(x, y))
}

/// I(x, y), the integral of K from 0 to x. It is odd in x and tends to sqrt(pi)/2.
#[unsafe(no_mangle)]
pub extern "C" fn sivf_I(x: f64, y: f64) -> f64 {
    hot([x, y], || None, |x, y, _| shape::integral(x, y))
}

/// The SIVF: the mean of K over [x - dx/2, x + dx/2]. dx = 0 gives K, and dx < 0 gives NaN.
#[unsafe(no_mangle)]
pub extern "C" fn sivf_bar_k(x: f64, y: f64, dx: f64) -> f64 {
    hot([x, y, dx], || None, shape::bar_k)
}

/// The unit-area Voigt profile in cm, at offset cm-1 from its centre. Either width may be 0.
/// With both 0 it is a spike of unit area, for which only sivf_profile_mean is of use.
#[unsafe(no_mangle)]
pub extern "C" fn sivf_profile(offset: f64, lorentz_hwhm: f64, doppler_hwhm: f64) -> f64 {
    pure(move || shape::profile(offset, lorentz_hwhm, doppler_hwhm))
}

/// The mean of sivf_profile over a bin of full width bin_width that is centred on offset.
#[unsafe(no_mangle)]
pub extern "C" fn sivf_profile_mean(offset: f64, lorentz_hwhm: f64, doppler_hwhm: f64, bin_width: f64) -> f64 {
    pure(move || shape::profile_mean(offset, lorentz_hwhm, doppler_hwhm, bin_width))
}

/// The Faddeeva function w(x + iy) for y >= 0, as one value in re and one in im.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sivf_faddeeva(x: f64, y: f64, re: *mut f64, im: *mut f64) -> i32 {
    with_arrays!(|arrays| complex(shape::faddeeva, x, y, arrays.output("re", re, 1)?, arrays.output("im", im, 1)?))
}

pub(super) fn complex(
    function: fn(f64, f64) -> Complex64,
    x: f64,
    y: f64,
    re: &mut [f64],
    im: &mut [f64],
) -> Result<()> {
    NUMBER.check("x", x)?;
    NOT_NEGATIVE.check("y", y)?;
    Complex64 { re: re[0], im: im[0] } = function(x, y);
    Ok(())
}

/// voigt_K at n values of x, in any order, into n values of out.
/// Array forms give the same bits as scalar ones, many times faster, and refuse NaN.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn voigt_K_array(n: i64, x: *const f64, y: f64, out: *mut f64) -> i32 {
    with_arrays!(|arrays| {
        let out = arrays.output("out", out, size("n", n)?)?;
        shape::voigt_k_array(&arrays.input("x", x, out.len())?, y, out)
    })
}

/// sivf_I at n values of x.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sivf_I_array(n: i64, x: *const f64, y: f64, out: *mut f64) -> i32 {
    with_arrays!(|arrays| {
        let out = arrays.output("out", out, size("n", n)?)?;
        shape::integral_array(&arrays.input("x", x, out.len())?, y, out)
    })
}

/// sivf_bar_k at n values of x.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sivf_bar_k_array(n: i64, x: *const f64, y: f64, dx: f64, out: *mut f64) -> i32 {
    with_arrays!(|arrays| {
        let out = arrays.output("out", out, size("n", n)?)?;
        shape::bar_k_array(&arrays.input("x", x, out.len())?, y, dx, out)
    })
}

/// sivf_profile at n offsets.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sivf_profile_array(
    n: i64,
    offset: *const f64,
    lorentz_hwhm: f64,
    doppler_hwhm: f64,
    out: *mut f64,
) -> i32 {
    with_arrays!(|arrays| {
        let out = arrays.output("out", out, size("n", n)?)?;
        shape::profile_array(&arrays.input("offset", offset, out.len())?, lorentz_hwhm, doppler_hwhm, out)
    })
}

/// sivf_profile_mean at n offsets.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sivf_profile_mean_array(
    n: i64,
    offset: *const f64,
    lorentz_hwhm: f64,
    doppler_hwhm: f64,
    bin_width: f64,
    out: *mut f64,
) -> i32 {
    with_arrays!(|arrays| {
        let out = arrays.output("out", out, size("n", n)?)?;
        shape::profile_mean_array(
            &arrays.input("offset", offset, out.len())?,
            lorentz_hwhm,
            doppler_hwhm,
            bin_width,
            out,
        )
    })
}

/// sivf_faddeeva at n values of x, into n values of re and n of im.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sivf_faddeeva_array(n: i64, x: *const f64, y: f64, re: *mut f64, im: *mut f64) -> i32 {
    with_arrays!(|arrays| {
        let n = size("n", n)?;
        let (re, im) = (arrays.output("re", re, n)?, arrays.output("im", im, n)?);
        shape::faddeeva_array(&arrays.input("x", x, n)?, y, re, im)
    })
}

/// sivf_faddeeva at n values of x, each with its own y. Each part is within 5e-12 of itself.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sivf_faddeeva_pairs(n: i64, x: *const f64, y: *const f64, re: *mut f64, im: *mut f64) -> i32 {
    with_arrays!(|arrays| {
        let n = size("n", n)?;
        let (re, im) = (arrays.output("re", re, n)?, arrays.output("im", im, n)?);
        shape::faddeeva_pairs(&arrays.input("x", x, n)?, &arrays.input("y", y, n)?, re, im)
    })
}

/// The unit-area modified Hartmann-Tran profile at n offsets, or its means over bins of bin_width about them. A
/// molecule of speed x has the width lorentz_hwhm + gamma2 (x^2 - 3/2) and the shift delta2 (x^2 - 3/2), and the Dicke
/// term is the rate of hard collisions, all in cm-1. A line with mixing is re + Y im, and im is positive above the
/// centre. Either may be NULL. It needs 0 <= 1.5 gamma2 <= lorentz_hwhm and dicke_re >= 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sivf_mht_array(
    n: i64,
    offset: *const f64,
    lorentz_hwhm: f64,
    doppler_hwhm: f64,
    gamma2: f64,
    delta2: f64,
    dicke_re: f64,
    dicke_im: f64,
    bin_width: f64,
    re: *mut f64,
    im: *mut f64,
) -> i32 {
    with_arrays!(|arrays| {
        let (n, line) =
            (size("n", n)?, shape::MhtParameters { lorentz_hwhm, doppler_hwhm, gamma2, delta2, dicke_re, dicke_im });
        let parts = [arrays.optional_output("re", re, n)?, arrays.optional_output("im", im, n)?];
        crate::absorption::mht_array(&arrays.input("offset", offset, n)?, &line, bin_width, parts)
    })
}

/// Serves an ordinary call without changing the floating-point mode, which would take as long as 100 values.
///
/// # Safety
/// Each pointer must be NULL or good for `n` values.
#[inline(always)]
unsafe fn served_in_host_mode<const PARTS: usize>(n: i64, x: *const f32, y: f32, parts: [*mut f32; PARTS]) -> bool {
    // SAFETY: that is this function's own contract.
    let Some((x, mut parts)) = (unsafe { separate(n, x, parts) }) else { return false };
    let [real, rest @ ..] = &mut parts[..] else { return false };
    let imaginary = rest.first_mut().map_or(&mut [][..], |part| part);
    rounds_to_nearest()
        && catch_unwind(AssertUnwindSafe(|| shape::try_harmless(x, y, real, imaginary))).unwrap_or(false)
}

/// voigt_K_array in single precision, good to 2e-6 of each value.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn voigt_K_array_f32(n: i64, x: *const f32, y: f32, out: *mut f32) -> i32 {
    // SAFETY: the pointers are as the header asks.
    if unsafe { served_in_host_mode(n, x, y, [out]) } {
        return 0;
    }
    with_arrays!(|arrays| {
        let out = arrays.output("out", out, size("n", n)?)?;
        shape::voigt_k_array_f32(&arrays.input("x", x, out.len())?, y.into(), out)
    })
}

/// sivf_bar_k_array in single precision, good to 2e-6 of each value.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sivf_bar_k_array_f32(n: i64, x: *const f32, y: f32, dx: f32, out: *mut f32) -> i32 {
    with_arrays!(|arrays| {
        let out = arrays.output("out", out, size("n", n)?)?;
        shape::bar_k_array_f32(&arrays.input("x", x, out.len())?, y.into(), dx.into(), out)
    })
}

/// sivf_faddeeva_array in single precision, good to 2e-6 of each part.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sivf_faddeeva_array_f32(n: i64, x: *const f32, y: f32, re: *mut f32, im: *mut f32) -> i32 {
    // SAFETY: the pointers are as the header asks.
    if unsafe { served_in_host_mode(n, x, y, [re, im]) } {
        return 0;
    }
    with_arrays!(|arrays| {
        let n = size("n", n)?;
        let (re, im) = (arrays.output("re", re, n)?, arrays.output("im", im, n)?);
        shape::faddeeva_array_f32(&arrays.input("x", x, n)?, y.into(), re, im)
    })
}
