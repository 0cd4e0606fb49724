//! The sum over the caller's lines.

use std::ptr::null;

use super::arrays::{Arrays, required, size, with_arrays};
use super::messages;
use super::plan::sivf_plan;
use crate::Result;
use crate::absorption::{Grid, LineArrays, LineChanges, LineOptions, MhtArrays, Plan};
use crate::check::{self, Domain};

/// Checks the arrays of the lines and of their options, and gives them to `sum`.
fn with_lines(
    arrays: &Arrays,
    plan: &mut Plan,
    count: usize,
    (columns, options): ([*const f64; 4], [*const f64; 3]),
    sum: impl FnOnce(&mut Plan, LineArrays<'_>, LineOptions<'_>) -> Result<()>,
) -> Result<()> {
    let lines = LineArrays {
        center: &arrays.input("center", columns[0], count)?,
        strength: &arrays.input("strength", columns[1], count)?,
        lorentz_hwhm: &arrays.input("lorentz_hwhm", columns[2], count)?,
        doppler_hwhm: &arrays.input("doppler_hwhm", columns[3], count)?,
    };
    let optional = |name: &str, index: usize| arrays.optional_input(name, options[index], count);
    let (mixing, low, high) = (optional("mixing", 0)?, optional("nu_low", 1)?, optional("nu_high", 2)?);
    sum(plan, lines, LineOptions { mixing: mixing.as_deref(), nu_low: low.as_deref(), nu_high: high.as_deref() })?;
    messages::set_warnings(&plan.warnings());
    Ok(())
}

fn absorption(
    mut arrays: Arrays,
    plan: &mut Plan,
    n_lines: i64,
    pointers: ([*const f64; 4], [*const f64; 3]),
    out: *mut f64,
) -> Result<()> {
    let (count, out) = (size("n_lines", n_lines)?, arrays.output("out", out, plan.grid().bin_count())?);
    with_lines(&arrays, plan, count, pointers, |plan, lines, options| plan.absorption_general(lines, options, out))
}

/// The sum over n_lines lines, in any order, of strength times the unit-area profile: one value of
/// out for each bin, in the unit of strength per cm-1. Either width may be 0; with both 0, a bin
/// mean puts the whole strength in the line's bin, and a point value is refused.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sivf_absorption(
    plan: Option<&mut sivf_plan>,
    n_lines: i64,
    center: *const f64,
    strength: *const f64,
    lorentz_hwhm: *const f64,
    doppler_hwhm: *const f64,
    out: *mut f64,
) -> i32 {
    with_arrays!(|arrays| absorption(
        arrays,
        &mut required("plan", plan)?.plan,
        n_lines,
        ([center, strength, lorentz_hwhm, doppler_hwhm], [null(); 3]),
        out
    ))
}

/// sivf_absorption in single precision. The sum itself is in double precision, but a float holds a centre of
/// 2000 cm-1 only to 6e-5, which is a few per cent of a Doppler width. A result past the range of a float is refused.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sivf_absorption_f32(
    plan: Option<&mut sivf_plan>,
    n_lines: i64,
    center: *const f32,
    strength: *const f32,
    lorentz_hwhm: *const f32,
    doppler_hwhm: *const f32,
    out: *mut f32,
) -> i32 {
    with_arrays!(|arrays| {
        let (plan, count) = (required("plan", plan)?, size("n_lines", n_lines)?);
        let out = arrays.output("out", out, plan.bins())?;
        let widened = |name: &str, values: &[f32]| check::collect(values.iter().map(|&value| f64::from(value)), name);
        let column = |name: &str, pointer: *const f32| widened(name, &arrays.input(name, pointer, count)?);
        let lines = LineArrays {
            center: &column("center", center)?,
            strength: &column("strength", strength)?,
            lorentz_hwhm: &column("lorentz_hwhm", lorentz_hwhm)?,
            doppler_hwhm: &column("doppler_hwhm", doppler_hwhm)?,
        };
        // An output that is not added to may hold anything, and so is not read.
        let is_added = plan.plan.accumulate;
        let mut sums = check::collect(out.iter().map(|value| if is_added { f64::from(*value) } else { 0.0 }), "out")?;
        plan.plan.absorption(lines, &mut sums)?;
        Domain(f32::MIN.into(), f32::MAX.into()).check_all("out", &sums)?;
        out.iter_mut().zip(sums).for_each(|(out, sum)| *out = sum as f32);
        messages::set_warnings(&plan.plan.warnings());
        Ok(())
    })
}

/// sivf_absorption without a plan: n_bins bin means on one thread, with the first bin centred on
/// nu_first. tolerance and cutoff are as for sivf_plan_set_tolerance and sivf_plan_set_cutoff;
/// 1e-6 and 25 are usual.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sivf_absorption_once(
    nu_first: f64,
    step: f64,
    n_bins: i64,
    tolerance: f64,
    cutoff: f64,
    n_lines: i64,
    center: *const f64,
    strength: *const f64,
    lorentz_hwhm: *const f64,
    doppler_hwhm: *const f64,
    out: *mut f64,
) -> i32 {
    with_arrays!(|arrays| {
        let mut plan = Plan::new(Grid::uniform(nu_first, step, size("n_bins", n_bins)?)?);
        plan.set_tolerance(tolerance)?;
        plan.set_cutoff(cutoff)?;
        absorption(arrays, &mut plan, n_lines, ([center, strength, lorentz_hwhm, doppler_hwhm], [null(); 3]), out)
    })
}

/// sivf_absorption for lines of the shape Re w + Y Im w, where mixing holds each Y, and which are zero
/// outside [nu_low, nu_high]. Any of the three may be NULL. With mixing a result may be negative, and the
/// tolerance is relative to the sum of |strength| chi (Re w + |Y Im w|).
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sivf_absorption_general(
    plan: Option<&mut sivf_plan>,
    n_lines: i64,
    center: *const f64,
    strength: *const f64,
    lorentz_hwhm: *const f64,
    doppler_hwhm: *const f64,
    mixing: *const f64,
    nu_low: *const f64,
    nu_high: *const f64,
    out: *mut f64,
) -> i32 {
    let pointers = ([center, strength, lorentz_hwhm, doppler_hwhm], [mixing, nu_low, nu_high]);
    with_arrays!(|arrays| absorption(arrays, &mut required("plan", plan)?.plan, n_lines, pointers, out))
}

/// sivf_absorption_general with the shape of sivf_mht_array. Any input after doppler_hwhm may be NULL.
/// Lines whose last four parameters are all 0 are summed as Voigt's, at their usual cost.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sivf_absorption_mht(
    plan: Option<&mut sivf_plan>,
    n_lines: i64,
    center: *const f64,
    strength: *const f64,
    lorentz_hwhm: *const f64,
    doppler_hwhm: *const f64,
    mixing: *const f64,
    nu_low: *const f64,
    nu_high: *const f64,
    gamma2: *const f64,
    delta2: *const f64,
    dicke_re: *const f64,
    dicke_im: *const f64,
    out: *mut f64,
) -> i32 {
    let pointers = ([center, strength, lorentz_hwhm, doppler_hwhm], [mixing, nu_low, nu_high]);
    with_arrays!(|arrays| {
        let plan = &mut required("plan", plan)?.plan;
        let (count, out) = (size("n_lines", n_lines)?, arrays.output("out", out, plan.grid().bin_count())?);
        let optional = |name: &str, pointer: *const f64| arrays.optional_input(name, pointer, count);
        let given = [
            optional("gamma2", gamma2)?,
            optional("delta2", delta2)?,
            optional("dicke_re", dicke_re)?,
            optional("dicke_im", dicke_im)?,
        ];
        let [gamma2, delta2, dicke_re, dicke_im] = given.each_ref().map(Option::as_deref);
        let extras = MhtArrays { gamma2, delta2, dicke_re, dicke_im };
        with_lines(&arrays, plan, count, pointers, |plan, lines, options| {
            plan.absorption_mht(lines, options, extras, out)
        })
    })
}

/// The analytic derivative of sivf_absorption_general along given changes of the lines, and in out the sum
/// itself. Any change may be NULL for none, and so may out. Limits and cut-offs stay where they are.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sivf_absorption_derivative(
    plan: Option<&mut sivf_plan>,
    n_lines: i64,
    center: *const f64,
    strength: *const f64,
    lorentz_hwhm: *const f64,
    doppler_hwhm: *const f64,
    mixing: *const f64,
    nu_low: *const f64,
    nu_high: *const f64,
    d_center: *const f64,
    d_strength: *const f64,
    d_lorentz_hwhm: *const f64,
    d_doppler_hwhm: *const f64,
    d_mixing: *const f64,
    out: *mut f64,
    derivative: *mut f64,
) -> i32 {
    let pointers = ([center, strength, lorentz_hwhm, doppler_hwhm], [mixing, nu_low, nu_high]);
    with_arrays!(|arrays| {
        let (plan, count) = (required("plan", plan)?, size("n_lines", n_lines)?);
        let (out, derivative) =
            (arrays.optional_output("out", out, plan.bins())?, arrays.output("derivative", derivative, plan.bins())?);
        let given = [
            arrays.optional_input("d_center", d_center, count)?,
            arrays.optional_input("d_strength", d_strength, count)?,
            arrays.optional_input("d_lorentz_hwhm", d_lorentz_hwhm, count)?,
            arrays.optional_input("d_doppler_hwhm", d_doppler_hwhm, count)?,
            arrays.optional_input("d_mixing", d_mixing, count)?,
        ];
        let [center, strength, lorentz_hwhm, doppler_hwhm, mixing] = given.each_ref().map(Option::as_deref);
        let changes = LineChanges { center, strength, lorentz_hwhm, doppler_hwhm, mixing };
        with_lines(&arrays, &mut plan.plan, count, pointers, |plan, lines, options| {
            plan.absorption_derivative(lines, options, changes, out, derivative)
        })
    })
}
