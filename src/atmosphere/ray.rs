//! Rays through spherical shells, as cells with Curtis-Godson means.
//!
//! Along a ray, m sin θ is a constant c, where m is the radius times the refractive index (Bouguer).
//! So ds = m dr/√(m² − c²). The root vanishes at a tangent point, which the variable √(m − c) removes.

use super::cell::Origin;
use super::dry_air;
use super::making::Step;
use super::path::Path;
use super::profile::Atmosphere;
use crate::check::{self, Domain};
use crate::constants::number_density;
use crate::vector::gauss::RULE;
use crate::{Error, ErrorKind, Result};

const ZENITH: Domain = Domain(0.0, 90.0);
/// The temperature at which refractivity is given.
const REFRACTIVITY_K: f64 = 288.15;
/// A reflection takes a layer's vertical means if they are within this share of its slant ones. The ways down and up
/// then share their sums over lines.
const SAME_MEANS: f64 = 1e-3;

/// The part of one layer that a ray crosses.
#[derive(Clone, Copy)]
struct Shell<'a> {
    atmosphere: &'a Atmosphere,
    /// The levels below and above.
    levels: [usize; 2],
    low_km: f64,
    high_km: f64,
}

/// A ray, by its lower end.
#[derive(Clone, Copy)]
struct Ray {
    height_km: f64,
    refractivity: f64,
    /// c, and m − c there.
    invariant: f64,
    clearance: f64,
}

/// A shell's molecules per cm², and the means over them of pressure, temperature and each gas.
struct Means {
    column: f64,
    pressure_atm: f64,
    temperature_k: f64,
    gases: Vec<(i32, f64)>,
}

impl Means {
    fn agree(&self, other: &Self) -> bool {
        let is_near = |a: f64, b: f64| (a - b).abs() <= SAME_MEANS * a;
        is_near(self.pressure_atm, other.pressure_atm)
            && is_near(self.temperature_k, other.temperature_k)
            && self.gases.iter().zip(&other.gases).all(|((_, own), (_, theirs))| is_near(*own, *theirs))
    }
}

impl Shell<'_> {
    fn ends(&self, values: &[f64]) -> [f64; 2] {
        self.levels.map(|level| values[level])
    }

    /// From 0 at the level below to 1 at the level above.
    fn up(&self, height_km: f64) -> f64 {
        let [below, above] = self.ends(&self.atmosphere.heights_km);
        (height_km - below) / (above - below)
    }

    fn between(&self, values: &[f64], up: f64) -> f64 {
        let [below, above] = self.ends(values);
        (below + (above - below) * up).clamp(below.min(above), below.max(above))
    }

    /// A mole fraction between the levels, if its logarithm is to be linear. A zero at either level has none.
    fn logarithmic(&self, fractions: &[f64], up: f64) -> Option<f64> {
        let [below, above] = self.ends(fractions);
        let is_used = self.atmosphere.is_logarithmic && below.min(above) > 0.0 && below != above;
        is_used.then(|| (below.ln() * (1.0 - up) + above.ln() * up).exp())
    }

    fn fall(&self) -> f64 {
        let [below, above] = self.ends(&self.atmosphere.pressures_atm);
        (below / above).ln()
    }

    /// Pressure, temperature and refractivity.
    fn at(&self, height_km: f64) -> (f64, f64, f64) {
        let (atmosphere, up) = (self.atmosphere, self.up(height_km));
        let (atm, kelvin) = (
            atmosphere.pressures_atm[self.levels[0]] * (-self.fall() * up).exp(),
            self.between(&atmosphere.temperatures_k, up),
        );
        (atm, kelvin, atmosphere.refractivity * atm * REFRACTIVITY_K / kelvin)
    }

    fn ray_from_below(&self, zenith_deg: f64) -> Ray {
        let refractivity = self.at(self.low_km).2;
        let (m, elevation) =
            ((self.atmosphere.radius_km + self.low_km) * (1.0 + refractivity), (90.0 - zenith_deg).to_radians());
        Ray {
            height_km: self.low_km,
            refractivity,
            invariant: m * elevation.cos(),
            clearance: 2.0 * m * (0.5 * elevation).sin().powi(2),
        }
    }

    /// m − c at `rise` above the shell's floor, formed so that the radius does not cancel.
    fn clearance(&self, ray: Ray, rise: f64, refractivity: f64) -> f64 {
        let bent = (self.atmosphere.radius_km + ray.height_km) * (refractivity - ray.refractivity);
        ray.clearance + (self.low_km - ray.height_km + rise) * (1.0 + refractivity) + bent
    }

    fn means(&self, ray: Ray) -> Result<Means> {
        let thickness = self.high_km - self.low_km;
        let [first, last] = [0.0, thickness].map(|rise| self.clearance(ray, rise, self.at(self.low_km + rise).2));
        // How far below the floor the tangent point would be.
        let depth = thickness * (first.max(0.0) / (last - first).max(1e-9 * last.abs()).max(1e-300)).min(1e9);
        let span = thickness / ((depth + thickness).sqrt() + depth.sqrt());
        // Eight nodes serve a scale height.
        let parts = 1 + (self.fall().abs() * (self.up(self.high_km) - self.up(self.low_km))) as u32;
        let gases = check::collect(self.atmosphere.gases.iter().map(|&(gas, _)| (gas, 0.0)), "the path")?;
        let (mut sums, mut up_sum) = (Means { column: 0.0, pressure_atm: 0.0, temperature_k: 0.0, gases }, 0.0);
        for (node, weight) in (0..parts).flat_map(|part| RULE.map(|(node, weight)| (f64::from(part) + node, weight))) {
            let step = span * node / f64::from(parts);
            let rise = step * (step + 2.0 * depth.sqrt());
            let (atm, kelvin, refractivity) = self.at(self.low_km + rise);
            let clearance = self.clearance(ray, rise, refractivity);
            if clearance.min(last) <= 0.0 {
                let cause = format_args!("refraction bends the ray back below {} km; make it steeper", self.high_km);
                return Err(Error::new(ErrorKind::InvalidArgument, cause));
            }
            let slant = (clearance + ray.invariant) / (clearance * (clearance + 2.0 * ray.invariant)).sqrt();
            let length_cm = 1e5 * slant * 2.0 * (step + depth.sqrt()) * span * weight / f64::from(parts);
            let column = number_density(atm, kelvin) * length_cm;
            let up = self.up(self.low_km + rise);
            sums.column += column;
            sums.pressure_atm += column * atm;
            up_sum += column * up;
            for ((_, sum), (_, fractions)) in sums.gases.iter_mut().zip(&self.atmosphere.gases) {
                *sum += self.logarithmic(fractions, up).map_or(0.0, |fraction| column * fraction);
            }
        }
        let (column, up) = (sums.column, up_sum / sums.column);
        for ((_, mean), (_, fractions)) in sums.gases.iter_mut().zip(&self.atmosphere.gases) {
            let is_logarithmic = self.logarithmic(fractions, 0.0).is_some();
            *mean = if is_logarithmic { (*mean / column).min(1.0) } else { self.between(fractions, up) };
        }
        let temperature_k = self.between(&self.atmosphere.temperatures_k, up);
        Ok(Means { pressure_atm: sums.pressure_atm / column, temperature_k, ..sums })
    }
}

impl Atmosphere {
    /// m, the radius times the refractive index.
    pub(super) fn optical_radius_km(&self, height_km: f64) -> f64 {
        let levels = self.layers().find(|&[_, above]| height_km <= self.heights_km[above]);
        let refractivity =
            |levels| Shell { atmosphere: self, levels, low_km: height_km, high_km: height_km }.at(height_km).2;
        (self.radius_km + height_km) * (1.0 + levels.map_or(0.0, refractivity))
    }
}

impl Path {
    /// Adds a cell for each layer of `atmosphere` from `from_km`, on the source's side, to `to_km`; either
    /// may be the higher, and a height above the top level means that level. `zenith_deg`, from 0 to 90,
    /// is at the lower end. A view through the limb is two rays: down to the tangent height and up from it, at 90°.
    ///
    /// Each cell has end temperatures and density-weighted means, and the length that keeps its column.
    pub fn add_ray(&mut self, atmosphere: &Atmosphere, from_km: f64, to_km: f64, zenith_deg: f64) -> Result<()> {
        self.trace_ray(atmosphere, from_km, to_km, zenith_deg)?;
        self.making.note(atmosphere, Step::Ray { from_km, to_km, zenith_deg });
        Ok(())
    }

    pub(super) fn trace_ray(
        &mut self,
        atmosphere: &Atmosphere,
        from_km: f64,
        to_km: f64,
        zenith_deg: f64,
    ) -> Result<()> {
        let heights = Domain(atmosphere.ground_km(), f64::INFINITY);
        heights.check("from_km", from_km)?;
        heights.check("to_km", to_km)?;
        ZENITH.check("zenith_deg", zenith_deg)?;
        self.add_all(|path| path.add_shells(atmosphere, (from_km, to_km), zenith_deg, false))
    }

    /// Adds the way from the top of `atmosphere` down to its lowest level, a surface there, and the way up
    /// to `sensor_km`. The angles are at the ground. `emissivity` is as for [`Path::add_surface`].
    pub fn add_reflection(
        &mut self,
        atmosphere: &Atmosphere,
        sun_zenith_deg: f64,
        view_zenith_deg: f64,
        sensor_km: f64,
        surface_k: f64,
        emissivity: &[f64],
    ) -> Result<()> {
        let ground_km = atmosphere.ground_km();
        ZENITH.check("sun_zenith_deg", sun_zenith_deg)?;
        ZENITH.check("view_zenith_deg", view_zenith_deg)?;
        Domain(ground_km, f64::INFINITY).check("sensor_km", sensor_km)?;
        self.add_all(|path| {
            path.add_shells(atmosphere, (f64::INFINITY, ground_km), sun_zenith_deg, true)?;
            path.add_surface(surface_k, emissivity)?;
            path.add_shells(atmosphere, (ground_km, sensor_km), view_zenith_deg, true)
        })?;
        self.making.note(atmosphere, Step::Reflection { sun_zenith_deg, view_zenith_deg, sensor_km });
        Ok(())
    }

    /// With `prefers_vertical`, a cell has the means of the vertical where those serve; see [`SAME_MEANS`].
    fn add_shells(
        &mut self,
        atmosphere: &Atmosphere,
        (from_km, to_km): (f64, f64),
        zenith_deg: f64,
        prefers_vertical: bool,
    ) -> Result<()> {
        let (first, mut rays, is_dry_air) = (self.cells.len(), None, atmosphere.has_dry_air_fractions());
        for levels in atmosphere.layers() {
            let heights = levels.map(|level| atmosphere.heights_km[level]);
            let shell = Shell {
                atmosphere,
                levels,
                low_km: heights[0].max(from_km.min(to_km)),
                high_km: heights[1].min(from_km.max(to_km)),
            };
            // Under a micrometre, a shell is only the rounding of a height.
            if shell.high_km - shell.low_km < 1e-9 {
                continue;
            }
            let [own, vertical] =
                *rays.get_or_insert_with(|| [zenith_deg, 0.0].map(|degrees| shell.ray_from_below(degrees)));
            let slant = shell.means(own)?;
            let shared = (prefers_vertical && zenith_deg > 0.0).then(|| shell.means(vertical)).transpose()?;
            let column = slant.column;
            let Means { pressure_atm, temperature_k, mut gases, .. } =
                shared.filter(|means| slant.agree(means)).unwrap_or(slant);
            if is_dry_air {
                dry_air::dilute(&mut gases);
            }
            self.add_cell(pressure_atm, temperature_k, column / number_density(pressure_atm, temperature_k), &gases)?;
            let kelvin = |up: f64| shell.between(&atmosphere.temperatures_k, up);
            let (below, above) = (kelvin(shell.up(shell.low_km)), kelvin(shell.up(shell.high_km)));
            let (source_side, observer_side) = if from_km < to_km { (below, above) } else { (above, below) };
            let last = self.cells.len() - 1;
            self.set_end_temperatures(last, source_side, observer_side)?;
            self.cells[last].origin = Some(Origin { way: self.making.ways, levels, has_own_ends: true });
        }
        self.making.ways += 1;
        if from_km > to_km {
            self.cells[first..].reverse();
        }
        Ok(())
    }
}
