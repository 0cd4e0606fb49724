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

fn main() -> io::Result<()> {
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
