//! A line's record, taken to the pressures and temperatures of sixteen layers. The formulas are those of
//! `hitran/state.rs`, without mixing; and derivatives are only for a line with no extra columns.

use super::layers::{LayerGroup, Layers};
use super::records::{LAW_PARAMETERS, Record, RecordLaws};
use super::speed_dependence::SpeedDependence;
use crate::absorption::physics::Physics;
use crate::constants::{C2, REFERENCE_K};
use crate::hitran::columns::Broadener;
use crate::optics::quantity::Quantity;
use crate::vector::narrow::Wide;
use crate::vector::single::{attenuation, exp2};
use crate::vector::*;

/// The range of the base-2 logarithm of an area. Less is nothing in single precision, and a line with more is refused.
const LEAST_LOG_AREA: f32 = -70.0;
const MOST_LOG_AREA: f32 = 100.0;
/// Over this change of c₂ν/T, a parabola gives the stimulated emission to 2e-7.
const EMISSION_STEP: f64 = 0.01;

/// One line in sixteen layers.
#[derive(Clone, Copy)]
pub struct ScaledLine<S: Simd> {
    /// Its optical depth times its width; with the radiation term, over that term.
    pub area: Wide<S>,
    /// Of its centre, from the wavenumber of its record.
    pub shift: Wide<S>,
    pub lorentz: Wide<S>,
    /// The half width at 1/e.
    pub doppler: Wide<S>,
    /// 1 − exp(−c₂ν/T).
    unstimulated: Wide<S>,
    /// (T₀/T)ⁿ times the pressure.
    broadening: Wide<S>,
}

/// The derivatives of a line by one quantity.
#[derive(Clone, Copy)]
pub struct LineChange<S: Simd> {
    pub log_area: Wide<S>,
    pub shift: Wide<S>,
    pub lorentz: Wide<S>,
    /// Of σ²/4.
    pub spread: Wide<S>,
}

/// Scales records that come in ascending order.
pub struct Scaler<'a, S: Simd> {
    pub layers: &'a Layers,
    group: &'a LayerGroup,
    has_radiation: bool,
    is_lblrtm: bool,
    /// c₂/T.
    per_wavenumber: Wide<S>,
    /// 1 − exp(−c₂ν/T) is known at this wavenumber, and is carried on from there up to the next.
    anchor: f64,
    next_anchor: f64,
    anchored: Wide<S>,
}

impl<'a, S: Simd> Scaler<'a, S> {
    #[inline(always)]
    pub fn new(simd: S, layers: &'a Layers, group: &'a LayerGroup, physics: &Physics) -> Self {
        let (per_wavenumber, zero) = (group.temperature_k.load(simd).recip() * C2 as f32, Wide::splat(simd, 0.0));
        let (has_radiation, is_lblrtm) = (physics.has_radiation(), physics.is_lblrtm());
        Self {
            layers,
            group,
            has_radiation,
            is_lblrtm,
            per_wavenumber,
            anchor: 0.0,
            next_anchor: f64::MIN,
            anchored: zero,
        }
    }

    #[inline(always)]
    pub fn line(&mut self, record: &Record) -> ScaledLine<S> {
        let (simd, group, nu) = (self.anchored.token(), self.group, record.wavenumber);
        if nu > self.next_anchor {
            self.anchored = attenuation(self.per_wavenumber * nu as f32).1;
            (self.anchor, self.next_anchor) =
                (nu, nu + smaller(EMISSION_STEP / f64::from(self.per_wavenumber.reduce_max()), 0.1 * nu));
        }
        let step = self.per_wavenumber * (nu - self.anchor) as f32;
        let unstimulated = (step * step.mul_add(-0.5, 1.0)).mul_add(-self.anchored + 1.0, self.anchored);
        let mut emission = if self.has_radiation { -unstimulated + 2.0 } else { unstimulated };
        if self.layers.species[record.species as usize].is_uncorrected {
            emission /= unstimulated;
        }
        let amounts = &group.amounts[record.species as usize];
        let log_area = group.boltzmann.load(simd).mul_add(record.lower_energy, record.log_strength);
        let cooling = (group.cooling.load(simd) * record.temperature_exponent).min(MOST_LOG_AREA).max(LEAST_LOG_AREA);
        let broadening = exp2(cooling) * group.pressure_atm.load(simd);
        ScaledLine {
            area: exp2(log_area.min(MOST_LOG_AREA).max(LEAST_LOG_AREA)) * (amounts.strength.load(simd) * emission),
            shift: group.shifting.load(simd) * record.air_shift,
            lorentz: amounts.self_fraction.load(simd).mul_add(record.self_width - record.air_width, record.air_width)
                * broadening,
            doppler: amounts.doppler.load(simd) * nu as f32,
            unstimulated,
            broadening,
        }
    }

    /// Gives a record's `line` the width and shift of its `laws`, and returns the rest of them.
    #[inline(always)]
    pub fn follow_laws(&self, record: &Record, laws: &[RecordLaws], line: &mut ScaledLine<S>) -> SpeedDependence<S> {
        let (simd, group) = (line.area.token(), self.group);
        let (warming, cooling) = (group.temperature_k.load(simd) - REFERENCE_K as f32, group.cooling.load(simd));
        let count = 1 + laws[1..].iter().take_while(|own| own.broadener != Broadener::Air).count();
        let (mut totals, mut air) = ([Wide::splat(simd, 0.0); LAW_PARAMETERS.len()], Wide::splat(simd, 1.0));
        // Air comes last here, since it is all that the others leave.
        for own in laws[..count].iter().rev() {
            let share = match own.broadener {
                Broadener::Air => air.max(0.0),
                Broadener::Own => group.amounts[record.species as usize].self_fraction.load(simd),
                other => group.others[other as usize].load(simd),
            };
            air -= share;
            for ((total, [value, coefficient]), parameter) in totals.iter_mut().zip(own.laws).zip(LAW_PARAMETERS) {
                if parameter.is_shift() {
                    *total = warming.mul_add(coefficient, value).mul_add(share, *total);
                } else if value != 0.0 {
                    *total = exp2((cooling * coefficient).min(MOST_LOG_AREA).max(LEAST_LOG_AREA))
                        .mul_add(share * value, *total);
                }
            }
        }
        let ([lorentz, shift, gamma2, delta2, dicke], pressure, shifting) =
            (totals, group.pressure_atm.load(simd), group.shifting.load(simd));
        (line.lorentz, line.shift) = (lorentz * pressure, shift * shifting);
        SpeedDependence {
            lorentz: line.lorentz,
            doppler: line.doppler,
            gamma2: gamma2 * pressure,
            delta2: delta2 * shifting,
            dicke: dicke * pressure,
        }
    }

    /// For a record and its `line`. A warmer cell has fewer molecules.
    #[inline(always)]
    pub fn change(&self, record: &Record, line: &ScaledLine<S>, quantity: Quantity) -> LineChange<S> {
        let (simd, species) = (line.area.token(), &self.layers.species[record.species as usize]);
        let (zero, amounts) = (Wide::splat(simd, 0.0), &self.group.amounts[record.species as usize]);
        let none = LineChange { log_area: zero, shift: zero, lorentz: zero, spread: zero };
        match quantity {
            Quantity::Molecule(gas) if gas == species.molecule => {
                let lorentz =
                    amounts.self_fraction.load(simd) * line.broadening * (record.self_width - record.air_width);
                LineChange { log_area: zero + 1.0, lorentz, ..none }
            }
            Quantity::Pressure => LineChange { log_area: zero + 1.0, shift: line.shift, lorentz: line.lorentz, ..none },
            Quantity::Length => LineChange { log_area: zero + 1.0, ..none },
            Quantity::Temperature => {
                let coldness = self.per_wavenumber * C2.recip() as f32;
                let stimulated = (-line.unstimulated + 1.0) * record.wavenumber as f32;
                let mut energy =
                    stimulated / if self.has_radiation { -line.unstimulated + 2.0 } else { -line.unstimulated };
                if species.is_uncorrected {
                    energy += stimulated / line.unstimulated;
                }
                LineChange {
                    log_area: (energy + record.lower_energy)
                        .mul_sub(self.per_wavenumber, 1.0)
                        .mul_sub(coldness, amounts.partition_derivative.load(simd)),
                    shift: if self.is_lblrtm { -line.shift * coldness } else { zero },
                    lorentz: line.lorentz * coldness * -record.temperature_exponent,
                    spread: line.doppler * line.doppler * coldness * 0.25,
                }
            }
            _ => none,
        }
    }
}
