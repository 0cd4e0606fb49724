//! Plans for Fortran 77, which has no pointers: each is known by a number.

use std::mem::MaybeUninit;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use super::absorption::{sivf_absorption, sivf_absorption_derivative, sivf_absorption_general};
use super::arrays::required;
use super::fortran77::{Integer, Real, Stat};
use super::plan::*;
use super::status::status;
use crate::{Error, ErrorKind, Result, check};

type Shared = Arc<Mutex<Box<sivf_plan>>>;

/// The last number given out, and the plans that live. No number is used twice, so a stale one is refused.
static PLANS: Mutex<(i32, Vec<(i32, Shared)>)> = Mutex::new((0, Vec::new()));

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

fn find(plans: &[(i32, Shared)], number: i64) -> Result<usize> {
    let found = plans.binary_search_by_key(&number, |plan| plan.0.into());
    found.map_err(|_| Error::argument("IPLAN", number, "the number of a plan that has been made, and not freed"))
}

/// Gives the plan that `make` makes a number.
fn register(number: Stat, stat: Stat, make: impl FnOnce(Option<&mut MaybeUninit<*mut sivf_plan>>) -> i32) {
    let mut slot = MaybeUninit::uninit();
    let made = make(Some(&mut slot));
    if made != 0 {
        return stat.set(made);
    }
    // SAFETY: on success the slot holds a new plan.
    let plan = unsafe { Box::from_raw(slot.assume_init()) };
    stat.set(status(|| {
        let ((last, plans), number) =
            (&mut *lock(&PLANS), required("IPLAN", Some(number).filter(|number| !number.is_null()))?);
        *last = last
            .checked_add(1)
            .ok_or_else(|| Error::new(ErrorKind::Limit, "no numbers are left for plans; reuse one plan"))?;
        check::reserve(plans, 1, "the plan")?;
        plans.push((*last, Arc::new(Mutex::new(plan))));
        number.set(*last);
        Ok(())
    }));
}

/// Only the plan is locked during `call`, so threads with plans of their own run at once.
fn with_plan(number: Integer, stat: Stat, call: impl FnOnce(Option<&mut sivf_plan>) -> i32) {
    let mut shared = None;
    let found = status(|| {
        let plans = &lock(&PLANS).1;
        find(plans, number.get()).map(|index| shared = Some(plans[index].1.clone()))
    });
    stat.set(shared.map_or(found, |plan| call(Some(&mut lock(&plan)))));
}

/// A plan for Fortran 77 is an INTEGER*4, IPLAN. Each call has the arguments of its C form, then ISTAT.
/// CALL SIVF_PLAN_NEW(FIRST, STEP, NBINS, IPLAN, ISTAT)
#[unsafe(no_mangle)]
pub extern "C" fn sivf_plan_new_(nu_first: Real, step: Real, n_bins: Integer, plan: Stat, stat: Stat) {
    register(plan, stat, |slot| sivf_plan_new(nu_first.get(), step.get(), n_bins.get(), slot));
}

/// CALL SIVF_PLAN_FROM_EDGES(NBINS, EDGES, IPLAN, ISTAT)
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sivf_plan_from_edges_(n_bins: Integer, edges: *const f64, plan: Stat, stat: Stat) {
    // SAFETY: the contract is the same.
    register(plan, stat, |slot| unsafe { sivf_plan_from_edges(n_bins.get(), edges, slot) });
}

/// CALL SIVF_PLAN_FROM_POINTS(N, POINTS, IPLAN, ISTAT)
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sivf_plan_from_points_(n_points: Integer, nu: *const f64, plan: Stat, stat: Stat) {
    // SAFETY: the contract is the same.
    register(plan, stat, |slot| unsafe { sivf_plan_from_points(n_points.get(), nu, slot) });
}

/// CALL SIVF_PLAN_FREE(IPLAN), which has no ISTAT. A number that is no plan's is allowed.
#[unsafe(no_mangle)]
pub extern "C" fn sivf_plan_free_(plan: Integer) {
    status(|| {
        let plans = &mut lock(&PLANS).1;
        if let Ok(index) = find(plans, plan.get()) {
            plans.remove(index);
        }
        // Nothing may stay on the heap once the library is unloaded.
        plans.shrink_to_fit();
        Ok(())
    });
}

/// CALL SIVF_PLAN_SET_TOLERANCE(IPLAN, VALUE, ISTAT)
#[unsafe(no_mangle)]
pub extern "C" fn sivf_plan_set_tolerance_(plan: Integer, relative: Real, stat: Stat) {
    with_plan(plan, stat, |plan| sivf_plan_set_tolerance(plan, relative.get()));
}

/// CALL SIVF_PLAN_SET_ABSOLUTE_TOLERANCE(IPLAN, VALUE, ISTAT)
#[unsafe(no_mangle)]
pub extern "C" fn sivf_plan_set_absolute_tolerance_(plan: Integer, absolute: Real, stat: Stat) {
    with_plan(plan, stat, |plan| sivf_plan_set_absolute_tolerance(plan, absolute.get()));
}

/// CALL SIVF_PLAN_SET_CUTOFF(IPLAN, VALUE, ISTAT)
#[unsafe(no_mangle)]
pub extern "C" fn sivf_plan_set_cutoff_(plan: Integer, wing: Real, stat: Stat) {
    with_plan(plan, stat, |plan| sivf_plan_set_cutoff(plan, wing.get()));
}

/// CALL SIVF_PLAN_SET_SAMPLING(IPLAN, IVALUE, ISTAT)
#[unsafe(no_mangle)]
pub extern "C" fn sivf_plan_set_sampling_(plan: Integer, sampling: Integer, stat: Stat) {
    with_plan(plan, stat, |plan| sivf_plan_set_sampling(plan, sampling.get() as i32));
}

/// CALL SIVF_PLAN_SET_THREADS(IPLAN, IVALUE, ISTAT)
#[unsafe(no_mangle)]
pub extern "C" fn sivf_plan_set_threads_(plan: Integer, threads: Integer, stat: Stat) {
    with_plan(plan, stat, |plan| sivf_plan_set_threads(plan, threads.get() as i32));
}

/// CALL SIVF_PLAN_SET_ACCUMULATE(IPLAN, IVALUE, ISTAT)
#[unsafe(no_mangle)]
pub extern "C" fn sivf_plan_set_accumulate_(plan: Integer, accumulate: Integer, stat: Stat) {
    with_plan(plan, stat, |plan| sivf_plan_set_accumulate(plan, accumulate.get() as i32));
}

/// CALL SIVF_PLAN_SET_PEDESTAL(IPLAN, IVALUE, ISTAT)
#[unsafe(no_mangle)]
pub extern "C" fn sivf_plan_set_pedestal_(plan: Integer, subtract: Integer, stat: Stat) {
    with_plan(plan, stat, |plan| sivf_plan_set_pedestal(plan, subtract.get() as i32));
}

/// CALL SIVF_PLAN_SET_LINE_MIXING(IPLAN, IVALUE, ISTAT)
#[unsafe(no_mangle)]
pub extern "C" fn sivf_plan_set_line_mixing_(plan: Integer, used: Integer, stat: Stat) {
    with_plan(plan, stat, |plan| sivf_plan_set_line_mixing(plan, used.get() as i32));
}

/// CALL SIVF_PLAN_SET_RADIATION_TERM(IPLAN, IVALUE, ISTAT)
#[unsafe(no_mangle)]
pub extern "C" fn sivf_plan_set_radiation_term_(plan: Integer, used: Integer, stat: Stat) {
    with_plan(plan, stat, |plan| sivf_plan_set_radiation_term(plan, used.get() as i32));
}

/// CALL SIVF_PLAN_SET_CONVENTIONS(IPLAN, IVALUE, ISTAT)
#[unsafe(no_mangle)]
pub extern "C" fn sivf_plan_set_conventions_(plan: Integer, conventions: Integer, stat: Stat) {
    with_plan(plan, stat, |plan| sivf_plan_set_conventions(plan, conventions.get() as i32));
}

/// CALL SIVF_PLAN_SET_CHI(IPLAN, 0, N, OFFSET, FACTOR, ISTAT)
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sivf_plan_set_chi_(
    plan: Integer,
    molecule: Integer,
    n_points: Integer,
    offsets: *const f64,
    factors: *const f64,
    stat: Stat,
) {
    // SAFETY: the contract is the same.
    with_plan(plan, stat, |plan| unsafe {
        sivf_plan_set_chi(plan, molecule.get() as i32, n_points.get(), offsets, factors)
    });
}

/// CALL SIVF_ABSORPTION(IPLAN, N, CENTER, S, ALPHAL, ALPHAD, OUT, ISTAT)
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sivf_absorption_(
    plan: Integer,
    n_lines: Integer,
    center: *const f64,
    strength: *const f64,
    lorentz_hwhm: *const f64,
    doppler_hwhm: *const f64,
    out: *mut f64,
    stat: Stat,
) {
    // SAFETY: the contract is the same.
    with_plan(plan, stat, |plan| unsafe {
        sivf_absorption(plan, n_lines.get(), center, strength, lorentz_hwhm, doppler_hwhm, out)
    });
}

/// CALL SIVF_ABSORPTION_GENERAL(IPLAN, N, CENTER, S, ALPHAL, ALPHAD, Y, VLOW, VHIGH, OUT, ISTAT).
/// For no mixing fill Y with 0, and for no limits fill VLOW and VHIGH with -1D30 and 1D30.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sivf_absorption_general_(
    plan: Integer,
    n_lines: Integer,
    center: *const f64,
    strength: *const f64,
    lorentz_hwhm: *const f64,
    doppler_hwhm: *const f64,
    mixing: *const f64,
    nu_low: *const f64,
    nu_high: *const f64,
    out: *mut f64,
    stat: Stat,
) {
    // SAFETY: the contract is the same.
    with_plan(plan, stat, |plan| unsafe {
        sivf_absorption_general(
            plan,
            n_lines.get(),
            center,
            strength,
            lorentz_hwhm,
            doppler_hwhm,
            mixing,
            nu_low,
            nu_high,
            out,
        )
    });
}

/// CALL SIVF_ABSORPTION_DERIVATIVE with all the arrays of sivf_absorption_derivative, then ISTAT
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sivf_absorption_derivative_(
    plan: Integer,
    n_lines: Integer,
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
    stat: Stat,
) {
    // SAFETY: the contract is the same.
    with_plan(plan, stat, |plan| unsafe {
        sivf_absorption_derivative(
            plan,
            n_lines.get(),
            center,
            strength,
            lorentz_hwhm,
            doppler_hwhm,
            mixing,
            nu_low,
            nu_high,
            d_center,
            d_strength,
            d_lorentz_hwhm,
            d_doppler_hwhm,
            d_mixing,
            out,
            derivative,
        )
    });
}
