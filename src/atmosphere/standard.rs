//! Cells from the US Standard atmosphere.

use super::afgl::{self, GASES, LEVELS, Model};
use super::cell::Cell;
use super::path::Path;
use crate::check::{self, Domain};
use crate::constants::PASCALS_PER_ATM;
use crate::vector::gauss::RULE;
use crate::{Error, Result};

const HEIGHT: Domain = Domain(0.0, 120.0);

impl Path {
    /// Adds `n_cells` cells of equal thickness from the US Standard atmosphere (AFGL 1986), from
    /// `from_km` on the source's side to `to_km` on the observer's; either may be the higher.
    ///
    /// The atmosphere is plane-parallel, so lengths grow as 1/cos(`zenith_deg`). A cell has its
    /// layer's mean pressure and its density-weighted temperature, which keeps every gas's column.
    /// `molecules` are HITRAN's numbers, from 1 to 28. CO₂ is the tables' 330 ppm.
    pub fn add_standard_atmosphere(
        &mut self,
        from_km: f64,
        to_km: f64,
        n_cells: usize,
        zenith_deg: f64,
        molecules: &[i32],
    ) -> Result<()> {
        HEIGHT.check("from_km", from_km)?;
        HEIGHT.check("to_km", to_km)?;
        if n_cells == 0 {
            return Err(Error::argument("n_cells", 0, "1 or more"));
        }
        if !(0.0..90.0).contains(&zenith_deg) {
            return Err(Error::argument("zenith_deg", zenith_deg, "0 or more, and under 90"));
        }
        afgl::check_molecules(molecules)?;
        self.reserve(n_cells)?;
        let length_cm = 1e5 * (to_km - from_km).abs() / n_cells as f64 / zenith_deg.to_radians().cos();
        let height =
            |edge: usize| (from_km + (to_km - from_km) * edge as f64 / n_cells as f64).clamp(HEIGHT.0, HEIGHT.1);
        self.add_all(|path| {
            (0..n_cells).try_for_each(|index| {
                let (a, b) = (height(index), height(index + 1));
                let layer = Layer::between(a.min(b), a.max(b));
                let fraction = |molecule: i32| 1e-6 * layer.ppm_density[molecule as usize - 1] / layer.density;
                let gases =
                    check::collect(molecules.iter().map(|&molecule| (molecule, fraction(molecule))), "the path")?;
                path.cells.push(Cell::new(
                    100.0 * layer.hpa / PASCALS_PER_ATM,
                    layer.hpa / layer.density,
                    length_cm,
                    &gases,
                )?);
                Ok(())
            })
        })
    }
}

/// Means over height of p, of p/T, and of p/T times each mixing ratio.
#[derive(Default)]
struct Layer {
    hpa: f64,
    density: f64,
    ppm_density: [f64; GASES],
}

impl Layer {
    fn between(low: f64, high: f64) -> Self {
        let mut layer = Self::default();
        let levels = Model::UsStandard.levels();
        let first = levels.partition_point(|level| level[0] <= low).min(LEVELS - 1) - 1;
        if low == high {
            layer.add(first, low, 1.0);
        }
        for level in (first..LEVELS - 1).take_while(|&level| low < high && levels[level][0] < high) {
            let (start, end) = (low.max(levels[level][0]), high.min(levels[level + 1][0]));
            for (node, weight) in RULE {
                layer.add(level, start + node * (end - start), (end - start) / (high - low) * weight);
            }
        }
        layer
    }

    /// Between levels, pressure is exponential in height and the rest is linear.
    fn add(&mut self, level: usize, height: f64, weight: f64) {
        let (below, above) = (&Model::UsStandard.levels()[level], &Model::UsStandard.levels()[level + 1]);
        let up = (height - below[0]) / (above[0] - below[0]);
        let linear = |column: usize| below[column] * (1.0 - up) + above[column] * up;
        let hpa = weight * below[1] * (above[1] / below[1]).powf(up);
        let density = hpa / linear(2);
        self.hpa += hpa;
        self.density += density;
        for (gas, sum) in self.ppm_density.iter_mut().enumerate() {
            *sum += density * linear(3 + gas);
        }
    }
}
