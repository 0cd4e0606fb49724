//! The paper's formulas.

use super::arrays::with_arrays;
use super::shape::complex;
use super::status::pure;
use crate::published;

/// I(x, y) by the paper's three-domain scheme (equations 8, 11 and 12), misprints corrected.
/// The sivf_published functions are for reproducing the paper; docs/paper.md gives their errors.
#[unsafe(no_mangle)]
pub extern "C" fn sivf_published_I(x: f64, y: f64) -> f64 {
    pure(move || published::integral(x, y))
}

/// The paper's bin mean (equation 5), as a difference of two sivf_published_I.
#[unsafe(no_mangle)]
pub extern "C" fn sivf_published_bar_k(x: f64, y: f64, dx: f64) -> f64 {
    pure(move || published::bar_k(x, y, dx))
}

/// The paper's approximation of w(x + iy) (equation 9), as one value in re and one in im.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sivf_published_faddeeva(x: f64, y: f64, re: *mut f64, im: *mut f64) -> i32 {
    with_arrays!(|arrays| complex(published::faddeeva, x, y, arrays.output("re", re, 1)?, arrays.output("im", im, 1)?))
}

/// Brueggemann and Bollig's I(x, y) (equation 2). NaN unless order is even and from 2 to 64.
#[unsafe(no_mangle)]
pub extern "C" fn sivf_published_brueggemann_bollig(x: f64, y: f64, order: i32) -> f64 {
    pure(move || published::brueggemann_bollig(x, y, order.max(0) as usize))
}
