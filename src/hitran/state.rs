//! Lines at a pressure and temperature.

use std::ops::Range;

use super::isotopologue::{Isotopologue, MAX_ISOTOPOLOGUE};
use super::molecule::Molecule;
use super::{BOLTZMANN, C2, Lines, MoleculeName};
use crate::absorption::sum::{Group, LineSource};
use crate::absorption::{LineArrays, Plan};
use crate::check::{self, Domain, FRACTION};
use crate::limits::{MAX_MAGNITUDE, MAX_PRESSURE_ATM, MAX_TEMPERATURE_K, MAX_WAVENUMBER};
use crate::shape::DOPPLER_PER_HWHM;
use crate::vector::*;
use crate::{Error, ErrorKind, Result};

const REFERENCE_K: f64 = 296.0;
const DALTON_KG: f64 = 1.660_539_066_60e-27;
const LIGHT_M_PER_S: f64 = 299_792_458.0;
/// A line at zero wavenumber is treated as if it were here, so that it has a width and a strength.
const LEAST_WAVENUMBER: f64 = 1e-30;

pub const PRESSURE: Domain = Domain(0.0, MAX_PRESSURE_ATM);
pub const TEMPERATURE: Domain = Domain(1.0, MAX_TEMPERATURE_K);

/// The surroundings of one gas.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Conditions {
    /// The total pressure.
    pub pressure_atm: f64,
    /// The temperature.
    pub temperature_k: f64,
    /// The gas's own mole fraction, which sets self-broadening.
    pub self_fraction: f64,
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

impl Lines {
    /// One molecule's cross-section on the plan's grid, in cm²/molecule at natural abundance.
    pub fn cross_section(&self, plan: &mut Plan, molecule: i32, conditions: Conditions, out: &mut [f64]) -> Result<()> {
        let gas = Gas::new(self, molecule, conditions, 1.0)?.reaching(plan.grid().span(), plan.rules.cutoff);
        plan.sum_lines(gas.count(), out, |_| Ok(gas))
    }

    /// A copy of one molecule's lines under `conditions`.
    pub fn at(&self, molecule: i32, conditions: Conditions) -> Result<LineState> {
        let gas = Gas::new(self, molecule, conditions, 1.0)?;
        let mut columns = [const { Vec::new() }; 4];
        for column in &mut columns {
            check::reserve(column, gas.count(), "a copy of the lines")?;
        }
        let mut group = [Group::default()];
        for first in (0..gas.count()).step_by(LANES) {
            gas.fill(Level::new(), first, &mut group)?;
            let [Group { center, strength, lorentz, doppler, .. }] = group;
            for (column, values) in
                columns.iter_mut().zip([center, strength, lorentz, doppler.map(|sigma| sigma / DOPPLER_PER_HWHM)])
            {
                column.extend(values.into_iter().take(gas.count() - first));
            }
        }
        Ok(LineState(columns))
    }
}

/// A range of one molecule's lines, which computes their state as the sum asks for them.
pub(crate) struct Gas<'a> {
    molecule: &'a Molecule,
    range: Range<usize>,
    conditions: Conditions,
    /// By isotopologue: amount·Q(296 K)/Q(T), and σ/ν.
    factors: [[f64; 2]; MAX_ISOTOPOLOGUE as usize + 1],
}

impl<'a> Gas<'a> {
    /// Strengths are multiplied by `amount`.
    pub fn new(lines: &'a Lines, molecule: i32, conditions: Conditions, amount: f64) -> Result<Self> {
        let temperature = conditions.temperature_k;
        PRESSURE.check("pressure_atm", conditions.pressure_atm)?;
        FRACTION.check("self_fraction", conditions.self_fraction)?;
        if !(temperature > 0.0 && temperature.is_finite()) {
            TEMPERATURE.check("temperature_k", temperature)?;
        }
        let molecule = lines.molecule(molecule)?;
        let mut factors = [[0.0; 2]; _];
        for number in (1..=MAX_ISOTOPOLOGUE).filter(|number| molecule.present >> number & 1 == 1) {
            let isotopologue = Isotopologue::find(molecule.number, number)?;
            let ratio = isotopologue.partition_sum(temperature)?.recip() * isotopologue.partition_sum(REFERENCE_K)?;
            let speed = (2.0 * BOLTZMANN * temperature / (isotopologue.mass * DALTON_KG)).sqrt();
            factors[number as usize] = [amount * ratio, speed / LIGHT_M_PER_S];
        }
        Ok(Self { molecule, range: 0..molecule.len(), conditions, factors })
    }

    /// Keeps the lines that may come within `cutoff` of the span.
    pub fn reaching(self, (low, high): (f64, f64), cutoff: f64) -> Self {
        let reach = cutoff + self.molecule.largest_shift * self.conditions.pressure_atm;
        let reach = reach + 1e-14 * (reach + low.abs().max(high.abs()));
        let wavenumbers = self.molecule.wavenumbers();
        let range =
            wavenumbers.partition_point(|&nu| nu < low - reach)..wavenumbers.partition_point(|&nu| nu <= high + reach);
        Self { range, ..self }
    }

    /// The lines from `start`; lanes past the last line are copies of it, with no strength.
    #[inline(always)]
    fn load<S: Simd>(&self, simd: S, start: usize) -> ([Block<S>; 7], [u8; LANES]) {
        let Molecule { columns, isotopologues, .. } = self.molecule;
        let mut blocks = [Block::splat(simd, 0.0); 7];
        let mut numbers = [0; LANES];
        if start + LANES <= self.range.end {
            for (values, column) in blocks.iter_mut().zip(columns) {
                *values = block(simd, column, start);
            }
            numbers.copy_from_slice(&isotopologues[start..start + LANES]);
            return (blocks, numbers);
        }
        let used = self.range.end - start;
        for (values, column) in blocks.iter_mut().zip(columns) {
            let mut padded = [column[self.range.end - 1]; LANES];
            padded[..used].copy_from_slice(&column[start..self.range.end]);
            *values = Block::simd_from(simd, padded);
        }
        numbers[..used].copy_from_slice(&isotopologues[start..self.range.end]);
        (blocks, numbers)
    }

    #[inline(always)]
    fn fill_groups<S: Simd>(&self, simd: S, first: usize, groups: &mut [Group]) -> Result<()> {
        let Conditions { pressure_atm, temperature_k, self_fraction } = self.conditions;
        let (log_ratio, colder) =
            ((REFERENCE_K / temperature_k).ln(), C2 * (REFERENCE_K.recip() - temperature_k.recip()));
        for (index, group) in groups.iter_mut().enumerate() {
            let start = self.range.start + first + index * LANES;
            let ([nu, strength, air, own, energy, exponent, shift], numbers) = self.load(simd, start);
            let mut factors = [[0.0; LANES]; 2];
            for (lane, number) in numbers.into_iter().enumerate() {
                [factors[0][lane], factors[1][lane]] = self.factors[usize::from(number)];
            }
            let positive_nu = nu.max(LEAST_WAVENUMBER);
            // S = S₀ Q₀/Q · exp(−c₂E″(1/T − 1/T₀)) · (1 − exp(−c₂ν/T))/(1 − exp(−c₂ν/T₀))
            let emission = exp_m1(positive_nu * (-C2 / temperature_k)) / exp_m1(positive_nu * (-C2 / REFERENCE_K));
            let strength = strength * Block::simd_from(simd, factors[0]) * exp(energy * colder) * emission;
            // γ = p (T₀/T)ⁿ (γ_air (1 − x) + γ_self x)
            let lorentz = own.mul_add(pressure_atm * self_fraction, air * (pressure_atm * (1.0 - self_fraction)))
                * exp(exponent * log_ratio);
            let refused = LaneSet::ALL - LaneSet::of(strength.simd_le(MAX_MAGNITUDE) & lorentz.simd_le(MAX_WAVENUMBER));
            if let Some(lane) = { refused }.next() {
                return Err(self.out_of_range(start + lane));
            }
            (shift * pressure_atm + nu).store_array(&mut group.center);
            strength.store_array(&mut group.strength);
            lorentz.store_array(&mut group.lorentz);
            (positive_nu * Block::simd_from(simd, factors[1])).store_array(&mut group.doppler);
        }
        Ok(())
    }

    #[cold]
    fn out_of_range(&self, index: usize) -> Error {
        let Conditions { pressure_atm, temperature_k, .. } = self.conditions;
        let line = format_args!(
            "the line of {} at {:?} cm-1",
            MoleculeName(self.molecule.number),
            self.molecule.wavenumbers()[index]
        );
        let limits = format_args!("a strength above {MAX_MAGNITUDE:e} or a width above {MAX_WAVENUMBER:e}");
        Error::new(
            ErrorKind::Limit,
            format_args!("{line} has {limits} at {pressure_atm:?} atm and {temperature_k:?} K"),
        )
    }
}

impl LineSource for Gas<'_> {
    fn count(&self) -> usize {
        self.range.len()
    }

    fn fill(&self, level: Level, first: usize, groups: &mut [Group]) -> Result<()> {
        dispatch!(level, simd => self.fill_groups(simd, first, groups))
    }
}
