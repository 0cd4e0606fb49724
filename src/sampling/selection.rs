//! The choice of candidates: greedy least squares with positive weights and swaps, led towards the least worst error.

use super::fit::SparseFit;
use crate::Result;

/// A swap must lower the residual by this share.
const LEAST_GAIN: f64 = 0.08;
/// While the rows' mean squared error is above this, new weights alone will not bring the worst under 1.
const MOST_MEAN_SQUARE: f64 = 0.3;
/// A candidate is added after this many rounds without one.
const MOST_IDLE_ROUNDS: u32 = 8;
/// The search gives up after this many rounds for each term that it may have.
const ROUNDS_PER_TERM: usize = 6;

/// All that the terms must give, of which a fit may hold only some.
pub trait Checks {
    /// Returns whether every error is allowed. If not, it adds the worst rows to the fit, even if they are there.
    fn hold(&mut self, fit: &mut SparseFit) -> Result<bool>;
}

fn drop_negatives(fit: &mut SparseFit) {
    while let Some(place) = fit.most_negative() {
        fit.remove(place);
    }
}

fn swap(fit: &mut SparseFit) {
    let count = fit.terms().len();
    for _ in 0..count {
        let Some((_, place, candidate)) = fit.best_swap().filter(|swap| swap.0 > LEAST_GAIN * fit.residual()) else {
            return;
        };
        fit.remove(place);
        fit.choose(candidate);
    }
}

/// Chooses up to `most_terms` candidates, and returns whether the checks hold. The weights are positive either way.
pub fn select(fit: &mut SparseFit, checks: &mut impl Checks, most_terms: usize) -> Result<bool> {
    let mut idle = 0;
    for _ in 0..ROUNDS_PER_TERM * most_terms {
        fit.refresh();
        drop_negatives(fit);
        swap(fit);
        let is_poor = |fit: &SparseFit| fit.residual() > MOST_MEAN_SQUARE * fit.row_count() as f64;
        if is_poor(fit) || idle >= MOST_IDLE_ROUNDS || fit.terms().len() == 0 {
            let safe = fit.best_addition(true).filter(|best| best.0 > LEAST_GAIN * fit.residual());
            match safe.or_else(|| fit.best_addition(false)) {
                Some(_) if fit.terms().len() >= most_terms => break,
                Some((_, candidate)) => fit.choose(candidate),
                None => {}
            }
            drop_negatives(fit);
            swap(fit);
            idle = 0;
        }
        drop_negatives(fit);
        idle += 1;
        if (!is_poor(fit) || fit.row_count() < 4 * fit.terms().len()) && checks.hold(fit)? {
            return Ok(true);
        }
    }
    drop_negatives(fit);
    let holds = checks.hold(fit)?;
    // A check that fails adds rows, which may turn weights negative again.
    drop_negatives(fit);
    Ok(holds)
}

#[test]
fn weights_are_positive_even_if_the_checks_never_hold() {
    struct Opposed;
    impl Checks for Opposed {
        fn hold(&mut self, fit: &mut SparseFit) -> Result<bool> {
            let is_chosen = fit.terms().len() > 0;
            let size = 10f64.powi(fit.row_count() as i32);
            fit.add_row(if is_chosen { -size } else { size }, |values| values[0][0] = size).map(|()| false)
        }
    }
    for most_terms in 1..3 {
        let mut fit = SparseFit::new(crate::vector::Level::new(), [1.0].into_iter()).unwrap();
        assert!(!select(&mut fit, &mut Opposed, most_terms).unwrap());
        assert!(fit.terms().all(|(_, weight)| weight > 0.0));
    }
}
