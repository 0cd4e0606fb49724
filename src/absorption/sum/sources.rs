//! The lines, in groups of one vector each, under a binary tree of clusters.

use super::multipole::{Cluster, Extent};
use super::rules::Rules;
use crate::absorption::threads::Team;
use crate::shape::Voigt;
use crate::vector::*;
use crate::{Result, check};

/// Eight lines that are near each other.
#[derive(Clone, Copy, Default)]
#[repr(align(64))]
pub struct Group {
    pub center: [f64; LANES],
    pub strength: [f64; LANES],
    /// γ, the half width at half maximum.
    pub lorentz: [f64; LANES],
    /// σ, the half width at 1/e.
    pub doppler: [f64; LANES],
    /// How far the Gaussian matters beside the wing.
    pub(super) reach: [f64; LANES],
}

/// Lines in roughly ascending order.
pub trait LineSource: Sync {
    fn count(&self) -> usize;

    /// Fills `groups` with the lines from `first` on. Lanes past the last line may hold anything.
    fn fill(&self, level: Level, first: usize, groups: &mut [Group]) -> Result<()>;
}

/// A cluster and the groups under it. Clusters are stored in preorder.
#[derive(Clone, Copy, Default)]
pub struct Node {
    pub cluster: u32,
    pub first_group: u32,
    pub group_count: u32,
}

impl Node {
    #[inline(always)]
    pub fn children(self) -> [Self; 2] {
        let half = self.group_count / 2;
        [
            Self { cluster: self.cluster + 1, first_group: self.first_group, group_count: half },
            Self {
                cluster: self.cluster + 2 * half,
                first_group: self.first_group + half,
                group_count: self.group_count - half,
            },
        ]
    }
}

#[derive(Default)]
pub struct Sources {
    pub groups: Vec<Group>,
    pub clusters: Vec<Cluster>,
    /// Strength times the profile at the cut-off, by line and by cluster; only if it is subtracted.
    pub line_pedestals: Vec<[f64; LANES]>,
    pub cluster_pedestals: Vec<f64>,
    pub mean_lorentz: f64,
}

/// Groups that are filled and summarised in one go, while they are in the cache.
const BATCH_GROUPS: usize = 64;

impl Group {
    #[inline(always)]
    pub(super) fn line(&self, lane: usize) -> Voigt {
        Voigt::new(self.lorentz[lane], self.doppler[lane], self.strength[lane])
    }

    /// Makes the lanes from `used` on harmless copies of the first.
    fn pad(&mut self, used: usize) {
        for values in [&mut self.center, &mut self.lorentz, &mut self.doppler] {
            let first = values[0];
            values[used..].fill(first);
        }
        self.strength[used..].fill(0.0);
    }

    #[inline(always)]
    fn set_reach<S: Simd>(&mut self, simd: S, rules: &Rules) {
        // Past x² = 90σ² a Gaussian is under 1e-39 of its peak. The tangent at 25 bounds the root.
        let doppler = Block::simd_from(simd, self.doppler);
        let octaves = exponent(doppler) - exponent(Block::simd_from(simd, self.lorentz)) + 1.0;
        let squared = octaves.mul_add(std::f64::consts::LN_2, rules.gaussian_exponent).max(9.0).min(90.0);
        (squared.mul_add(0.1, 2.5) * doppler).store_array(&mut self.reach);
    }
}

/// The biased exponent field, as a number.
#[inline(always)]
fn exponent<S: Simd>(value: Block<S>) -> Block<S> {
    const INTEGERS: f64 = (1u64 << 52) as f64;
    Block::from_bits((value.abs().to_bits() >> 52) | INTEGERS.to_bits()) - INTEGERS
}

impl Sources {
    pub fn root(&self) -> Option<Node> {
        (!self.groups.is_empty()).then_some(Node { cluster: 0, first_group: 0, group_count: self.groups.len() as u32 })
    }

    pub fn build(&mut self, lines: &dyn LineSource, rules: &Rules, team: Team) -> Result<()> {
        let groups = lines.count().div_ceil(LANES);
        check::resize(&mut self.groups, groups, Group::default(), "the lines")?;
        check::resize(&mut self.clusters, (2 * groups).saturating_sub(1), Cluster::default(), "the lines")?;
        let Some(root) = self.root() else { return Ok(()) };
        let extent = build(lines, rules, team, 0, &mut self.groups, &mut self.clusters)?;
        self.mean_lorentz = extent.lorentz_sum / (groups * LANES) as f64;
        if rules.pedestal {
            check::resize(&mut self.line_pedestals, groups, [0.0; LANES], "the pedestals")?;
            check::resize(&mut self.cluster_pedestals, self.clusters.len(), 0.0, "the pedestals")?;
            self.set_pedestals(root, rules);
        }
        Ok(())
    }

    fn set_pedestals(&mut self, node: Node, rules: &Rules) -> f64 {
        let total = if node.group_count == 1 {
            let group = &self.groups[node.first_group as usize];
            let pedestals: [f64; LANES] = std::array::from_fn(|lane| {
                let line = Voigt { area: 1.0, ..group.line(lane) };
                group.strength[lane] * line.value(rules.level, rules.cutoff).min(1e200)
            });
            self.line_pedestals[node.first_group as usize] = pedestals;
            pedestals.iter().sum()
        } else {
            node.children().into_iter().map(|child| self.set_pedestals(child, rules)).sum()
        };
        self.cluster_pedestals[node.cluster as usize] = total;
        total
    }
}

fn build(
    lines: &dyn LineSource,
    rules: &Rules,
    team: Team,
    first: usize,
    groups: &mut [Group],
    clusters: &mut [Cluster],
) -> Result<Extent> {
    if groups.len() <= BATCH_GROUPS {
        lines.fill(rules.level, first, groups)?;
        let last = groups.len() - 1;
        groups[last].pad((lines.count() - first - last * LANES).min(LANES));
        return Ok(summarise(rules, groups, clusters));
    }
    let half = groups.len() / 2;
    let (left_groups, right_groups) = groups.split_at_mut(half);
    let (left_clusters, right_clusters) = clusters[1..].split_at_mut(2 * half - 1);
    let (left, right) = team.join(
        || build(lines, rules, team, first, left_groups, left_clusters),
        || build(lines, rules, team, first + half * LANES, right_groups, right_clusters),
    );
    Ok(merge(rules, left?, right?, clusters, 2 * half))
}

fn summarise(rules: &Rules, groups: &mut [Group], clusters: &mut [Cluster]) -> Extent {
    if let [group] = groups {
        return dispatch!(rules.level, simd => {
            group.set_reach(simd, rules);
            clusters[0].set_from_lines(simd, group)
        });
    }
    let half = groups.len() / 2;
    let left = summarise(rules, &mut groups[..half], &mut clusters[1..2 * half]);
    let right = summarise(rules, &mut groups[half..], &mut clusters[2 * half..]);
    merge(rules, left, right, clusters, 2 * half)
}

/// Sets `clusters[0]` from its children, at 1 and at `second`.
fn merge(rules: &Rules, left: Extent, right: Extent, clusters: &mut [Cluster], second: usize) -> Extent {
    let (parent, below) = clusters.split_at_mut(1);
    let extent = left.union(right);
    dispatch!(rules.level, simd => parent[0].set_from_children(simd, extent, [&below[0], &below[second - 1]]));
    extent
}
