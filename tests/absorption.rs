//! Plans through the public interface. The sweep against the direct sum is in `src/absorption/tests`.

mod common;

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;
use std::f64::consts::PI;

use common::{assert_close, synthetic_lines};
use sivf::absorption::{Grid, LineArrays, Plan};
use sivf::atmosphere::Path;
use sivf::hitran::{Conditions, mass, partition_sum};
use sivf::instrument::{Channels, Response, Sensor};
use sivf::transfer::Quantity;

thread_local! {
    static ALLOCATIONS: Cell<usize> = const { Cell::new(0) };
}

struct Counting;

// SAFETY: every call is passed on to the system's allocator.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        ALLOCATIONS.set(ALLOCATIONS.get() + 1);
        // SAFETY: the contract is the same.
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        // SAFETY: the contract is the same.
        unsafe { System.dealloc(pointer, layout) }
    }
}

#[global_allocator]
static ALLOCATOR: Counting = Counting;

fn conditions(pressure_atm: f64, temperature_k: f64) -> Conditions {
    Conditions { pressure_atm, temperature_k, self_fraction: 0.0 }
}

#[test]
fn bins_hold_the_analytic_area_at_any_step() {
    for step in [1e-4, 1e-3, 0.01, 0.1, 1.0, 10.0] {
        let bins = (40.0 / step) as usize;
        let mut plan = Plan::new(Grid::uniform(980.0 + 0.5 * step, step, bins).unwrap());
        plan.set_cutoff(f64::INFINITY).unwrap();
        plan.set_tolerance(1e-10).unwrap();
        for lorentz in [7e-7, 7e-4, 0.07, 7.0] {
            let lines = LineArrays {
                center: &[1000.3, 991.0, 1500.0],
                strength: &[1.0, 2.0, 1e3],
                lorentz_hwhm: &[lorentz; 3],
                doppler_hwhm: &[1e-3, 0.0, 1e-3],
            };
            let mut out = vec![0.0; bins];
            plan.absorption(lines, &mut out).unwrap();
            // So far from the centres, the Gaussian changes a Lorentzian's area by under 1e-9.
            let area =
                |center: f64| (40.0 * lorentz).atan2(lorentz * lorentz + (980.0 - center) * (1020.0 - center)) / PI;
            assert_close(out.iter().sum::<f64>() * step, area(1000.3) + 2.0 * area(991.0) + 1e3 * area(1500.0), 1e-9);
        }
    }
}

/// So many lines are put in order by another route; a clump is sorted within it, and one outlier refuses it.
#[test]
fn a_long_unsorted_list_keeps_every_line() {
    for outlier in [1001.0, 1e9] {
        let spread = |i: usize| (i as f64 * 0.618_033_988_749_895).fract();
        let mut center: Vec<f64> =
            (0..140_003).map(|i| 1000.0 + spread(i) * if i % 20 == 0 { 1e-7 } else { 20.0 }).collect();
        center[7] = outlier;
        let strength: Vec<f64> = (0..center.len()).map(|i| 1.0 + (i % 7) as f64).collect();
        let lorentz: Vec<f64> = (0..center.len()).map(|i| 0.01 * (1 + i % 5) as f64).collect();
        let lines =
            LineArrays { center: &center, strength: &strength, lorentz_hwhm: &lorentz, doppler_hwhm: &[0.0; 140_003] };
        let (mut plan, mut out) = (Plan::new(Grid::uniform(1000.0, 1.0, 21).unwrap()), [0.0; 21]);
        plan.set_tolerance(1e-9).unwrap();
        plan.absorption(lines, &mut out).unwrap();
        for (bin, found) in out.into_iter().enumerate() {
            let below = |edge: f64, i: usize| ((edge + bin as f64 - center[i]) / lorentz[i]).atan() / PI;
            let near = (0..center.len()).filter(|&i| center[i] < 2000.0);
            assert_close(found, near.map(|i| strength[i] * (below(1000.5, i) - below(999.5, i))).sum(), 1e-9);
        }
    }
}

#[test]
fn a_reused_plan_allocates_nothing() {
    let lines = synthetic_lines();
    let state = lines.at(2, conditions(1.0, 296.0)).unwrap();
    let reversed: Vec<f64> = state.arrays().center.iter().rev().copied().collect();
    let mut plan = Plan::new(Grid::uniform(850.0, 0.01, 20_000).unwrap());
    let mut out = vec![0.0; 20_000];
    plan.absorption(state.arrays(), &mut out).unwrap();
    let before = ALLOCATIONS.get();
    plan.absorption(LineArrays { center: &reversed, ..state.arrays() }, &mut out).unwrap();
    for pressure in [1e-4, 0.06, 30.0] {
        lines.cross_section(&mut plan, 2, conditions(pressure, 220.0), &mut out).unwrap();
    }
    assert_eq!(ALLOCATIONS.get(), before);
}

#[test]
fn a_sensors_view_allocates_nothing() {
    let (mut plan, mut path) = (Plan::new(Grid::uniform(945.0, 0.1, 100).unwrap()), Path::new());
    path.add_surface(290.0, &[0.8]).unwrap();
    path.add_standard_atmosphere(0.0, 30.0, 3, 0.0, &[2]).unwrap();
    let channels = Channels::new(Response::Gaussian(2.0), &[949.0, 951.0]);
    let sensor = Sensor::new(&mut plan, &synthetic_lines(), &path, None, channels).unwrap();
    let quantities = [
        Quantity::Molecule(2),
        Quantity::Temperature,
        Quantity::Pressure,
        Quantity::SurfaceTemperature,
        Quantity::Emissivity,
    ];
    let (before, mut out, mut jacobians) = (ALLOCATIONS.get(), [0.0; 2], [0.0; 5 * 3 * 2]);
    sensor.view(&path, &[], &mut out, &mut []).unwrap();
    sensor.view(&path, &quantities, &mut out, &mut jacobians).unwrap();
    assert!(ALLOCATIONS.get() == before && out[0] > 0.0);
}

/// Q(296 K) and masses as hitran.org lists them.
#[test]
fn built_in_tables_match_hitran() {
    for (molecule, isotopologue, q, daltons) in
        [(1, 1, 174.58, 18.010565), (2, 1, 286.09, 43.98983), (5, 2, 224.69, 28.99827), (7, 1, 215.73, 31.98983)]
    {
        assert_close(partition_sum(molecule, isotopologue, 296.0).unwrap(), q, 1e-4);
        assert_close(mass(molecule, isotopologue).unwrap(), daltons, 1e-6);
    }
    assert!(mass(2, 30).unwrap_err().to_string().contains("isotopologue 30 of molecule 2 (CO2)"));
}

/// A step in the quick kernels' integral, however small, would fall whole into such a bin.
#[test]
fn a_thin_bin_between_wide_ones_keeps_the_tolerance() {
    for (lorentz, doppler) in [(30.0, 40.0), (30.0, 1.0), (3.0, 30.0), (1e-9, 30.0)] {
        // The centre, and where the Gaussian's exponential changes its power of two.
        for place in [0.0, 0.5f64.sqrt() * doppler, 2.5f64.sqrt() * doppler] {
            for width in [1e-1, 1e-2, 3e-3, 1e-3, 1e-4, 4e-5] {
                let edges = [place - 100.0, place - 0.5 * width, place + 0.5 * width, place + 100.0];
                let (mut plan, mut out) = (Plan::new(Grid::from_edges(&edges).unwrap()), [0.0; 3]);
                plan.set_cutoff(f64::INFINITY).unwrap();
                let lines =
                    LineArrays { center: &[0.0], strength: &[1.0], lorentz_hwhm: &[lorentz], doppler_hwhm: &[doppler] };
                plan.absorption(lines, &mut out).unwrap();
                assert_close(out[1], sivf::shape::profile_mean(place, lorentz, doppler, width), 1e-6);
            }
        }
    }
}
