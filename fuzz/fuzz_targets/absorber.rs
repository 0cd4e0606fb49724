//! Any bytes are refused, or give an absorber whose cross-sections are finite.

#![no_main]

use sivf::absorbers::Absorber;
use sivf::absorption::{Grid, Plan};
use sivf::hitran::Conditions;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Ok(absorber) = Absorber::from_reader(bytes) else { return };
    let conditions = Conditions { pressure_atm: 0.5, temperature_k: 250.0, self_fraction: 0.1 };
    let (plan, mut out) = (Plan::new(Grid::uniform(50.0, 50.0, 40).unwrap()), [0.0; 40]);
    absorber.cross_section(&plan, conditions, &mut out).unwrap();
    assert!(out.iter().all(|value| value.is_finite()));
});
