//! Any bytes are refused, or give lines whose cross-sections are finite and not negative.

#![no_main]

use sivf::absorption::{Grid, Plan};
use sivf::hitran::{Conditions, Lines, Selection};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Ok(lines) = Lines::from_reader(bytes, Selection::ALL) else { return };
    let conditions = Conditions { pressure_atm: 0.5, temperature_k: 250.0, self_fraction: 0.1 };
    let (mut plan, mut out) = (Plan::new(Grid::uniform(940.0, 0.5, 40).unwrap()), [0.0; 40]);
    for molecule in lines.molecules() {
        if lines.cross_section(&mut plan, molecule, conditions, &mut out).is_ok() {
            assert!(out.iter().all(|value| value.is_finite() && *value >= 0.0));
        }
    }
});
