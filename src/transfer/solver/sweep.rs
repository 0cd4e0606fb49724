//! The equation of transfer at some wavenumbers, and its derivatives. Every method ends here.
//!
//! A cell emits as `gradient.rs` says. The sweep runs from the observer,
//! so that it can stop where nothing more is seen; derivatives come on the way back.

use super::gradient::{gradient_derivative, gradient_weight, twice_inverse};
use crate::fmm::MAX_ROWS;
use crate::optics::quantity::{Quantity, derivative_count};
use crate::optics::route::{Leg, Passage};
use crate::vector::*;
use crate::{Result, check};

/// The blocks of wavenumbers that go through the path together.
pub const BLOCKS: usize = 8;
pub type Batch = [Eight; BLOCKS];
/// A depth that is negative by less than this is rounding.
const ROUNDING: f64 = 1e-9;

/// What the path is like at the wavenumbers of one batch.
pub trait Medium {
    /// Writes a cell's optical depths, one block for each of the batch's.
    fn depths<S: Simd>(&mut self, simd: S, passage: &Passage, out: &mut [Eight]);

    /// Writes their derivatives, as rows of that length. The first row is scratch.
    fn derivatives<S: Simd>(&mut self, simd: S, passage: &Passage, out: &mut [Eight]);

    /// The Planck radiance of a [slot](super::route::temperatures), or its derivative in temperature.
    fn planck<S: Simd, const DERIVATIVE: bool>(&self, simd: S, slot: usize, block: usize) -> Block<S>;

    fn emissivity<S: Simd>(&self, simd: S, surface: usize, block: usize) -> Block<S>;

    fn source<S: Simd>(&self, simd: S, block: usize) -> Block<S>;

    /// Takes the derivatives of the radiance in one row, which counts by quantity and then by cell.
    fn take<S: Simd>(&mut self, simd: S, row: usize, values: &[Eight]);
}

/// What one sweep goes through.
#[derive(Clone, Copy)]
pub struct SweepSetup<'a> {
    pub legs: &'a [Leg],
    pub cells: usize,
    pub blocks: usize,
    /// Whether derivatives will follow.
    pub is_recorded: bool,
    /// The sweep ends where the rest cannot add this share of the radiance plus its source, nor this
    /// much transmittance. Nothing is brighter than `brightest`.
    pub hidden: f64,
    pub brightest: f64,
}

/// What the way back needs of a leg.
#[derive(Clone, Copy, Default)]
struct LegRecord {
    /// The transmittance from its end to the observer.
    seen: Eight,
    depth: Eight,
    passed: Eight,
    absorbed: Eight,
}

#[derive(Default)]
pub struct Sweep {
    pub radiance: Batch,
    pub transmittance: Batch,
    /// Whether a depth was negative, and taken as zero.
    pub was_negative: bool,
    /// What has been left out of the depths, and so may make one negative.
    pub omitted: f64,
    /// By cell: the largest |∂radiance/∂depth| that has been met.
    pub sensitivities: Vec<f64>,
    records: Vec<LegRecord>,
    /// The legs that were seen.
    reached: usize,
}

impl Sweep {
    /// Makes room to record a sweep.
    pub fn reserve(&mut self, legs: usize) -> Result<()> {
        self.sensitivities.clear();
        check::resize(&mut self.sensitivities, legs, 0.0, "the Jacobians")?;
        check::resize(&mut self.records, legs * BLOCKS, LegRecord::default(), "the Jacobians")
    }

    #[inline(always)]
    pub fn run<S: Simd>(&mut self, simd: S, sweep_setup: &SweepSetup<'_>, medium: &mut impl Medium) {
        let SweepSetup { legs, cells, blocks, .. } = *sweep_setup;
        let (mut depths, mut least) = ([[0.0; LANES]; BLOCKS], Block::splat(simd, 0.0));
        let blocks = blocks.min(BLOCKS);
        self.radiance[..blocks].fill([0.0; LANES]);
        self.transmittance[..blocks].fill([1.0; LANES]);
        // What is behind a black surface still counts for the derivative in its emissivity.
        let mut may_stop = true;
        self.reached = legs.len();
        for (index, leg) in legs.iter().enumerate() {
            if let Leg::Cell(passage) = leg {
                medium.depths(simd, passage, &mut depths[..blocks]);
            }
            let (mut most_seen, mut deepest) = (Block::splat(simd, 0.0), Block::splat(simd, 0.0));
            for depth in &depths[..blocks] {
                deepest = deepest.max(*depth);
            }
            let is_thin = deepest.simd_le(THIN_DECAY).all_true();
            for (block, depth) in depths[..blocks].iter().enumerate() {
                let (seen, given) = (load(simd, &self.transmittance[block]), load(simd, depth));
                let (passed, absorbed, emitted) = match leg {
                    Leg::Cell(passage) => {
                        let depth = given.max(0.0);
                        let ((passed, absorbed), own) = (
                            if is_thin { thin_decay(depth) } else { decay(depth) },
                            medium.planck::<S, false>(simd, passage.cell, block),
                        );
                        let mut emitted = absorbed * own;
                        if passage.has_end_temperatures {
                            let near = medium.planck::<S, false>(simd, cells + passage.cell, block);
                            emitted = gradient_weight(depth, twice_inverse(depth), passed, absorbed)
                                .mul_add(near - own, emitted);
                        }
                        least = least.min(given);
                        (passed, absorbed, emitted)
                    }
                    &Leg::Surface(surface) => {
                        let emissivity = medium.emissivity(simd, surface, block);
                        may_stop = !sweep_setup.is_recorded;
                        (
                            -emissivity + 1.0,
                            emissivity,
                            emissivity * medium.planck::<S, false>(simd, 2 * cells + surface, block),
                        )
                    }
                };
                if sweep_setup.is_recorded {
                    let record = &mut self.records[index * blocks + block];
                    *record = LegRecord {
                        seen: seen.to_array(),
                        depth: *depth,
                        passed: passed.to_array(),
                        absorbed: absorbed.to_array(),
                    };
                }
                seen.mul_add(emitted, self.radiance[block]).store_array(&mut self.radiance[block]);
                (seen * passed).store_array(&mut self.transmittance[block]);
                most_seen = most_seen.max(seen * passed);
            }
            if may_stop
                && most_seen.simd_le(sweep_setup.hidden).all_true()
                && index + 1 < legs.len()
                && self.is_rest_hidden(simd, sweep_setup, medium)
            {
                self.transmittance[..blocks].fill([0.0; LANES]);
                self.reached = index + 1;
                break;
            }
        }
        self.was_negative |= least.simd_lt(-ROUNDING - self.omitted).any_true();
        for block in 0..blocks {
            add(&mut self.radiance[block], medium.source(simd, block) * load(simd, &self.transmittance[block]));
        }
    }

    #[inline(always)]
    fn is_rest_hidden<S: Simd>(&self, simd: S, sweep_setup: &SweepSetup<'_>, medium: &impl Medium) -> bool {
        let mut is_hidden = true;
        for block in 0..sweep_setup.blocks {
            let allowed = (medium.source(simd, block) + load(simd, &self.radiance[block])) * sweep_setup.hidden;
            is_hidden &= (load(simd, &self.transmittance[block]) * sweep_setup.brightest).simd_le(allowed).all_true();
        }
        is_hidden
    }

    /// Gives `medium` the rows of `quantities` for the last run, but for those that are zero.
    #[inline(always)]
    pub fn differentiate<S: Simd>(
        &mut self,
        simd: S,
        sweep_setup: &SweepSetup<'_>,
        quantities: &[Quantity],
        medium: &mut impl Medium,
    ) {
        let SweepSetup { legs, cells, blocks, .. } = *sweep_setup;
        let (rows, wants_heat) = (
            1 + derivative_count(quantities),
            quantities.iter().any(|quantity| {
                matches!(quantity, Quantity::Temperature | Quantity::EndTemperature | Quantity::SurfaceTemperature)
            }),
        );
        let [mut arriving, mut by_depth, mut by_heat, mut by_end, mut values] = [[[0.0; LANES]; BLOCKS]; 5];
        let mut derivatives = [[0.0; LANES]; BLOCKS * MAX_ROWS];
        for (block, arriving) in arriving[..if self.reached == legs.len() { blocks } else { 0 }].iter_mut().enumerate()
        {
            medium.source(simd, block).store_array(arriving);
        }
        for (index, leg) in legs[..self.reached].iter().enumerate().rev() {
            let (place, slot) = match *leg {
                Leg::Cell(passage) => (passage.cell, passage.cell),
                Leg::Surface(surface) => (surface, 2 * cells + surface),
            };
            for (block, record) in self.records[index * blocks..][..blocks].iter().enumerate() {
                let (seen, passed, absorbed) =
                    (load(simd, &record.seen), load(simd, &record.passed), load(simd, &record.absorbed));
                let (own, behind) = (medium.planck::<S, false>(simd, slot, block), load(simd, &arriving[block]));
                let own_derivative = if wants_heat { medium.planck::<S, true>(simd, slot, block) } else { own };
                let (mut emitted, mut gain, mut heat) = (absorbed * own, own - behind, absorbed * own_derivative);
                if let Leg::Cell(passage) = leg {
                    let depth = load(simd, &record.depth).max(0.0);
                    gain *= passed;
                    if passage.has_end_temperatures {
                        let (excess, share) = (
                            medium.planck::<S, false>(simd, cells + slot, block) - own,
                            gradient_weight(depth, twice_inverse(depth), passed, absorbed),
                        );
                        emitted = share.mul_add(excess, emitted);
                        gain = gradient_derivative(depth, twice_inverse(depth), passed, absorbed).mul_add(excess, gain);
                        if wants_heat {
                            let near = medium.planck::<S, true>(simd, cells + slot, block);
                            heat = share.mul_add(near - own_derivative, heat);
                            (share * near * seen).store_array(&mut by_end[block]);
                        }
                    }
                    gain = keep(load(simd, &record.depth).simd_ge(0.0), gain);
                }
                behind.mul_add(passed, emitted).store_array(&mut arriving[block]);
                (gain * seen).store_array(&mut by_depth[block]);
                (heat * seen).store_array(&mut by_heat[block]);
            }
            if let (Leg::Cell(passage), true) = (leg, rows > 1) {
                medium.derivatives(simd, passage, &mut derivatives[..rows * blocks]);
                let mut most = Block::splat(simd, self.sensitivities[place]);
                for values in &by_depth[..blocks] {
                    most = most.max(load(simd, values).abs());
                }
                self.sensitivities[place] = most.reduce_max();
            }
            for (which, &quantity) in quantities.iter().enumerate() {
                let row = match (leg, quantity) {
                    (Leg::Surface(_), Quantity::SurfaceTemperature) => &by_heat,
                    (Leg::Surface(_), Quantity::Emissivity) => &by_depth,
                    (Leg::Cell(passage), Quantity::EndTemperature) if passage.has_end_temperatures => &by_end,
                    (Leg::Cell(_), _) if quantity.is_of_cells() => {
                        let warming = f64::from(quantity == Quantity::Temperature);
                        for (block, derivative) in derivatives[(which + 1) * blocks..][..blocks].iter().enumerate() {
                            load(simd, derivative)
                                .mul_add(by_depth[block], load(simd, &by_heat[block]) * warming)
                                .store_array(&mut values[block]);
                        }
                        &values
                    }
                    _ => continue,
                };
                medium.take(simd, which * cells + place, &row[..blocks]);
            }
        }
    }
}
