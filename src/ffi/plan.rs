//! Plans and the sum over the caller's lines.

use std::mem::MaybeUninit;

use super::arrays::{Arrays, give, required, size, with_arrays};
use super::status::{count, free, status};
use crate::absorption::{Grid, LineArrays, Plan, Sampling};
use crate::transfer::Solver;
use crate::{Error, Result};

/// A grid with its settings, threads and scratch memory. Reuse it across layers and gases.
/// One thread uses a plan at a time.
pub struct sivf_plan {
    pub(super) plan: Plan,
    pub(super) solver: Solver,
}

impl sivf_plan {
    fn new(grid: Grid) -> Self {
        Self { plan: Plan::new(grid), solver: Solver::new() }
    }

    pub(super) fn bins(&self) -> usize {
        self.plan.grid().bin_count()
    }
}

/// The values of sivf_plan_set_sampling.
#[repr(C)]
#[allow(dead_code, reason = "it is for the header")]
pub enum sivf_sampling {
    /// The mean over each bin, which keeps every line's area.
    SIVF_SAMPLING_BIN_MEAN = 0,
    /// The value at each bin's centre.
    SIVF_SAMPLING_POINT = 1,
}

fn is_on(name: &str, switch: i32) -> Result<bool> {
    if matches!(switch, 0 | 1) { Ok(switch == 1) } else { Err(Error::argument(name, switch, "0 or 1")) }
}

fn set(plan: Option<&mut sivf_plan>, setting: impl FnOnce(&mut Plan) -> Result<()>) -> i32 {
    status(|| setting(&mut required("plan", plan)?.plan))
}

/// A plan whose bin j is centred on nu_first + j step. Free it with sivf_plan_free.
#[unsafe(no_mangle)]
pub extern "C" fn sivf_plan_new(
    nu_first: f64,
    step: f64,
    n_bins: i64,
    plan: Option<&mut MaybeUninit<*mut sivf_plan>>,
) -> i32 {
    status(|| give("plan", plan, || Grid::uniform(nu_first, step, size("n_bins", n_bins)?).map(sivf_plan::new)))
}

/// A plan from n_bins + 1 ascending edges, which are copied. Free it with sivf_plan_free.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sivf_plan_from_edges(
    n_bins: i64,
    edges: *const f64,
    plan: Option<&mut MaybeUninit<*mut sivf_plan>>,
) -> i32 {
    with_arrays!(|arrays| {
        give("plan", plan, || {
            Grid::from_edges(&arrays.input("edges", edges, size("n_bins", n_bins)? + 1)?).map(sivf_plan::new)
        })
    })
}

/// Frees a plan and ends its threads. NULL is allowed.
#[unsafe(no_mangle)]
pub extern "C" fn sivf_plan_free(plan: Option<Box<sivf_plan>>) {
    free(plan);
}

/// The number of bins, or -1 for NULL.
#[unsafe(no_mangle)]
pub extern "C" fn sivf_plan_bin_count(plan: Option<&sivf_plan>) -> i64 {
    count(|| Ok(required("plan", plan)?.bins()))
}

/// Every bin is within this of the exact sum in that bin (of magnitudes, if strengths have both
/// signs). From 1e-10 to 1e-2; the default is 1e-6. The default radiance method does not use it:
/// see sivf_plan_set_radiance_tolerance.
#[unsafe(no_mangle)]
pub extern "C" fn sivf_plan_set_tolerance(plan: Option<&mut sivf_plan>, relative: f64) -> i32 {
    set(plan, |plan| plan.set_tolerance(relative))
}

/// How far a line reaches from its shifted centre, in cm-1. The default is 25; infinity for none.
#[unsafe(no_mangle)]
pub extern "C" fn sivf_plan_set_cutoff(plan: Option<&mut sivf_plan>, wing: f64) -> i32 {
    set(plan, |plan| plan.set_cutoff(wing))
}

/// 0 for bin means (the default), 1 for point values at the bins' centres.
#[unsafe(no_mangle)]
pub extern "C" fn sivf_plan_set_sampling(plan: Option<&mut sivf_plan>, sampling: i32) -> i32 {
    set(plan, |plan| {
        is_on("sampling", sampling).map(|on| plan.set_sampling(if on { Sampling::Point } else { Sampling::BinMean }))
    })
}

/// The number of threads: 1 by default, or 0 for every core. Results have the same bits for any number.
#[unsafe(no_mangle)]
pub extern "C" fn sivf_plan_set_threads(plan: Option<&mut sivf_plan>, threads: i32) -> i32 {
    set(plan, |plan| plan.set_threads(size("threads", threads.into())?))
}

/// 1 makes sivf_absorption and sivf_cross_section add to out; 0 (the default) overwrites it.
#[unsafe(no_mangle)]
pub extern "C" fn sivf_plan_set_accumulate(plan: Option<&mut sivf_plan>, accumulate: i32) -> i32 {
    set(plan, |plan| is_on("accumulate", accumulate).map(|on| plan.set_accumulate(on)))
}

/// 1 subtracts each line's value at the cut-off from it, as the MT_CKD continuum expects. The default is 0.
#[unsafe(no_mangle)]
pub extern "C" fn sivf_plan_set_pedestal(plan: Option<&mut sivf_plan>, subtract: i32) -> i32 {
    set(plan, |plan| is_on("subtract", subtract).map(|on| plan.set_pedestal(on)))
}

fn absorption(
    mut arrays: Arrays,
    plan: &mut Plan,
    n_lines: i64,
    columns: [*const f64; 4],
    out: *mut f64,
) -> Result<()> {
    let (count, out) = (size("n_lines", n_lines)?, arrays.output("out", out, plan.grid().bin_count())?);
    let lines = LineArrays {
        center: &arrays.input("center", columns[0], count)?,
        strength: &arrays.input("strength", columns[1], count)?,
        lorentz_hwhm: &arrays.input("lorentz_hwhm", columns[2], count)?,
        doppler_hwhm: &arrays.input("doppler_hwhm", columns[3], count)?,
    };
    plan.absorption(lines, out)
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
        [center, strength, lorentz_hwhm, doppler_hwhm],
        out
    ))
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
        absorption(arrays, &mut plan, n_lines, [center, strength, lorentz_hwhm, doppler_hwhm], out)
    })
}
