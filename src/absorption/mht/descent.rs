//! The sum, down a tree of boxes. A line is added to the series of the first box over which it is smooth, so that it
//! costs as the logarithm of the bins that it reaches.

use std::ops::Range;

use super::line::{Line, Shared};
use super::series::{CHEBYSHEV, NODES, Series, Values};
use crate::fmm::Targets;
use crate::monitor::Call;
use crate::{Result, check};

pub struct Descent<'a> {
    pub lines: &'a [Line],
    pub shared: Shared<'a>,
    pub targets: Targets<'a>,
    pub call: &'a Call,
}

impl Descent<'_> {
    /// Adds the lines of `waiting` from `first` on, and the series of the larger boxes, to the targets of one box.
    pub fn add(
        &self,
        own: Range<usize>,
        series: &Series,
        (waiting, first): (&mut Vec<u32>, usize),
        out: &mut [f64],
    ) -> Result<()> {
        self.call.check()?;
        let targets = self.targets;
        let (low, high) = (targets.position(own.start), targets.position(targets.last_position(own.end)));
        if first == waiting.len() || own.len() <= if targets.are_bins() { 1 } else { NODES } {
            self.add_directly(own, series, &waiting[first..], out);
            return Ok(());
        }
        let (middle, radius, end) = (low.midpoint(high), (0.5 * (high - low)).max(f64::MIN_POSITIVE), waiting.len());
        let mut sums = series.at(middle, CHEBYSHEV.places.map(|place| place * radius));
        check::reserve(waiting, end - first, "the lines of a box")?;
        for place in first..end {
            let line = &self.lines[waiting[place] as usize];
            let (from, to) = (low - line.center, high - line.center);
            if to < line.ends[0] || from > line.ends[1] {
                continue;
            }
            let is_whole = from > line.ends[0] && line.next_corner(&self.shared, from.next_down()) > to;
            match is_whole.then(|| line.resolved(&self.shared, (middle - line.center, radius), true)).flatten() {
                Some(values) => sums.iter_mut().zip(values).for_each(|(sum, value)| *sum += value),
                None => waiting.push(waiting[place]),
            }
        }
        let (series, half) = (Series::through(&sums, middle, radius), own.start.midpoint(own.end));
        self.add(own.start..half, &series, (waiting, end), out)?;
        self.add(half..own.end, &series, (waiting, end), out)?;
        waiting.truncate(end);
        Ok(())
    }

    fn add_directly(&self, own: Range<usize>, series: &Series, waiting: &[u32], out: &mut [f64]) {
        let (lines, targets) = (waiting.iter().map(|&index| &self.lines[index as usize]), self.targets);
        if waiting.is_empty() && series.is_zero() {
            return;
        }
        if targets.are_bins() {
            for bin in own {
                let (low, high) = (targets.position(bin), targets.position(bin + 1));
                let near = lines
                    .clone()
                    .map(|line| line.mean(&self.shared, [low - line.center, high - line.center], high - low));
                out[bin] += series.mean(low, high) + near.sum::<f64>();
            }
            return;
        }
        for (first, out) in own.clone().step_by(NODES).zip(out[own.clone()].chunks_mut(NODES)) {
            let points: Values = std::array::from_fn(|node| targets.position((first + node).min(own.end - 1)));
            let mut sums = series.at(points[0], points.map(|point| point - points[0]));
            for line in lines.clone() {
                let offsets = points.map(|point| point - line.center);
                let values = line.values(&self.shared, &offsets)[0];
                (0..NODES)
                    .filter(|&node| (line.ends[0]..=line.ends[1]).contains(&offsets[node]))
                    .for_each(|node| sums[node] += values[node]);
            }
            out.iter_mut().zip(sums).for_each(|(out, sum)| *out += sum);
        }
    }
}
