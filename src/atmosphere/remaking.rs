//! Derivatives by level, from making a path again with some levels changed a little.
//!
//! A cell depends on the two levels about it, so every other level can be changed at once. Only a level that sets
//! how a whole ray is refracted needs a path of its own.

use std::sync::Arc;

use super::cell::{Cell, Origin};
use super::changes::{Change, Changes, END_TEMPERATURE, FIRST_GAS, LevelValue, TEMPERATURE};
use super::hydrostatic::thickness_km;
use super::making::Step;
use super::path::Path;
use super::profile::{Atmosphere, EARTH_RADIUS_KM};
use crate::Result;
use crate::constants::WATER;

/// The relative change. A difference then errs by about this share of itself, and rounding adds far less.
const NUDGE: f64 = 1e-6;
/// A logarithm that changes by less than this is only rounded differently.
const ROUNDING: f64 = 1e-15;

impl Atmosphere {
    /// Changes one level, and returns by how much.
    fn nudge(&mut self, value: LevelValue, level: usize) -> f64 {
        let shrink = |value: &mut f64| {
            *value *= 1.0 - NUDGE;
            (1.0 - NUDGE).ln()
        };
        match value {
            LevelValue::Temperature => {
                self.temperatures_k[level] += 1e2 * NUDGE;
                1e2 * NUDGE
            }
            LevelValue::Pressure => shrink(&mut self.pressures_atm[level]),
            LevelValue::Gas(gas) => {
                self.gases.iter_mut().find(|own| own.0 == gas).map_or(1.0, |own| shrink(&mut own.1[level]))
            }
            // The ground stays where it was put.
            LevelValue::Height if level == self.level(0) => 1.0,
            LevelValue::Height => {
                let nearest =
                    [level.wrapping_sub(1), level + 1].into_iter().filter_map(|other| self.heights_km.get(other));
                let step = NUDGE * nearest.map(|other| (other - self.heights_km[level]).abs()).fold(f64::MAX, f64::min);
                self.heights_km[level] += step;
                step
            }
        }
    }

    /// The gases, in the order of the kinds of a [`Change`].
    pub(crate) fn gases(&self) -> impl Iterator<Item = i32> {
        self.gases.iter().map(|gas| gas.0)
    }

    /// Whether the heights change with a value of the levels.
    pub(crate) fn has_heights_from(&self, value: LevelValue) -> bool {
        self.balance.as_ref().is_some_and(|balance| match value {
            LevelValue::Gas(gas) => gas == WATER && balance.follows_water && !balance.water.is_empty(),
            _ => true,
        })
    }

    /// The derivatives of a layer's geopotential thickness by that value, at its levels below and above.
    pub(crate) fn thickness_rates(&self, value: LevelValue, levels: [usize; 2]) -> [f64; 2] {
        let water =
            |level: usize| self.balance.as_ref().and_then(|balance| balance.water.get(level).copied()).unwrap_or(0.0);
        let ends = levels.map(|level| [self.pressures_atm[level], self.temperatures_k[level], water(level)]);
        [0, 1].map(|end| {
            let mut changed = ends;
            let (which, step) = match value {
                LevelValue::Pressure => (0, NUDGE * ends[end][0]),
                LevelValue::Temperature => (1, NUDGE),
                _ => (2, NUDGE * ends[end][2]),
            };
            changed[end][which] += step;
            (thickness_km(changed) - thickness_km(ends)) / NUDGE
        })
    }

    /// The change of a level's height with its geopotential height.
    pub(crate) fn height_rate(&self, level: usize) -> f64 {
        (1.0 + self.heights_km[level] / EARTH_RADIUS_KM).powi(2)
    }
}

/// What a cell has, in the order of the kinds of a [`Change`].
fn values(cell: &Cell) -> impl Iterator<Item = f64> {
    let near = cell.ends.map_or(0.0, |ends| ends.1);
    [cell.temperature_k, near, cell.pressure_atm, cell.length_cm].into_iter().chain(cell.gases.iter().map(|gas| gas.1))
}

impl Path {
    fn remade(&self, atmosphere: &Atmosphere) -> Result<Self> {
        let mut path = Self::new();
        for step in &self.making.steps {
            match *step {
                Step::Ray { from_km, to_km, zenith_deg } => path.add_ray(atmosphere, from_km, to_km, zenith_deg),
                Step::Reflection { sun_zenith_deg, view_zenith_deg, sensor_km } => {
                    path.add_reflection(atmosphere, sun_zenith_deg, view_zenith_deg, sensor_km, 1.0, &[1.0])
                }
                Step::LineOfSight { observer_km, zenith_deg } => {
                    path.add_line_of_sight(atmosphere, observer_km, zenith_deg)
                }
            }?;
        }
        Ok(path)
    }

    /// The levels about the lower end of each way, and about each observer, if there is refraction.
    fn refracting_levels(&self, atmosphere: &Atmosphere) -> Vec<usize> {
        let origins: Vec<Origin> =
            self.cells.iter().filter_map(|cell| cell.origin).filter(|_| atmosphere.refractivity > 0.0).collect();
        let ends = origins.chunk_by(|a, b| a.way == b.way).flat_map(|way| [way[0], way[way.len() - 1]]);
        let mut levels: Vec<usize> = ends.flat_map(|origin| origin.levels).collect();
        levels.sort_unstable();
        levels.dedup();
        levels
    }

    pub(crate) fn level_changes(&self, value: LevelValue) -> Result<Changes> {
        self.level_changes.get_or(value, || {
            let (atmosphere, alone) = (self.atmosphere()?, self.refracting_levels(self.atmosphere()?));
            let count = atmosphere.heights_km.len();
            let every_other =
                |first: usize| (first..count).step_by(2).filter(|level| !alone.contains(level)).collect::<Vec<_>>();
            let mut changes = vec![Vec::new(); count];
            for levels in [every_other(0), every_other(1)].into_iter().chain(alone.iter().map(|&level| vec![level])) {
                let (mut changed, mut steps) = (atmosphere.clone(), vec![None; count]);
                levels.iter().for_each(|&level| steps[level] = Some(changed.nudge(value, level)));
                let (remade, mut next) = (self.remade(&changed)?, 0);
                for (index, (cell, origin)) in
                    self.cells.iter().enumerate().filter_map(|(index, cell)| Some((index, (cell, cell.origin?))))
                {
                    // A ray that ends at a level may gain or lose a sliver of a cell when that level moves.
                    let is_same = |other: &Cell| {
                        other.origin.is_some_and(|other| (other.way, other.levels) == (origin.way, origin.levels))
                    };
                    let Some(skipped) = remade.cells[next..].iter().position(is_same) else { continue };
                    next += skipped + 1;
                    let own = origin.levels.into_iter().chain(levels.first().copied().filter(|_| levels.len() == 1));
                    if let Some((level, step)) = own.filter_map(|level| Some((level, steps[level]?))).next() {
                        add_changes(index, [cell, &remade.cells[next - 1]], step, &mut changes[level]);
                    }
                }
            }
            Ok(Arc::new(changes))
        })
    }
}

fn add_changes(index: usize, [cell, changed]: [&Cell; 2], step: f64, out: &mut Vec<Change>) {
    let warming = changed.temperature_k - cell.temperature_k;
    let has_own_ends = cell.origin.is_some_and(|origin| origin.has_own_ends);
    for (kind, (before, after)) in values(cell).zip(values(changed)).enumerate() {
        let (change, least) = match kind {
            TEMPERATURE => (warming, ROUNDING * before),
            END_TEMPERATURE => (if has_own_ends { after - before } else { 0.0 } - warming, ROUNDING * before),
            _ if kind < FIRST_GAS || before > 0.0 => (2.0 * (after - before) / (after + before), ROUNDING),
            _ => continue,
        };
        if change.abs() > least {
            out.push(Change { cell: index, kind, rate: change / step });
        }
    }
}
