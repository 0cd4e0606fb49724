//! What the integration tests share.

#![allow(dead_code, reason = "each test uses its own part")]

pub mod checksum;
pub mod header;
pub mod programs;
#[path = "../../src/random.rs"]
pub mod random;

use std::path::{Path, PathBuf};

pub fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

/// A file of the optional folder of real line lists beside the project.
pub fn shared(name: &str) -> Option<PathBuf> {
    let path = root().join("../shared").join(name);
    if !path.exists() {
        println!("skipped: no {}", path.display());
    }
    path.exists().then_some(path)
}

/// An empty folder for one test's files.
pub fn scratch(name: &str) -> PathBuf {
    let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join(name);
    let _ = std::fs::remove_dir_all(&path);
    std::fs::create_dir_all(&path).unwrap();
    path
}

#[track_caller]
pub fn assert_close(found: f64, expected: f64, relative: f64) {
    assert!(
        (found - expected).abs() <= relative * expected.abs(),
        "{found:e} is not within {relative:e} of {expected:e}"
    );
}

pub fn synthetic_file() -> PathBuf {
    root().join("examples/co2_synthetic.par")
}

pub fn synthetic_table() -> PathBuf {
    root().join("tests/data/synthetic.xsc")
}

pub fn synthetic_lines() -> sivf::hitran::Lines {
    sivf::hitran::Lines::read(synthetic_file()).unwrap()
}

pub fn planck(nu: f64, kelvin: f64) -> f64 {
    let (h, c, k) = (6.626_070_15e-34, 299_792_458.0, 1.380_649e-23);
    2e8 * h * c * c * nu.powi(3) / (100.0 * h * c * nu / (k * kelvin)).exp_m1()
}

/// The first release's sources, which `make test` takes from git's history.
pub fn release(commit: &str) -> Option<PathBuf> {
    let path = root().join("target/releases").join(commit);
    if !path.join("Cargo.toml").exists() {
        println!("skipped: {commit} is not in {}; `make test` puts it there if git's history has it", path.display());
    }
    path.join("Cargo.toml").exists().then_some(path)
}

pub fn first_release() -> Option<PathBuf> {
    release("abf5e01")
}

/// Changes, inserts or removes a byte; with more `kinds` than 3, it may also cut the end off or repeat it.
pub fn mutate(random: &mut random::Random, bytes: &mut Vec<u8>, kinds: usize) {
    let (at, any) = (random.below(bytes.len().max(1)), random.below(256) as u8);
    let byte = random.pick(&[any, b' ', b'.', b'-', b'0', b'9', b'E', b'\n', 0]);
    match random.below(kinds) {
        _ if bytes.is_empty() => {}
        0 => bytes[at] = byte,
        1 => bytes.insert(at, byte),
        2 => drop(bytes.remove(at)),
        3 => bytes.truncate(at),
        _ => bytes.extend_from_within(at..),
    }
}
