//! Turns the tables of `data/` into Rust arrays, so that the library parses nothing when it starts.

use std::path::PathBuf;
use std::{env, fs, io};

fn convert(name: &str, row: fn(&[&str]) -> String) -> io::Result<()> {
    let source = format!("data/{name}.csv");
    println!("cargo::rerun-if-changed={source}");
    let text = fs::read_to_string(source)?;
    let rows = text.lines().filter(|line| !line.starts_with('#')).map(|line| row(&line.split(',').collect::<Vec<_>>()));
    let target = PathBuf::from(env::var_os("OUT_DIR").unwrap_or_default()).join(format!("{name}.rs"));
    fs::write(target, format!("[{}]", rows.collect::<Vec<_>>().join(",\n")))
}

/// On x86-64, `SIVF_INSTRUCTION_SET` builds the kernels for one instruction set alone, which is much quicker.
fn leave_out_instruction_sets() -> io::Result<()> {
    const SETS: [&str; 3] = ["avx512", "avx2", "baseline"];
    println!("cargo::rerun-if-env-changed=SIVF_INSTRUCTION_SET");
    println!(r#"cargo::rustc-check-cfg=cfg(without, values("avx512", "avx2", "baseline"))"#);
    let Ok(only) = env::var("SIVF_INSTRUCTION_SET") else { return Ok(()) };
    if !SETS.contains(&only.as_str()) {
        return Err(io::Error::other(format!("SIVF_INSTRUCTION_SET is {only:?}; it must be one of {SETS:?}")));
    }
    SETS.iter().filter(|set| **set != only).for_each(|set| println!("cargo::rustc-cfg=without={set:?}"));
    Ok(())
}

fn main() -> io::Result<()> {
    leave_out_instruction_sets()?;
    convert("atmospheres", |cells| format!("[{}]", cells[1..].join(",")))?;
    convert("isotopologues", |cells| {
        let (molecule, number, name, formula, mass) = (cells[0], cells[1], cells[2], cells[3], cells[4]);
        format!(
            "Isotopologue {{ molecule: {molecule}, number: {number}, molecule_name: {name:?}, formula: {formula:?}, \
             mass: {mass}, partition_sums: &[{}] }}",
            cells[5..].join(",")
        )
    })
}
