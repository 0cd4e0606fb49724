//! Plans and the sum over the caller's lines.

use std::mem::MaybeUninit;

use super::arrays::{choice, give, is_on, required, size, with_arrays};
use super::status::{count, free, status};
use crate::Result;
use crate::absorption::{Broadening, Conventions, Grid, LineShape, Plan, Sampling};
use crate::instrument::SensorRange;
use crate::transfer::Solver;

/// A grid with its settings, threads and scratch memory. Reuse it across layers and gases.
/// One thread uses a plan at a time.
pub struct sivf_plan {
    pub(super) plan: Plan,
    pub(super) solver: Solver,
    pub(super) sensor_range: SensorRange,
}

impl sivf_plan {
    fn new(grid: Grid) -> Self {
        Self { plan: Plan::new(grid), solver: Solver::new(), sensor_range: SensorRange::default() }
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

/// The values of sivf_plan_set_conventions.
#[repr(C)]
#[allow(dead_code, reason = "it is for the header")]
pub enum sivf_conventions {
    SIVF_CONVENTIONS_HITRAN = 0,
    SIVF_CONVENTIONS_LBLRTM = 1,
}

/// The values of sivf_plan_set_line_shape.
#[repr(C)]
#[allow(dead_code, reason = "it is for the header")]
pub enum sivf_line_shape {
    SIVF_LINE_SHAPE_VOIGT = 0,
    SIVF_LINE_SHAPE_MHT = 1,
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

/// A plan for point values at n_points wavenumbers in any order, which are copied. Each counts as a bin,
/// but band totals, instruments and sensors refuse such a plan. Free it with sivf_plan_free.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sivf_plan_from_points(
    n_points: i64,
    nu: *const f64,
    plan: Option<&mut MaybeUninit<*mut sivf_plan>>,
) -> i32 {
    with_arrays!(|arrays| give("plan", plan, || Grid::from_points(&arrays.input(
        "nu",
        nu,
        size("n_points", n_points)?
    )?)
    .map(sivf_plan::new)))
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

/// Lets each bin of a sum, a cross-section or sivf_optical_depths err by this much more, in the output's
/// unit. It is spent on leaving out weak lines and far wings. The default is 0. Radiance and derivatives
/// do not use it.
#[unsafe(no_mangle)]
pub extern "C" fn sivf_plan_set_absolute_tolerance(plan: Option<&mut sivf_plan>, absolute: f64) -> i32 {
    set(plan, |plan| plan.set_absolute_tolerance(absolute))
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

/// 1 makes sums over lines, cross-sections and their derivatives add to their outputs; 0 (the default)
/// overwrites them.
#[unsafe(no_mangle)]
pub extern "C" fn sivf_plan_set_accumulate(plan: Option<&mut sivf_plan>, accumulate: i32) -> i32 {
    set(plan, |plan| is_on("accumulate", accumulate).map(|on| plan.set_accumulate(on)))
}

/// That switch: 1 or 0, or -1 for NULL.
#[unsafe(no_mangle)]
pub extern "C" fn sivf_plan_accumulates(plan: Option<&sivf_plan>) -> i64 {
    count(|| Ok(required("plan", plan)?.plan.accumulate.into()))
}

/// 1 subtracts each line's value at the cut-off from it, as the MT_CKD continuum expects. The default is 0.
#[unsafe(no_mangle)]
pub extern "C" fn sivf_plan_set_pedestal(plan: Option<&mut sivf_plan>, subtract: i32) -> i32 {
    set(plan, |plan| is_on("subtract", subtract).map(|on| plan.set_pedestal(on)))
}

/// Multiplies each line of a molecule, or of the caller's own arrays for molecule 0, by chi(nu - centre).
/// ln chi is linear between n_points ascending offsets and constant past them; a repeated offset is a jump.
/// A table with no negative offset serves both sides. It is copied; n_points = 0 removes it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sivf_plan_set_chi(
    plan: Option<&mut sivf_plan>,
    molecule: i32,
    n_points: i64,
    offsets: *const f64,
    factors: *const f64,
) -> i32 {
    with_arrays!(|arrays| {
        let count = size("n_points", n_points)?;
        required("plan", plan)?.plan.set_chi(
            molecule,
            &arrays.input("offsets", offsets, count)?,
            &arrays.input("factors", factors, count)?,
        )
    })
}

/// 1 uses the mixing coefficients of a line list, from AER's records or HAPI's columns. The default is 0.
#[unsafe(no_mangle)]
pub extern "C" fn sivf_plan_set_line_mixing(plan: Option<&mut sivf_plan>, used: i32) -> i32 {
    set(plan, |plan| is_on("used", used).map(|on| plan.set_line_mixing(on)))
}

/// SIVF_LINE_SHAPE_VOIGT (0, the default) gives every line of a list the Voigt shape. SIVF_LINE_SHAPE_MHT (1) gives
/// the modified Hartmann-Tran shape to those that have HAPI's speed-dependent or Hartmann-Tran columns; see
/// docs/line-shapes.md.
#[unsafe(no_mangle)]
pub extern "C" fn sivf_plan_set_line_shape(plan: Option<&mut sivf_plan>, shape: i32) -> i32 {
    set(plan, |plan| {
        let known = choice("shape", shape, &[LineShape::Voigt, LineShape::Mht], "0 (Voigt) or 1 (mHT)");
        known.map(|shape| plan.set_line_shape(shape))
    })
}

/// 0 broadens the lines of a list by air and by their own gas (the default). With 1, the H2, He, CO2 and H2O
/// of a path's cells also broaden, shift and mix them, where the list has columns for those gases.
#[unsafe(no_mangle)]
pub extern "C" fn sivf_plan_set_broadening(plan: Option<&mut sivf_plan>, by_each_gas: i32) -> i32 {
    let kind = |is_on| if is_on { Broadening::ByEachGas } else { Broadening::AirAndSelf };
    set(plan, |plan| is_on("by_each_gas", by_each_gas).map(|is_on| plan.set_broadening(kind(is_on))))
}

/// 1 gives the lines of a list the Van Vleck-Huber shape: the radiation term and a mirror line.
/// The default is 0. The caller's own arrays have no temperature, and are left as they are.
#[unsafe(no_mangle)]
pub extern "C" fn sivf_plan_set_radiation_term(plan: Option<&mut sivf_plan>, used: i32) -> i32 {
    set(plan, |plan| is_on("used", used).map(|on| plan.set_radiation_term(on)))
}

/// 0 for HITRAN's (the default), 1 for LBLRTM's. Those switch on the pedestal, line mixing and the
/// radiation term, which may then be switched off again, and bring the details in docs/line-physics.md.
#[unsafe(no_mangle)]
pub extern "C" fn sivf_plan_set_conventions(plan: Option<&mut sivf_plan>, conventions: i32) -> i32 {
    set(plan, |plan| {
        let known = choice(
            "conventions",
            conventions,
            &[Conventions::Hitran, Conventions::Lblrtm],
            "0 (HITRAN's) or 1 (LBLRTM's)",
        );
        known.map(|conventions| plan.set_conventions(conventions))
    })
}

/// Says which molecule the caller's own arrays are, from 1 to 99; or 0, the default, for none. They then get its chi
/// table if it has one, and with LBLRTM's conventions CO2's pedestal. A sum over such arrays warns of a setting
/// that has no effect on it.
#[unsafe(no_mangle)]
pub extern "C" fn sivf_plan_set_molecule(plan: Option<&mut sivf_plan>, molecule: i32) -> i32 {
    status(|| required("plan", plan)?.plan.set_molecule(molecule))
}
