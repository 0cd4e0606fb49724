//! Radiance from one optical depth per bin: its mean, as in the paper, or its value at the centre.

use super::depth::Depths;
use super::piece::Piece;
use super::planck;
use crate::absorption::Sampling;
use crate::vector::*;
use crate::{Result, check};

#[derive(Default)]
pub struct SinglePass {
    positions: Vec<f64>,
    /// Each padded to whole blocks: a cell's depth and emission, then the radiance and depth so far.
    rows: [Vec<f64>; 4],
}

impl SinglePass {
    pub fn solve(&mut self, depths: &mut Depths<'_>, sampling: Sampling, piece: Piece<'_>) -> Result<()> {
        let (grid, bins, count) = (piece.grid, piece.bins.clone(), piece.bins.len());
        let targets = grid.part(bins.clone(), sampling, &mut self.positions)?;
        for row in &mut self.rows {
            row.clear();
            check::resize(row, count.next_multiple_of(LANES), 0.0, "the radiance")?;
        }
        let [depth, emission, radiance, total] = &mut self.rows;
        radiance[..count].copy_from_slice(piece.radiance);
        let level = depths.rules.level;
        for (index, cell) in depths.path.cells.iter().enumerate() {
            depths.load(index, (grid.edge(bins.start), grid.edge(bins.end)))?;
            depths.evaluate(targets, &mut depth[..count])?;
            let smooth = cell.smooth_depth.get(bins.clone()).unwrap_or_default();
            depth.iter_mut().zip(smooth).for_each(|(depth, smooth)| *depth += smooth);
            planck::fill(level, grid, sampling, cell.temperature_k(), bins.start, &mut emission[..count]);
            dispatch!(level, simd => {
                for at in (0..depth.len()).step_by(LANES) {
                    let depth = block(simd, depth, at).max(0.0);
                    let (passed, absorbed) = decay(depth);
                    block(simd, radiance, at).mul_add(passed, block(simd, emission, at) * absorbed).store_slice(&mut radiance[at..at + LANES]);
                    (block(simd, total, at) + depth).store_slice(&mut total[at..at + LANES]);
                }
            });
        }
        dispatch!(level, simd => {
            for total in total.as_chunks_mut::<LANES>().0 {
                exp(-Block::simd_from(simd, *total)).store_array(total);
            }
        });
        piece.radiance.copy_from_slice(&radiance[..count]);
        piece.transmittance.copy_from_slice(&total[..count]);
        Ok(())
    }
}
