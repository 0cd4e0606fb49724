//! The default method: bins are split into panels until their errors fit the tolerance.

use super::depth::Depths;
use super::panels::{Evaluator, Panel};
use super::piece::Piece;
use crate::limits::MIN_BIN_WIDTH;
use crate::{Error, ErrorKind, Result, check};

const PURPOSE: &str = "refining the radiance";
/// The share of the tolerance that the estimated errors may take.
const MARGIN: f64 = 0.7;
/// Panels that go through the cells together.
const BATCH_PANELS: usize = 1 << 14;
/// A radiance under this is not resolved further, as it is near underflow.
const LEAST_RADIANCE: f64 = 1e-280;

/// What a bin's finished panels add up to: radiance, then transmittance.
#[derive(Clone, Copy, Default)]
struct Account {
    values: [f64; 2],
    errors: [f64; 2],
    /// The best lower bound so far on the whole bin's radiance.
    least_radiance: f64,
}

#[derive(Default)]
pub struct Refiner {
    evaluator: Evaluator,
    accounts: Vec<Account>,
    steps: Vec<f64>,
    open: Vec<Panel>,
    next: Vec<Panel>,
}

impl Refiner {
    pub fn solve(&mut self, depths: &mut Depths<'_>, tolerance: f64, piece: Piece<'_>) -> Result<()> {
        let grid = piece.grid;
        self.accounts.clear();
        check::resize(&mut self.accounts, piece.bins.len(), Account::default(), PURPOSE)?;
        depths.large_steps((grid.edge(piece.bins.start), grid.edge(piece.bins.end)), &mut self.steps)?;
        self.open_bins(&piece)?;
        while !self.open.is_empty() {
            for batch in self.open.chunks_mut(BATCH_PANELS) {
                self.evaluator.evaluate(depths, batch)?;
            }
            self.next.clear();
            for panels in self.open.chunk_by(|a, b| a.bin == b.bin) {
                let bin = panels[0].bin;
                let account = &mut self.accounts[bin - piece.bins.start];
                account.settle(panels, grid.edge(bin + 1) - grid.edge(bin), tolerance, &mut self.next)?;
            }
            std::mem::swap(&mut self.open, &mut self.next);
        }
        for (index, account) in self.accounts.iter().enumerate() {
            (piece.radiance[index], piece.transmittance[index]) = (account.values[0], account.values[1].min(1.0));
        }
        Ok(())
    }

    /// One panel for each bin, or for each part of it between large steps.
    fn open_bins(&mut self, piece: &Piece<'_>) -> Result<()> {
        self.open.clear();
        check::reserve(&mut self.open, piece.bins.len() + self.steps.len(), PURPOSE)?;
        let mut steps = self.steps.iter().copied().peekable();
        for (bin, &source) in piece.bins.clone().zip(&*piece.radiance) {
            let mut rest =
                Panel { low: piece.grid.edge(bin), high: piece.grid.edge(bin + 1), bin, source, ..Panel::default() };
            while let Some(step) = steps.next_if(|&step| step < rest.high) {
                if (step - rest.low).min(rest.high - step) >= least_width(step) {
                    self.open.push(Panel { high: step, ..rest });
                    rest.low = step;
                }
            }
            self.open.push(rest);
        }
        Ok(())
    }
}

fn least_width(nu: f64) -> f64 {
    MIN_BIN_WIDTH.max(4.0 * f64::EPSILON * nu.abs())
}

impl Account {
    /// Takes in the panels that are good enough, and adds the parts of the others to `next`.
    fn settle(&mut self, panels: &[Panel], bin_width: f64, tolerance: f64, next: &mut Vec<Panel>) -> Result<()> {
        let share = |panel: &Panel| (panel.high - panel.low) / bin_width;
        let least =
            panels.iter().map(|panel| share(panel) * (panel.results[0].value - panel.results[0].error).max(0.0));
        self.least_radiance = self.least_radiance.max(self.values[0] - self.errors[0] + least.sum::<f64>());
        let scales = [self.least_radiance + panels[0].source + LEAST_RADIANCE, 1.0];
        let left = [0, 1].map(|quantity| MARGIN * tolerance * scales[quantity] - self.errors[quantity]);
        let need =
            |panel: &Panel| share(panel) * (panel.results[0].error / left[0]).max(panel.results[1].error / left[1]);
        let all_fit = panels.iter().map(need).sum::<f64>() < 1.0;
        for panel in panels {
            // At most half of what is left is spent, so that the other panels' parts can still fit.
            let excess = 2.0 * panels.len() as f64 * need(panel);
            if all_fit || excess <= 1.0 {
                for (quantity, result) in panel.results.iter().enumerate() {
                    self.values[quantity] += share(panel) * result.value;
                    self.errors[quantity] += share(panel) * result.error;
                }
            } else {
                split(panel, excess, next)?;
            }
        }
        Ok(())
    }
}

/// Each pass costs a walk through all the lines, so a panel that is far off is split more at once.
fn split(panel: &Panel, excess: f64, next: &mut Vec<Panel>) -> Result<()> {
    let parts = [2e1, 2e2, 1e3, 5e3].iter().filter(|&&threshold| excess > threshold).count() + 2;
    let width = (panel.high - panel.low) / parts as f64;
    if width < least_width(panel.low) {
        let place = format_args!("bin {}, at {:?} cm-1", panel.bin, panel.low);
        let cause = "the spectrum has detail finer than double precision resolves; loosen the radiance tolerance or widen the bins";
        return Err(Error::new(ErrorKind::Accuracy, format_args!("{place}: {cause}")));
    }
    let edge = |part: usize| if part == parts { panel.high } else { panel.low + part as f64 * width };
    check::reserve(next, parts, PURPOSE)?;
    next.extend((0..parts).map(|part| Panel { low: edge(part), high: edge(part + 1), ..*panel }));
    Ok(())
}
