//! Watching and cancelling a plan's calls.

use std::mem::MaybeUninit;

use super::arrays::{give, required, with_arrays};
use super::plan::sivf_plan;
use super::status::{free, status};
use crate::Monitor;

/// The progress of one plan's calls. Any thread may use it while another uses the plan, and it may outlive the plan.
pub struct sivf_monitor(Monitor);

/// A monitor of a plan. Make it before the call that it is to watch. Free it with sivf_monitor_free.
#[unsafe(no_mangle)]
pub extern "C" fn sivf_monitor_new(
    plan: Option<&sivf_plan>,
    monitor: Option<&mut MaybeUninit<*mut sivf_monitor>>,
) -> i32 {
    status(|| give("monitor", monitor, || Ok(sivf_monitor(required("plan", plan)?.plan.monitor()))))
}

/// Frees a monitor. NULL is allowed.
#[unsafe(no_mangle)]
pub extern "C" fn sivf_monitor_free(monitor: Option<Box<sivf_monitor>>) {
    free(monitor);
}

/// The share of the plan's running or last call that is done, from 0 to 1, as one value in out.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sivf_monitor_progress(monitor: Option<&sivf_monitor>, out: *mut f64) -> i32 {
    with_arrays!(|arrays| {
        arrays.output("out", out, 1)?[0] = required("monitor", monitor)?.0.progress();
        Ok(())
    })
}

/// Makes the plan's running call end soon with SIVF_ERROR_CANCELLED. Its outputs are then partly written, and
/// the plan can be used again. If no call is running, nothing happens.
#[unsafe(no_mangle)]
pub extern "C" fn sivf_monitor_cancel(monitor: Option<&sivf_monitor>) -> i32 {
    status(|| required("monitor", monitor).map(|monitor| monitor.0.cancel()))
}
