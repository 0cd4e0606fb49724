//! The sum over lines, at a cost of about lines + bins. `docs/algorithm.md` has the picture.
//!
//! Lines form a tree of clusters ([`sources`]) and bins a tree of boxes ([`walk`]). Going down the
//! boxes, each cluster or line is added once: at the Chebyshev nodes of the first box over which it
//! is smooth and uncut, or else bin by bin in a leaf. Nothing is ever subtracted, so a weak line is
//! as accurate beside a strong one as alone.

#[rustfmt::skip]
mod chebyshev;
mod leaf;
mod local;
mod multipole;
mod rules;
mod sources;
mod targets;
mod values;
mod walk;

use std::ops::Range;
use std::sync::{Mutex, PoisonError};

use super::threads::Team;
use crate::{Result, check};
pub use rules::Rules;
use sources::Sources;
pub use sources::{Group, LineSource};
pub use targets::Targets;
use walk::{Job, Pending};

/// Point values need a width of at least this, in cm⁻¹, to stay in range.
pub const LEAST_POINT_WIDTH: f64 = 1e-100;
/// Enough pieces for the threads to even out, and few enough that each repays its walk from the root.
const PIECES_PER_THREAD: usize = 16;

/// A set of lines, ready to be summed onto any targets, and the scratch memory for that.
#[derive(Default)]
pub struct Sum {
    sources: Sources,
    /// One stack for each thread.
    pending: Vec<Mutex<Vec<Pending>>>,
}

impl Sum {
    pub fn load(&mut self, lines: &dyn LineSource, rules: &Rules, team: Team) -> Result<()> {
        self.sources.build(lines, rules, team)
    }

    /// `rules` must be those that the lines were loaded with.
    pub fn evaluate(
        &mut self,
        targets: Targets<'_>,
        rules: &Rules,
        accumulate: bool,
        team: Team,
        out: &mut [f64],
    ) -> Result<()> {
        if self.pending.len() < team.size {
            self.pending.resize_with(team.size, Mutex::default);
        }
        for stack in &mut self.pending {
            // Room for all but freak inputs, so that no allocation depends on which thread gets which piece.
            let stack = stack.get_mut().unwrap_or_else(PoisonError::into_inner);
            stack.clear();
            check::reserve(stack, (4 * self.sources.groups.len()).min(1 << 18) + 256, "the sum over lines")?;
        }
        let job = Job::new(&self.sources, targets, rules, accumulate);
        let pieces = if team.size > 1 { PIECES_PER_THREAD * team.size } else { 1 };
        self.share_out(&job, 0..job.leaf_count(), pieces, team, out)
    }

    /// Every piece walks the same tree from its root, so the bits do not depend on the division.
    fn share_out(&self, job: &Job<'_>, leaves: Range<usize>, pieces: usize, team: Team, out: &mut [f64]) -> Result<()> {
        if pieces <= 1 || leaves.len() <= 4 {
            let mut stack = self.pending[team.member()].lock().unwrap_or_else(PoisonError::into_inner);
            return job.walk(leaves, &mut stack, out);
        }
        let middle = leaves.start.midpoint(leaves.end);
        let (left, right) = out.split_at_mut((middle - leaves.start) * job.leaf_size);
        let (left, right) = team.join(
            || self.share_out(job, leaves.start..middle, pieces / 2, team, left),
            || self.share_out(job, middle..leaves.end, pieces / 2, team, right),
        );
        left.and(right)
    }
}
