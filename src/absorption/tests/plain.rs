//! The plain sum against the direct one.

use super::cases::{Worst, assert_same_bits_on_threads, random_case, seeds};
use super::direct;
use crate::fmm::Accuracy;
use crate::random::Random;
use crate::vector::levels;

fn check_tolerances(name: &str, cases: u64, line_counts: &[usize]) {
    const TOLERANCES: [f64; 7] = [1e-2, 1e-3, 1e-4, 1e-6, 1e-7, 1e-8, 1e-10];
    let (mut worst, mut with_absolute) = ([Worst::default(); TOLERANCES.len()], Worst::default());
    for seed in seeds(cases) {
        let random = &mut Random::new(seed);
        let case = random_case(random, line_counts);
        let exact = direct::sum(&case.grid, case.sampling, case.cutoff, case.pedestal, case.lines.arrays());
        let mut plan = case.plan();
        for level in levels() {
            for (tolerance, worst) in TOLERANCES.into_iter().zip(&mut worst) {
                plan.accuracy = Accuracy::new(level, tolerance, case.cutoff, case.pedestal);
                worst.note(seed, &case.run(&mut plan), &exact, (tolerance, 0.0));
            }
        }
        let absolute = (exact[random.below(exact.len())].magnitude * random.decades(-4.0, 2.0)).min(1e100);
        plan.set_absolute_tolerance(absolute).unwrap();
        with_absolute.note(seed, &case.run(&mut plan), &exact, (plan.accuracy.tolerance, absolute));
    }
    println!(
        "{name}: (share of the tolerance used, seed, bin) at {TOLERANCES:?}: {worst:.2?}; absolute: {with_absolute:.2?}"
    );
    assert!(worst.iter().all(|worst| worst.0 <= 1.0) && with_absolute.0 <= 1.0);
}

/// With few lines, no error hides under a neighbour.
#[test]
fn lone_lines_keep_the_tolerance() {
    check_tolerances("lone lines", 2000, &[0, 1, 1, 1, 1, 2, 3]);
}

#[test]
fn crowds_keep_the_tolerance() {
    check_tolerances("crowds", 300, &[8, 9, 20, 60, 250]);
}

/// Lines that overlap are summed as clusters, and most are left out beside their neighbours.
#[test]
fn throngs_keep_the_tolerance() {
    check_tolerances("throngs", 24, &[2000, 6000]);
}

#[test]
fn bits_do_not_depend_on_threads() {
    for seed in 0..40 {
        let case = random_case(&mut Random::new(seed), &[600, 3000]);
        assert_same_bits_on_threads(seed, &mut case.plan(), |plan| case.run(plan));
    }
}
