//! Cross-sections of a line list.

use super::arrays::{required, with_arrays};
use super::lines::sivf_lines;
use super::messages;
use super::plan::sivf_plan;
use crate::hitran::{Conditions, Derivatives};

/// One molecule's cross-section in cm2/molecule at natural abundance: one value of out for each bin.
/// self_fraction is its mole fraction, for self-broadening. A molecule with no lines is an error.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sivf_cross_section(
    plan: Option<&mut sivf_plan>,
    lines: Option<&sivf_lines>,
    molecule: i32,
    pressure_atm: f64,
    temperature_k: f64,
    self_fraction: f64,
    out: *mut f64,
) -> i32 {
    with_arrays!(|arrays| {
        let (plan, lines) = (required("plan", plan)?, required("lines", lines)?);
        let out = arrays.output("out", out, plan.bins())?;
        lines.0.cross_section(
            &mut plan.plan,
            molecule,
            Conditions { pressure_atm, temperature_k, self_fraction },
            out,
        )?;
        messages::set_warnings(&plan.plan.warnings());
        Ok(())
    })
}

/// sivf_cross_section with its analytic derivatives: per atm, per K and per unit of self_fraction.
/// Each output has one value for each bin, or is NULL. The cut-offs stay where they are.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sivf_cross_section_derivatives(
    plan: Option<&mut sivf_plan>,
    lines: Option<&sivf_lines>,
    molecule: i32,
    pressure_atm: f64,
    temperature_k: f64,
    self_fraction: f64,
    out: *mut f64,
    d_pressure: *mut f64,
    d_temperature: *mut f64,
    d_self_fraction: *mut f64,
) -> i32 {
    with_arrays!(|arrays| {
        let (plan, lines) = (required("plan", plan)?, required("lines", lines)?);
        let out = arrays.optional_output("out", out, plan.bins())?;
        let derivatives = Derivatives {
            pressure: arrays.optional_output("d_pressure", d_pressure, plan.bins())?,
            temperature: arrays.optional_output("d_temperature", d_temperature, plan.bins())?,
            self_fraction: arrays.optional_output("d_self_fraction", d_self_fraction, plan.bins())?,
        };
        let conditions = Conditions { pressure_atm, temperature_k, self_fraction };
        lines.0.cross_section_derivatives(&mut plan.plan, molecule, conditions, out, derivatives)?;
        messages::set_warnings(&plan.plan.warnings());
        Ok(())
    })
}
