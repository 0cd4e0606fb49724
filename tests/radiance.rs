//! Radiance against closed forms and invariances. `seeded_paths.rs` and `tests/python` have the fine grids.

mod common;

use common::{assert_close, planck, synthetic_lines};
use sivf::absorption::{Grid, Plan};
use sivf::hitran::{Line, Lines};
use sivf::transfer::{Method, Path, Response, Solver, band_radiance, convolve, planck_source, running_band_radiance};

const METHODS: [Method; 3] = [Method::Refined, Method::BinMeans, Method::Points];

fn band(step: f64) -> Plan {
    Plan::new(Grid::uniform(965.0, step, 600).unwrap())
}

fn co2_path(cells: &[(f64, f64, f64)]) -> Path {
    let mut path = Path::new();
    for &(atm, kelvin, cm) in cells {
        path.add_cell(atm, kelvin, cm, &[(2, 0.3)]).unwrap();
    }
    path
}

fn solve(method: Method, plan: &mut Plan, path: &Path, source: Option<&[f64]>) -> (Vec<f64>, Vec<f64>) {
    let mut solver = Solver::new();
    solver.set_method(method);
    let spectrum = solver.radiance(plan, &synthetic_lines(), path, source).unwrap();
    (spectrum.radiance.to_vec(), spectrum.transmittance.to_vec())
}

#[test]
fn an_isothermal_path_keeps_a_black_body() {
    let (mut plan, mut source) = (band(0.01), vec![0.0; 600]);
    planck_source(&plan, 270.0, 1.0, &mut source).unwrap();
    for method in METHODS {
        let (radiance, transmittance) =
            solve(method, &mut plan, &co2_path(&[(0.3, 270.0, 1e4), (0.01, 270.0, 1e6)]), Some(&source));
        assert!(transmittance.iter().any(|&t| t < 0.1) && transmittance.iter().any(|&t| t > 0.9));
        // The source is constant in a bin, over which the Planck function changes by 2e-5.
        radiance
            .iter()
            .enumerate()
            .for_each(|(j, &value)| assert_close(value, planck(plan.grid().center(j), 270.0), 1e-5));
    }
}

#[test]
fn an_opaque_cell_hides_what_is_behind_it() {
    let mut plan = band(0.01);
    for method in METHODS {
        let (radiance, transmittance) =
            solve(method, &mut plan, &co2_path(&[(1.0, 900.0, 1e4), (2.0, 230.0, 1e10)]), Some(&[50.0; 600]));
        assert!(transmittance.iter().all(|&t| t < 1e-100));
        radiance
            .iter()
            .enumerate()
            .for_each(|(j, &value)| assert_close(value, planck(plan.grid().center(j), 230.0), 1e-7));
    }
}

#[test]
fn an_empty_path_passes_the_source() {
    let source: Vec<f64> = (0..600).map(f64::from).collect();
    for method in METHODS {
        for path in [Path::new(), co2_path(&[(1.0, 296.0, 0.0), (0.0, 296.0, 1e5)])] {
            let (radiance, transmittance) = solve(method, &mut band(0.1), &path, Some(&source));
            radiance.iter().zip(&source).for_each(|(&found, &expected)| assert_close(found, expected, 1e-15));
            transmittance.iter().for_each(|&t| assert_close(t, 1.0, 1e-15));
            assert_eq!(solve(method, &mut band(0.1), &path, None).0, [0.0; 600]);
        }
    }
}

#[test]
fn a_cell_split_in_two_is_the_same_cell() {
    for method in METHODS {
        let whole = solve(method, &mut band(0.1), &co2_path(&[(0.02, 280.0, 4e6)]), None);
        let split = solve(method, &mut band(0.1), &co2_path(&[(0.02, 280.0, 1e6), (0.02, 280.0, 3e6)]), None);
        whole.0.iter().zip(split.0).for_each(|(&a, b)| assert_close(a, b, 1e-4));
        assert!(whole.1.iter().zip(split.1).all(|(a, b)| (a - b).abs() < 1e-4));
    }
}

/// Ladenburg and Reiche: a Lorentz line's equivalent width is 2πγ u e⁻ᵘ (I₀(u) + I₁(u)), u = S/(2πγ).
#[test]
fn a_saturated_line_has_its_equivalent_width() {
    let line = Line {
        molecule: 2,
        isotopologue: 1,
        wavenumber: 0.0,
        strength: 1e-22,
        air_width: 0.07,
        self_width: 0.07,
        ..Line::default()
    };
    let (lines, gamma) = (Lines::new([line]).unwrap(), 7e-5);
    let per_cm = 1e-22 * 1e-3 * 101_325.0 / (1.380_649e-23 * 296.0) * 1e-6;
    for u in [0.01, 1.0, 30.0] {
        let mut path = Path::new();
        path.add_cell(1e-3, 296.0, u * std::f64::consts::TAU * gamma / per_cm, &[(2, 1.0)]).unwrap();
        let mut plan = Plan::new(Grid::from_edges(&[-1.1, 0.9]).unwrap());
        let mut solver = Solver::new();
        solver.set_tolerance(1e-6).unwrap();
        let absorbed = 2.0 * (1.0 - solver.radiance(&mut plan, &lines, &path, None).unwrap().transmittance[0]);
        let angles = (0..400).map(|k| (f64::from(k) + 0.5) * std::f64::consts::PI / 400.0);
        let bessels: f64 = angles.map(|angle| (u * (angle.cos() - 1.0)).exp() * (1.0 + angle.cos()) / 400.0).sum();
        let beyond_the_bin = 2.0 * u * gamma * gamma * (1.0 / 1.1 + 1.0 / 0.9);
        assert!((absorbed - (std::f64::consts::TAU * gamma * u * bessels - beyond_the_bin)).abs() < 2e-6, "u = {u}");
    }
}

#[test]
fn bits_do_not_depend_on_threads() {
    let mut plan = Plan::new(Grid::uniform(700.0, 0.025, 20_000).unwrap());
    for method in METHODS {
        let [one, two, three] = [1, 2, 3].map(|threads| {
            plan.set_threads(threads).unwrap();
            solve(method, &mut plan, &co2_path(&[(0.3, 290.0, 1e4), (0.003, 220.0, 1e7)]), None)
        });
        assert!(one == two && one == three);
    }
}

#[test]
fn a_black_body_obeys_stefan_and_boltzmann() {
    let plan = Plan::new(Grid::from_edges(&[-5.0, 1.0, 1.001, 300.0, 2000.0, 1e9]).unwrap());
    let (mut source, mut running) = ([0.0; 5], [0.0; 5]);
    planck_source(&plan, 300.0, 0.5, &mut source).unwrap();
    running_band_radiance(plan.grid(), &source, &mut running).unwrap();
    assert_close(running[4], 0.5 * 5.670_374_419e-8 * 300f64.powi(4) / std::f64::consts::PI, 1e-8);
    assert_close(running[1] - running[0], 0.5e-3 * planck(1.0005, 300.0), 1e-6);
    assert_eq!(band_radiance(plan.grid(), &source), Ok(running[4]));
}

#[test]
fn the_standard_atmosphere_has_its_known_columns() {
    for (cells, zenith, slant) in [(1, 0.0, 1.0), (37, 60.0, 2.0)] {
        let mut path = Path::new();
        path.add_standard_atmosphere(120.0, 0.0, cells, zenith, &[1, 3, 7]).unwrap();
        let column = |molecule| -> f64 {
            let cells = path.cells().iter();
            cells
                .map(|cell| {
                    cell.mole_fraction(molecule) * cell.pressure_atm() * 0.101_325
                        / (1.380_649e-23 * cell.temperature_k())
                        * cell.length_cm()
                })
                .sum()
        };
        // Air's weight is the surface pressure; the profile is known for 1.42 g/cm² of water and 345 DU of ozone.
        assert_close(column(7), slant * 0.209 * 101_300.0 / (9.806_65 * 28.964 * 1.660_54e-27) * 1e-4, 5e-3);
        assert_close(column(1), slant * 1.42 / (18.015 * 1.660_54e-24), 2e-2);
        assert_close(column(3), slant * 345.0 * 2.687e16, 1e-2);
        assert!(path.cells().is_sorted_by_key(|cell| cell.pressure_atm()));
    }
}

#[test]
fn instruments_have_their_shapes() {
    // A spike of unit area draws the response; a parabola shows its variance.
    let grid = Grid::uniform(-20.0, 1e-3, 40_001).unwrap();
    let spike: Vec<f64> = (0..40_001).map(|j| if j == 20_000 { 1e3 } else { 0.0 }).collect();
    let parabola: Vec<f64> = (0..40_001).map(|j| grid.center(j).powi(2)).collect();
    let ln2 = std::f64::consts::LN_2;
    for (response, at_half, variance) in [
        (Response::Gaussian(2.0), (ln2 / std::f64::consts::PI).sqrt() * 0.5f64.powf(0.25), 0.5 / ln2),
        (Response::Triangle(2.0), 0.375, 2.0 / 3.0),
        (Response::Box(2.0), 0.5, 1.0 / 3.0),
        (Response::Tabulated { offsets: &[0.0, 2.0], values: &[0.0, 7.0] }, 0.25, 2.0),
    ] {
        let mut out = [0.0];
        assert_eq!(convolve(&grid, &spike, response, &[-0.5], &mut out), Ok(vec![]));
        assert_close(out[0], at_half, 1e-6);
        convolve(&grid, &parabola, response, &[0.0], &mut out).unwrap();
        assert_close(out[0], variance, 1e-6);
    }
    let mut out = [0.0; 2];
    let warnings = convolve(&grid, &vec![3.0; 40_001], Response::Gaussian(1.0), &[20.0, 0.0], &mut out).unwrap();
    assert!(warnings[0].starts_with("1 channel with") && out.iter().all(|value| (value - 3.0).abs() < 1e-12));
}
