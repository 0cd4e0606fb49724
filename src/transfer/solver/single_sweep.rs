//! The equation of transfer of `sweep.rs` in single precision, at the eight nodes of one box.
//!
//! Radiances count in a unit that the caller chooses, so that they stay in range.

use super::gradient::{gradient_derivative, gradient_weight, twice_inverse};
use super::planck_fits::{PLANCK, PlanckFits};
use crate::atmosphere::Path;
use crate::optics::quantity::Quantity;
use crate::optics::route::{Leg, Route};
use crate::vector::single::{PerNode, attenuation};
use crate::vector::*;

/// A Planck radiance or a transmittance under this is nothing, and would only bring slow subnormal numbers.
const LEAST_SHARE: f32 = 1e-18;

pub type AtNodes = [f32; LANES];
/// The terms of a parabola in wavenumber.
type Parabola = [f32; 3];

/// A cell or a surface, with its Planck radiance over some stretch of the spectrum.
#[derive(Clone, Copy)]
struct Emitter {
    /// The cell's or the surface's index in the path.
    index: usize,
    /// For a cell, the place of its state among the depths, and its length over that of the state.
    lane: Option<usize>,
    scale: f32,
    /// At its own temperature, and by how much more it is at its end on the observer's side.
    planck: Parabola,
    excess: Parabola,
    /// Their derivatives in temperature.
    planck_derivative: Parabola,
    excess_derivative: Parabola,
    /// In the present bin: a cell's own smooth depth, or a surface's emissivity.
    grey: f32,
}

/// What the way back needs of an emitter.
#[derive(Clone, Copy, Default)]
struct LegRecord {
    /// The transmittance from its end to the observer.
    seen: AtNodes,
    depth: AtNodes,
}

#[derive(Default)]
pub struct SingleSweep {
    /// From the observer backwards.
    emitters: Vec<Emitter>,
    records: Vec<LegRecord>,
}

/// What arrives at the observer, without the source.
pub struct Arriving<S: Simd> {
    pub emitted: PerNode<S>,
    pub transmittance: PerNode<S>,
    pub least_depth: f32,
}

#[inline(always)]
fn at<S: Simd>([value, slope, bend]: Parabola, x: PerNode<S>) -> PerNode<S> {
    x.mul_add(bend, slope).mul_add(x, value)
}

impl SingleSweep {
    /// `fits` must cover the stretch, and `lanes` gives each state's place among the depths.
    pub fn start(&mut self, route: &Route, lanes: &[usize], fits: &PlanckFits, unit: f64) {
        let (cells, per_unit) = (route.passages().count(), unit.recip());
        let parabola = |slot: usize, function: usize| {
            let terms = fits.parabola(slot, function);
            if terms[0] > f64::from(LEAST_SHARE) * unit { terms.map(|term| term * per_unit) } else { [0.0; 3] }
        };
        self.emitters.clear();
        self.emitters.extend(route.legs.iter().map(|leg| {
            let (index, lane, scale, own, near) = match *leg {
                Leg::Cell(passage) => {
                    (passage.cell, Some(lanes[passage.state]), passage.scale, passage.cell, cells + passage.cell)
                }
                Leg::Surface(surface) => (surface, None, 0.0, 2 * cells + surface, 2 * cells + surface),
            };
            let [[planck, excess], [planck_derivative, excess_derivative]] = [PLANCK, PLANCK + 1].map(|function| {
                let (own, near) = (parabola(own, function), parabola(near, function));
                [own.map(|term| term as f32), std::array::from_fn(|k| (near[k] - own[k]) as f32)]
            });
            Emitter {
                index,
                lane,
                scale: scale as f32,
                planck,
                excess,
                planck_derivative,
                excess_derivative,
                grey: 0.0,
            }
        }));
        self.records.resize(self.emitters.len(), LegRecord::default());
    }

    /// Takes the emissivities and smooth depths of a bin.
    pub fn set_bin(&mut self, path: &Path, bin: usize) {
        for emitter in &mut self.emitters {
            emitter.grey = match emitter.lane {
                Some(_) => path.cells[emitter.index].smooth_depth_in(bin).min(1e12),
                None => path.surfaces[emitter.index].emissivity(bin),
            } as f32;
        }
    }

    /// `x` holds the nodes' offsets from the origin of the fits. The sweep ends where the transmittance is under
    /// `hidden`, unless it is `RECORDED` for [`Self::differentiate`].
    #[inline(always)]
    pub fn run<S: Simd, const RECORDED: bool>(
        &mut self,
        x: PerNode<S>,
        depths: &[AtNodes],
        hidden: f32,
    ) -> Arriving<S> {
        let (simd, zero) = (x.token(), PerNode::splat(x.token(), 0.0));
        let (mut emitted, mut seen, mut least) = (zero, zero + 1.0, zero);
        for (index, (emitter, record)) in self.emitters.iter().zip(&mut self.records).enumerate() {
            if RECORDED {
                record.seen = seen.to_array();
            }
            let Some(lane) = emitter.lane else {
                emitted = (at(emitter.planck, x) * emitter.grey).mul_add(seen, emitted);
                seen *= 1.0 - emitter.grey;
                continue;
            };
            let given = PerNode::simd_from(simd, depths[lane]).mul_add(emitter.scale, emitter.grey);
            let depth = given.max(0.0);
            let (passed, absorbed) = attenuation(depth);
            let gradient = gradient_weight(depth, twice_inverse(depth), passed, absorbed) * at(emitter.excess, x);
            emitted = at(emitter.planck, x).mul_add(absorbed, gradient).mul_add(seen, emitted);
            (seen, least) = (seen.max(LEAST_SHARE) * passed, least.min(given));
            if RECORDED {
                record.depth = given.to_array();
            } else if index % 4 == 3 && seen.simd_le(hidden).all_true() {
                seen = zero;
                break;
            }
        }
        Arriving {
            emitted,
            transmittance: seen.simd_gt(LEAST_SHARE).select(seen, zero),
            least_depth: least.reduce_min(),
        }
    }

    /// The transmittance alone, for a path whose emission is nothing beside its source.
    #[inline(always)]
    pub fn transmit<S: Simd>(&self, simd: S, depths: &[AtNodes]) -> Arriving<S> {
        let zero = PerNode::splat(simd, 0.0);
        let (mut total, mut least, mut reflected) = (zero, zero, 1.0);
        for emitter in &self.emitters {
            match emitter.lane {
                Some(lane) => {
                    let given = PerNode::simd_from(simd, depths[lane]).mul_add(emitter.scale, emitter.grey);
                    (total, least) = (total + given.max(0.0), least.min(given));
                }
                None => reflected *= 1.0 - emitter.grey,
            }
        }
        Arriving { emitted: zero, transmittance: attenuation(total).0 * reflected, least_depth: least.reduce_min() }
    }

    /// Writes the derivatives of the last recorded run to `out`, by quantity and then by cell. `derivatives` holds
    /// those of the depths, by quantity and then by lane. `sensitivities` keeps each cell's largest |∂radiance/∂depth|.
    #[inline(always)]
    pub fn differentiate<S: Simd>(
        &self,
        x: PerNode<S>,
        source: f32,
        (quantities, derivatives): (&[Quantity], &[Vec<AtNodes>]),
        out: &mut [AtNodes],
        sensitivities: &mut [AtNodes],
    ) {
        let (simd, cells) = (x.token(), sensitivities.len());
        let mut behind = PerNode::splat(simd, source);
        for (emitter, record) in self.emitters.iter().zip(&self.records).rev() {
            let (seen, own, warmer) =
                (PerNode::simd_from(simd, record.seen), at(emitter.planck, x), at(emitter.planck_derivative, x));
            let seen = seen.simd_gt(LEAST_SHARE).select(seen, seen * 0.0);
            let Some(lane) = emitter.lane else {
                for (row, quantity) in quantities.iter().enumerate() {
                    match quantity {
                        Quantity::SurfaceTemperature => {
                            (seen * warmer * emitter.grey).store_array(&mut out[row * cells + emitter.index])
                        }
                        Quantity::Emissivity => {
                            (seen * (own - behind)).store_array(&mut out[row * cells + emitter.index])
                        }
                        _ => {}
                    }
                }
                behind = (own - behind).mul_add(emitter.grey, behind);
                continue;
            };
            let given = PerNode::simd_from(simd, record.depth);
            let (depth, excess) = (given.max(0.0), at(emitter.excess, x));
            let (passed, absorbed) = attenuation(depth);
            let gradient = gradient_weight(depth, twice_inverse(depth), passed, absorbed);
            let by_depth = gradient_derivative(depth, twice_inverse(depth), passed, absorbed)
                .mul_add(excess, (own - behind) * passed)
                * seen;
            let by_heat = gradient.mul_add(at(emitter.excess_derivative, x), absorbed * warmer) * seen;
            behind = behind.mul_add(passed, gradient.mul_add(excess, absorbed * own));
            by_depth.abs().max(sensitivities[emitter.index]).store_array(&mut sensitivities[emitter.index]);
            let by_depth = by_depth * emitter.scale;
            for (row, (&quantity, derivatives)) in quantities.iter().zip(derivatives).enumerate() {
                if quantity.is_of_cells() {
                    let heat = match quantity {
                        Quantity::Temperature => by_heat,
                        Quantity::EndTemperature => gradient * (at(emitter.excess_derivative, x) + warmer) * seen,
                        _ => seen * 0.0,
                    };
                    by_depth.mul_add(derivatives[lane], heat).store_array(&mut out[row * cells + emitter.index]);
                }
            }
        }
    }
}
