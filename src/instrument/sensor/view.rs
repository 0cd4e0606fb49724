//! A model's view of a path: from its nodes to its channels.

use super::VIEW_PURPOSE;
use super::domain::Fraction;
use super::model::Model;
use super::roughness::ALLOWED_SHARE;
use super::scene::Scene;
use super::tables::{PerNode, WIDTH};
use crate::atmosphere::Path;
use crate::optics::level_rows::LevelRows;
use crate::optics::quantity::{Quantity, check_jacobians};
use crate::vector::narrow::{Narrow, Wide};
use crate::vector::single::transpose;
use crate::vector::*;
use crate::{Error, ErrorKind, Result, check};

/// One thread's scratch memory.
#[derive(Default)]
pub struct View {
    scene: Scene,
    chain: LevelRows,
    /// By node.
    pub radiance: Vec<f64>,
    /// By eight rows, then by block of nodes, then by node.
    derivatives: Vec<[Narrow; WIDTH]>,
    /// By term: its node, and its weight in the unit of its channel; and those units.
    weights: Vec<(usize, f32)>,
    units: Vec<f64>,
    spectrum: Vec<f64>,
}

impl View {
    /// Checks all the arguments, and then does [`Self::run`].
    pub fn check_and_run(
        &mut self,
        model: &Model,
        path: &Path,
        quantities: &[Quantity],
        out: &mut [f64],
        jacobians: &mut [f64],
    ) -> Result<()> {
        check::length("out", out.len(), model.ends.len())?;
        path.check_lengths(model.bins)?;
        model.domain.check(path)?;
        if !quantities.is_empty() || !jacobians.is_empty() {
            check_jacobians(quantities, path, out.len(), jacobians.len())?;
        }
        let terms =
            |channel: usize| model.places(channel).map(|place| (place, model.nodes.nodes[model.terms[place].0].bin));
        let share = model.domain.pattern.is_none().then_some(ALLOWED_SHARE * model.record.tolerance);
        model.roughness.check((path, share), terms, &mut self.spectrum)?;
        self.run(model, path, quantities, out, jacobians)
    }

    pub fn run(
        &mut self,
        model: &Model,
        path: &Path,
        quantities: &[Quantity],
        out: &mut [f64],
        jacobians: &mut [f64],
    ) -> Result<()> {
        let (level, nodes, is_by_level) = (Level::new(), &model.nodes, path.is_by_level && !quantities.is_empty());
        if is_by_level {
            let has = |gas: i32| {
                nodes.tables.components.iter().any(|own| [own.amount, own.partner].contains(&Some(Fraction::Gas(gas))))
            };
            self.chain.set(path, quantities, has)?;
        }
        let (by_cell, sums) =
            if is_by_level { (&self.chain.by_cell[..], self.chain.sums().len()) } else { (quantities, 0) };
        let (rows, first_sum) = (jacobians.len() / out.len(), by_cell.len() * path.cells.len());
        let first_result = if is_by_level { first_sum + self.chain.first_result } else { 0 };
        self.scene.set(nodes, path, by_cell, sums + LANES)?;
        check::resize(&mut self.radiance, nodes.blocks.len() * WIDTH, 0.0, VIEW_PURPOSE)?;
        check::resize(
            &mut self.derivatives,
            rows.div_ceil(LANES) * nodes.blocks.len(),
            Default::default(),
            VIEW_PURPOSE,
        )?;
        for block in 0..nodes.blocks.len() {
            let radiance = self.scene.solve(level, (nodes, block), path, by_cell);
            for ((out, own), unit) in
                self.radiance[block * WIDTH..].iter_mut().zip(radiance.0).zip(&nodes.units[block * WIDTH..])
            {
                *out = f64::from(own) * unit;
            }
            dispatch!(level, simd => {
                for (index, terms) in self.chain.sums().take(sums).enumerate() {
                    self.scene.rows[first_sum + index] = add_up(simd, terms, &self.scene.rows);
                }
                let groups = self.scene.rows[first_result..].as_chunks::<LANES>().0;
                for (rows, out) in groups.iter().zip(self.derivatives.chunks_mut(nodes.blocks.len())) {
                    transpose(simd, rows, &mut out[block]);
                }
            });
        }
        if !(check::FINITE.holds_for_all(&self.radiance)) {
            return Err(Error::new(ErrorKind::Limit, "the radiance overflows single precision"));
        }
        for (channel, out) in out.iter_mut().enumerate() {
            *out = model.terms[model.places(channel)].iter().map(|&(node, weight)| weight * self.radiance[node]).sum();
        }
        if rows > 0 {
            self.combine_rows(level, model, jacobians);
        }
        Ok(())
    }

    fn combine_rows(&mut self, level: Level, model: &Model, jacobians: &mut [f64]) {
        let channels = model.ends.len();
        self.weights.clear();
        self.units.clear();
        for terms in (0..channels).map(|channel| &model.terms[model.places(channel)]) {
            let unit = terms
                .iter()
                .map(|&(node, weight)| weight.abs() * model.nodes.units[node])
                .fold(f64::MIN_POSITIVE, larger);
            self.weights
                .extend(terms.iter().map(|&(node, weight)| (node, (weight * model.nodes.units[node] / unit) as f32)));
            self.units.push(unit);
        }
        dispatch!(level, simd => for (values, out) in self.derivatives.chunks(model.nodes.blocks.len().max(1)).zip(jacobians.chunks_mut(LANES * channels)) {
            for (channel, &unit) in self.units.iter().enumerate() {
                let mut sum = single::PerNode::splat(simd, 0.0);
                for &(node, weight) in &self.weights[model.places(channel)] {
                    sum = single::PerNode::simd_from(simd, values.as_flattened()[node]).mul_add(weight, sum);
                }
                for (out, value) in out[channel..].iter_mut().step_by(channels).zip(sum.to_array()) {
                    *out = f64::from(value) * unit;
                }
            }
        });
    }
}

/// In two chains, since one would wait on itself.
#[inline(always)]
fn add_up<S: Simd>(simd: S, terms: &[(u32, f32)], rows: &[PerNode]) -> PerNode {
    let ((pairs, rest), mut sums) = (terms.as_chunks::<2>(), [Wide::splat(simd, 0.0); 2]);
    for pair in pairs {
        for (sum, &(row, factor)) in sums.iter_mut().zip(pair) {
            *sum = rows[row as usize].load(simd).mul_add(factor, *sum);
        }
    }
    for &(row, factor) in rest {
        sums[0] = rows[row as usize].load(simd).mul_add(factor, sums[0]);
    }
    PerNode::of(sums[0] + sums[1])
}
