//! Hands a gas's lines to the sum, scaling them as it asks for them.

use std::ops::Range;

use super::{Direction, Gas};
use crate::constants::REFERENCE_K;
use crate::fmm::{Batch, Features, GroupExtras, LineSource};
use crate::hitran::columns::Broadener;
use crate::hitran::state::State;
use crate::vector::*;

impl Gas<'_> {
    pub(super) fn fill_range(&self, level: Level, range: Range<usize>, batch: &mut Batch<'_>) {
        if batch.changes.is_empty() && !self.state.switches.laws && !self.state.switches.mixing {
            dispatch!(level, simd => self.fill_groups::<_, false, false>(simd, range, batch));
        } else if batch.changes.is_empty() {
            dispatch!(level, simd => self.fill_groups::<_, true, false>(simd, range, batch));
        } else {
            dispatch!(level, simd => self.fill_groups::<_, true, true>(simd, range, batch));
        }
    }

    #[inline(always)]
    fn fill_groups<S: Simd, const EXTRAS: bool, const DERIVATIVES: bool>(
        &self,
        simd: S,
        range: Range<usize>,
        batch: &mut Batch<'_>,
    ) {
        let temperature = self.state.conditions.temperature_k;
        let (log_ratio, derivatives) = ((REFERENCE_K / temperature).ln(), batch.changes.len() / batch.groups.len());
        for (index, group) in batch.groups.iter_mut().enumerate() {
            let (lines, mut varied) = ((range.start + index * LANES, range.end), Some(Broadener::Own));
            // The lines are scaled once more for each other gas that some direction changes.
            while let Some(gas) = varied {
                let lines = self.state.lines::<S, EXTRAS>(simd, lines, gas, log_ratio);
                let dispersive = lines.store(self.side, group);
                if let Some(extra) = batch.extras.get_mut(index).filter(|_| EXTRAS) {
                    *extra = GroupExtras { dispersive: dispersive.to_array(), ..GroupExtras::default() };
                }
                let mut shapes = batch.shapes.iter_mut().skip(index * (1 + derivatives)).filter(|_| EXTRAS);
                if let Some(shape) = shapes.next() {
                    lines.store_shape(self.side, None, shape);
                }
                if !DERIVATIVES {
                    break;
                }
                for (change, direction) in
                    batch.changes[index * derivatives..][..derivatives].iter_mut().zip(&self.directions)
                {
                    let shape = shapes.next();
                    if direction.broadener != gas {
                        continue;
                    }
                    let is_felt = gas == Broadener::Own || self.broadener(gas.gas().unwrap_or(0)).is_some();
                    let direction = if is_felt { direction } else { &Direction::default() };
                    lines.store_change(self.side, direction, temperature, change);
                    if let Some(shape) = shape {
                        lines.store_shape(self.side, Some(direction), shape);
                    }
                }
                varied = self.directions.iter().map(|direction| direction.broadener).filter(|&later| later > gas).min();
            }
        }
    }
}

impl LineSource for Gas<'_> {
    fn features(&self) -> Features {
        let State { molecule, switches, .. } = self.state;
        let changed = self.directions.map(|direction| direction != Direction::default());
        Features {
            count: self.count(),
            mixing: switches.mixing,
            limits: false,
            is_non_voigt: molecule.is_non_voigt,
            has_curved_pedestal: switches.lblrtm && molecule.number == 2,
            changed,
        }
    }

    fn widest(&self) -> f64 {
        let State { molecule, conditions, ref factors, .. } = self.state;
        let per_atm = molecule.largest.air_width + conditions.self_fraction * molecule.largest.self_width;
        let doppler = factors.iter().map(|factors| factors.doppler).fold(0.0, f64::max)
            * molecule.wavenumbers()[self.range.end - 1];
        conditions.pressure_atm * per_atm * self.most_cooling() + 2.0 * doppler
    }

    fn fill(&self, level: Level, first: usize, batch: &mut Batch<'_>) {
        self.fill_range(level, self.range.start + first..self.range.end, batch);
    }
}
