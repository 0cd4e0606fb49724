//! Every combination of mixing, limits, χ, the pedestal and the kind of grid, against quadrature.

use super::cases::{Case, Worst, assert_same_bits_on_threads, random_case, seeds};
use super::direct::{self, General};
use crate::absorption::{Grid, LineOptions, Plan, Sampling};
use crate::fmm::Accuracy;
use crate::random::Random;
use crate::vector::levels;

struct Dressed {
    case: Case,
    mixing: Option<Vec<f64>>,
    limits: [Option<Vec<f64>>; 2],
    chi: Vec<(f64, f64)>,
}

fn random_chi(random: &mut Random, reach: f64) -> Vec<(f64, f64)> {
    let (mut offset, mut table) = (reach * random.pick(&[0.0, 0.0, 0.05, -0.7]), Vec::new());
    // A gentle table has pieces carried past their corners.
    let (is_gentle, mut factor) = (random.below(2) == 0, 1.0);
    for _ in 0..random.pick(&[1, 2, 4, 7]) {
        factor = if is_gentle { factor * random.decades(-0.3, 0.05) } else { random.decades(-3.0, 0.3) };
        table.push((offset, factor));
        offset += reach * random.decades(-2.0, -0.3) * random.pick(&[0.0, 1.0, 1.0, 1.0, 1.0]);
    }
    table
}

fn random_dressed(seed: u64, line_counts: &[usize]) -> Dressed {
    let random = &mut Random::new(seed);
    // The reference needs a width; and a pedestal with mixing, a Lorentz width and a wing at the cut-off.
    let mut case = std::iter::repeat_with(|| random_case(random, line_counts))
        .find(|case| case.lines.0[2].first().is_some_and(|lorentz| lorentz + case.lines.0[3][0] > 0.0))
        .unwrap();
    let ((low, high), has) = (case.grid.span(), |bit: u64| seed >> bit & 1 == 1);
    let [centers, _, lorentz, doppler] = &case.lines.0;
    case.pedestal = has(4)
        && (!has(0)
            || lorentz
                .iter()
                .zip(doppler)
                .all(|(lorentz, doppler)| *lorentz > 1e-3 * doppler && 60.0 * doppler < case.cutoff));
    if random.below(6) == 0 {
        let points: Vec<f64> =
            (0..case.grid.bin_count()).map(|_| case.grid.center(random.below(case.grid.bin_count()))).collect();
        (case.grid, case.sampling) = (Grid::from_points(&points).unwrap(), Sampling::Point);
    }
    let (reach, most_mixing) = (case.cutoff.min(high - low), random.decades(-3.0, 0.5));
    let mixing = has(0).then(|| {
        centers.iter().map(|_| most_mixing * random.between(-1.0, 1.0) * random.pick(&[0.0, 1.0, 1.0])).collect()
    });
    let mut limit = |side: f64| -> Vec<f64> {
        let (usual, scatter, overshoot) =
            (reach * random.decades(-2.0, 0.3), random.pick(&[0.0, 0.1, 1.5]), random.pick(&[0.0, 0.0, 0.01 * reach]));
        centers.iter().map(|center| center + side * (usual * random.decades(-scatter, scatter) - overshoot)).collect()
    };
    let mut limits = [has(1).then(|| limit(-1.0)), has(2).then(|| limit(1.0))];
    if let [Some(lows), Some(highs)] = &mut limits {
        highs.iter_mut().zip(lows).for_each(|(high, low)| *high = high.max(*low));
    }
    Dressed { mixing, limits, chi: if has(3) { random_chi(random, reach) } else { Vec::new() }, case }
}

impl Dressed {
    fn plan(&self) -> Plan {
        let (mut plan, (offsets, factors)): (_, (Vec<f64>, Vec<f64>)) =
            (self.case.plan(), self.chi.iter().copied().unzip());
        plan.set_chi(0, &offsets, &factors).unwrap();
        plan
    }

    fn run(&self, plan: &mut Plan) -> Vec<f64> {
        let mut out = vec![f64::NAN; self.case.grid.bin_count()];
        let options = LineOptions {
            mixing: self.mixing.as_deref(),
            nu_low: self.limits[0].as_deref(),
            nu_high: self.limits[1].as_deref(),
        };
        plan.absorption_general(self.case.lines.arrays(), options, &mut out).unwrap();
        out
    }

    fn lines(&self) -> Vec<General> {
        let ([center, strength, lorentz, doppler], of) =
            (&self.case.lines.0, |values: &Option<Vec<f64>>, i: usize, absent: f64| {
                values.as_ref().map_or(absent, |values| values[i])
            });
        let limits = |i: usize| (of(&self.limits[0], i, f64::NEG_INFINITY), of(&self.limits[1], i, f64::INFINITY));
        (0..center.len())
            .map(|i| General {
                center: center[i],
                strength: strength[i],
                lorentz: lorentz[i],
                doppler: doppler[i],
                mixing: of(&self.mixing, i, 0.0),
                limits: limits(i),
            })
            .collect()
    }
}

fn check_tolerances(name: &str, cases: u64, line_counts: &[usize]) {
    const TOLERANCES: [f64; 5] = [1e-3, 1e-5, 1e-6, 1e-7, 1e-9];
    let (mut worst, mut with_absolute) = ([Worst::default(); TOLERANCES.len()], Worst::default());
    for seed in seeds(cases) {
        let dressed = random_dressed(seed, line_counts);
        let (Case { grid, sampling, cutoff, pedestal, .. }, mut plan) = (&dressed.case, dressed.plan());
        let exact = direct::general(grid, *sampling, (*cutoff, *pedestal), &dressed.chi, &dressed.lines());
        for level in levels() {
            for (tolerance, worst) in TOLERANCES.into_iter().zip(&mut worst) {
                plan.accuracy = Accuracy::new(level, tolerance, *cutoff, *pedestal);
                worst.note(seed, &dressed.run(&mut plan), &exact, (tolerance, 0.0));
            }
        }
        let absolute = exact[exact.len() / 2].magnitude * 0.1;
        plan.set_absolute_tolerance(absolute).unwrap();
        with_absolute.note(seed, &dressed.run(&mut plan), &exact, (plan.accuracy.tolerance, absolute));
    }
    println!(
        "{name}: (share of the tolerance used, seed, bin) at {TOLERANCES:?}: {worst:.2?}; absolute: {with_absolute:.2?}"
    );
    assert!(worst.iter().all(|worst| worst.0 <= 1.0) && with_absolute.0 <= 1.0);
}

#[test]
fn lone_lines_keep_the_tolerance() {
    check_tolerances("lone general lines", 1600, &[1, 1, 1, 2, 3]);
}

#[test]
fn crowds_keep_the_tolerance() {
    check_tolerances("general crowds", 192, &[8, 9, 20, 60, 150]);
}

/// Lines that overlap share their clusters, and most are left out beside their neighbours.
#[test]
fn throngs_keep_the_tolerance() {
    check_tolerances("general throngs", 32, &[600, 2500]);
}

#[test]
fn bits_do_not_depend_on_threads() {
    for seed in 0..32 {
        let dressed = random_dressed(seed, &[600, 1500]);
        assert_same_bits_on_threads(seed, &mut dressed.plan(), |plan| dressed.run(plan));
    }
}
