//! Random grids and lines, with the awkward ones over-represented.

use super::direct::Exact;
use crate::absorption::{Grid, LineArrays, Plan, Sampling};
use crate::random::Random;

#[derive(Clone, Default, Debug)]
pub struct Lines(pub [Vec<f64>; 4]);

impl Lines {
    fn push(&mut self, line: [f64; 4]) {
        self.0.iter_mut().zip(line).for_each(|(column, value)| column.push(value));
    }

    pub fn arrays(&self) -> LineArrays<'_> {
        let [center, strength, lorentz_hwhm, doppler_hwhm] = &self.0;
        LineArrays { center, strength, lorentz_hwhm, doppler_hwhm }
    }
}

pub struct Case {
    pub grid: Grid,
    pub lines: Lines,
    pub sampling: Sampling,
    pub cutoff: f64,
    pub pedestal: bool,
}

fn random_grid(random: &mut Random, bins: usize) -> (Grid, f64) {
    let (first, step) = (random.pick(&[0.0, -3.0, 667.25, 13_000.0]), random.decades(-4.0, 1.0));
    let style = random.below(6);
    if style < 3 {
        return (Grid::uniform(first, step, bins).unwrap(), step);
    }
    let mut edges = vec![first];
    for j in 0..bins {
        let stretch = match style {
            3 => (3.0 * j as f64 / bins as f64).exp() / 4.0,
            4 => random.decades(-4.0, 1.0),
            _ if random.below(60) == 0 => 3e3,
            _ => 1.0,
        };
        edges.push(edges[j] + step * stretch);
    }
    (Grid::from_edges(&edges).unwrap(), step)
}

pub fn random_case(random: &mut Random, line_counts: &[usize]) -> Case {
    let bins = random.pick(&[1, 2, 7, 8, 50, 300, 700, 1500]);
    let (grid, step) = random_grid(random, bins);
    let (low, high) = grid.span();
    let sampling = random.pick(&[Sampling::BinMean, Sampling::BinMean, Sampling::Point]);
    let some_bins = step * random.decades(-1.0, 4.0);
    let cutoff = random.pick(&[f64::INFINITY, 25.0, some_bins, some_bins]);
    let (lorentz, doppler) = (step * random.decades(-5.0, 3.0), step * random.decades(-3.0, 2.5));
    let (scatter, signed, bunched) = (random.pick(&[0.0, 0.3, 3.0]), random.below(5) == 0, random.below(4) == 0);
    let bunch = (random.between(low, high), (high - low) * random.decades(-4.0, 0.0));
    let widths = random.pick(&[
        (1.0, 1.0),
        (1.0, 1.0),
        (1.0, 1.0),
        (1.0, 1.0),
        (0.0, 1.0),
        (1.0, 0.0),
        (1e-12, 1.0),
        (0.0, 0.0),
    ]);
    let widths = if widths == (0.0, 0.0) && sampling == Sampling::Point { (1.0, 1.0) } else { widths };
    let mut lines = Lines::default();
    for _ in 0..random.pick(line_counts) {
        let (edge, side) = (grid.edge(random.below(bins + 1)), random.pick(&[-1.0, 1.0]));
        let center = match random.below(10) {
            _ if bunched => bunch.0 + bunch.1 * random.between(-1.0, 1.0),
            0 => edge,
            1 if cutoff.is_finite() => edge + side * cutoff * (1.0 - random.pick(&[0.0, 1e-11, 1e-6])),
            2 if cutoff.is_finite() => random.between(low, high) + side * cutoff,
            3 => edge + side * (high - low) * random.decades(-1.0, 2.0),
            _ => random.between(low, high),
        };
        let strength = random.decades(-31.0, -19.0) * if signed { side } else { 1.0 };
        let mut scattered = |width: f64| width * random.decades(-scatter, scatter);
        lines.push([center, strength, scattered(widths.0 * lorentz), scattered(widths.1 * doppler)]);
    }
    Case { grid, lines, sampling, cutoff, pedestal: random.below(5) == 0 }
}

impl Case {
    pub fn plan(&self) -> Plan {
        let mut plan = Plan::new(self.grid.clone());
        plan.set_sampling(self.sampling);
        plan.set_cutoff(self.cutoff).unwrap();
        plan.set_pedestal(self.pedestal);
        plan
    }

    pub fn run(&self, plan: &mut Plan) -> Vec<f64> {
        let mut out = vec![f64::NAN; self.grid.bin_count()];
        plan.absorption(self.lines.arrays(), &mut out).unwrap();
        out
    }
}

pub fn seeds(cases: u64) -> std::ops::Range<u64> {
    0..cases * std::env::var("SIVF_TEST_ROUNDS").map_or(1, |rounds| rounds.parse().unwrap())
}

/// The largest share of its allowance that any bin has used, with its seed and bin.
#[derive(Clone, Copy, Debug, Default)]
#[allow(dead_code, reason = "the place is printed")]
pub struct Worst(pub f64, pub u64, pub usize);

impl Worst {
    pub fn note(&mut self, seed: u64, found: &[f64], exact: &[Exact], (relative, absolute): (f64, f64)) {
        for (bin, (found, exact)) in found.iter().zip(exact).enumerate() {
            // A bin that no line reaches allows no error at all.
            let error = (found - exact.sum).abs();
            let used = if error == 0.0 { 0.0 } else { error / (relative * exact.magnitude + exact.floor + absolute) };
            assert!(!used.is_nan(), "seed {seed}, bin {bin}: {found} for {}", exact.sum);
            if used > self.0 {
                *self = Self(used, seed, bin);
            }
        }
    }
}

pub fn assert_same_bits_on_threads(seed: u64, plan: &mut Plan, run: impl Fn(&mut Plan) -> Vec<f64>) {
    let results = [1, 2, 3].map(|threads| {
        plan.set_threads(threads).unwrap();
        run(plan).into_iter().map(f64::to_bits).collect::<Vec<_>>()
    });
    assert!(results[0] == results[1] && results[0] == results[2], "seed {seed}");
}
