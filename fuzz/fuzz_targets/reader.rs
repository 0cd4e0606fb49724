//! Any bytes are refused, or give lines whose cross-sections are finite, and without mixing not negative.
//! What follows a form feed is HAPI's header for what comes before it.

#![no_main]

use sivf::absorption::{Grid, Plan};
use sivf::hitran::{Conditions, Lines, Selection};

fn read(bytes: &[u8]) -> sivf::Result<Lines> {
    let Some(feed) = bytes.iter().position(|&byte| byte == 0x0c) else {
        return Lines::from_reader(bytes, Selection::ALL);
    };
    let data = std::env::temp_dir().join(format!("sivf-fuzz-{}.data", std::process::id()));
    std::fs::write(&data, &bytes[..feed])
        .and_then(|()| std::fs::write(data.with_extension("header"), &bytes[feed + 1..]))
        .unwrap();
    Lines::read(data)
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Ok(lines) = read(bytes) else { return };
    let conditions = Conditions { pressure_atm: 0.5, temperature_k: 250.0, self_fraction: 0.1 };
    let (mut plan, mut out) = (Plan::new(Grid::uniform(940.0, 0.5, 40).unwrap()), [0.0; 40]);
    for mixing in [false, true] {
        plan.set_line_mixing(mixing);
        for molecule in lines.molecules() {
            if lines.cross_section(&mut plan, molecule, conditions, &mut out).is_ok() {
                assert!(out.iter().all(|value| value.is_finite() && (mixing || *value >= 0.0)));
            }
        }
    }
});
