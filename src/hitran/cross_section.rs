//! Cross-sections, their derivatives, and copies of lines at a pressure and temperature.

use super::gas::{Direction, Gas};
use super::{Conditions, Lines};
use crate::absorption::physics::Physics;
use crate::absorption::{LineArrays, Plan};
use crate::fmm::{Accuracy, LineGroup, LineSum, Radiation, Setup};
use crate::shape::DOPPLER_PER_HWHM;
use crate::vector::{LANES, larger};
use crate::{Result, check};

/// A hot line changes with temperature up to 100 times as much as the strong lines beside it, and a derivative's
/// tolerance is 33 times what the default leaves out. So lines are left out only if this many times weaker.
const CAUTION: f64 = 3.0;
/// Up to this tolerance, a derivative is within 1e-5 of its peak.
const DEFAULT_TOLERANCE: f64 = 1e-6;
/// It errs by about 1e-6 of the size of its terms. If they cancel to under this share, it is found again to the next
/// tolerance.
const CANCELLED: f64 = 0.3;
const CAREFUL_TOLERANCE: f64 = 1e-9;
/// Typical widths, which only set the size of those terms: in cm⁻¹/atm in air, how much more in the gas itself,
/// and the Doppler width over the wavenumber.
const AIR_WIDTH: f64 = 0.07;
const SELF_EXCESS: f64 = 0.2;
const DOPPLER_WIDTH: f64 = 2e-6;

/// The peak of a derivative, over that of the cross-section, under which its terms have cancelled.
fn least_peak(direction: Direction, conditions: Conditions, setup: &Setup) -> f64 {
    let width = AIR_WIDTH * conditions.pressure_atm + DOPPLER_WIDTH * setup.span.1.abs() + setup.resolution;
    let by_width =
        (direction.pressure + direction.fraction * SELF_EXCESS * conditions.pressure_atm) * AIR_WIDTH / width;
    CANCELLED * (by_width + direction.temperature / conditions.temperature_k)
}

/// One molecule's lines under some [`Conditions`], in order of unshifted wavenumber.
#[derive(Clone, Debug)]
pub struct LineState([Vec<f64>; 4]);

impl LineState {
    /// Shifted centres, strengths in cm⁻¹/(molecule cm⁻²), and half widths.
    pub fn arrays(&self) -> LineArrays<'_> {
        let [center, strength, lorentz_hwhm, doppler_hwhm] = &self.0;
        LineArrays { center, strength, lorentz_hwhm, doppler_hwhm }
    }
}

/// Where the wanted derivatives of a cross-section go: one value for each bin.
#[derive(Debug, Default)]
#[non_exhaustive]
pub struct Derivatives<'a> {
    /// Per atm.
    pub pressure: Option<&'a mut [f64]>,
    /// Per K.
    pub temperature: Option<&'a mut [f64]>,
    /// Per unit of the self fraction.
    pub self_fraction: Option<&'a mut [f64]>,
}

impl Lines {
    /// One molecule's cross-section on the plan's grid, in cm²/molecule at natural abundance.
    /// See also [`Plan::warnings`].
    pub fn cross_section(&self, plan: &mut Plan, molecule: i32, conditions: Conditions, out: &mut [f64]) -> Result<()> {
        self.cross_section_derivatives(plan, molecule, conditions, Some(out), Derivatives::default())
    }

    /// A cross-section, if it is wanted, and its analytic derivatives. The cut-offs stay where they are.
    pub fn cross_section_derivatives(
        &self,
        plan: &mut Plan,
        molecule: i32,
        conditions: Conditions,
        out: Option<&mut [f64]>,
        derivatives: Derivatives<'_>,
    ) -> Result<()> {
        let span = plan.grid.targets(plan.sampling).span();
        let mut gas = Gas::new(self, molecule, conditions.into(), &plan.physics, span, plan.accuracy.cutoff)?;
        if derivatives.temperature.is_some() {
            gas.check_warming()?;
        }
        let none = Direction::default();
        let wanted = [
            ("d_pressure", derivatives.pressure, Direction { pressure: 1.0, ..none }),
            ("d_temperature", derivatives.temperature, Direction { temperature: 1.0, ..none }),
            ("d_self_fraction", derivatives.self_fraction, Direction { fraction: 1.0, ..none }),
        ];
        let (mut outs, mut count) = ([("out", out), ("", None), ("", None), ("", None)], 0);
        for (name, out, direction) in wanted.into_iter().filter(|wanted| wanted.1.is_some()) {
            (outs[count + 1], gas.directions[count]) = ((name, out.map(|out| &mut *out)), direction);
            count += 1;
        }
        if count == 0 && outs[0].1.is_none() {
            return Ok(());
        }
        let mut setup = plan.setup(count);
        if count > 0 {
            setup.accuracy.omitted = plan.accuracy.omitted / CAUTION;
        }
        let warming = gas.directions.map(|direction| direction.temperature);
        setup.radiation =
            plan.physics.has_radiation().then_some(Radiation { temperature: conditions.temperature_k, warming });
        let least_peaks = gas.directions.map(|direction| least_peak(direction, conditions, &setup));
        let peak = |row: &[f64]| row.iter().fold(0.0, |peak, value| larger(peak, value.abs()));
        let is_clear = |rows: &[Vec<f64>]| {
            rows[1..].iter().zip(least_peaks).all(|(row, least)| peak(row) >= least * peak(&rows[0]))
        };
        let mut run = |setup: &Setup, is_last: bool| {
            let whole =
                Some(gas.parts(&plan.physics)).filter(|parts| parts.len() == 1).and_then(|mut parts| parts.next());
            if let Some(whole) = whole
                && plan.sum_with_smooth_chi(&whole, molecule, setup, &mut outs[..=count])?
            {
                return Ok(true);
            }
            let load = |sum: &mut LineSum, physics: &Physics, team| {
                gas.add_to(sum, physics, setup, team).and_then(|()| sum.close(setup, team))
            };
            plan.sum_lines(gas.count(), setup, &mut outs[..=count], load, |rows| is_last || is_clear(rows))
        };
        if !run(&setup, setup.accuracy.tolerance <= CAREFUL_TOLERANCE || setup.accuracy.tolerance > DEFAULT_TOLERANCE)?
        {
            let accuracy = Accuracy {
                omitted: 0.0,
                sampled: setup.accuracy.sampled,
                ..setup.accuracy.with_tolerance(CAREFUL_TOLERANCE)
            };
            run(&Setup { accuracy, ..setup }, true)?;
        }
        plan.findings.note(gas.findings);
        plan.findings.has_no_lines_near = gas.count() == 0 && self.are_all_far_from(span, plan.accuracy.cutoff);
        Ok(())
    }

    /// A copy of one molecule's lines under `conditions`, by HITRAN's conventions and without mixing.
    pub fn at(&self, molecule: i32, conditions: Conditions) -> Result<LineState> {
        let everywhere = (f64::NEG_INFINITY, f64::INFINITY);
        let gas = Gas::new(self, molecule, conditions.into(), &Physics::default(), everywhere, f64::INFINITY)?;
        let mut columns = [const { Vec::new() }; 4];
        for column in &mut columns {
            check::reserve(column, gas.count(), "a copy of the lines")?;
        }
        for first in (0..gas.count()).step_by(LANES) {
            let LineGroup { center, strength, lorentz, doppler, .. } = gas.group(first).0;
            for (column, values) in
                columns.iter_mut().zip([center, strength, lorentz, doppler.map(|sigma| sigma / DOPPLER_PER_HWHM)])
            {
                column.extend(values.into_iter().take(gas.count() - first));
            }
        }
        Ok(LineState(columns))
    }
}
