//! What the integration tests share.

#![allow(dead_code, reason = "each test uses its own part")]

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

pub fn synthetic_lines() -> sivf::hitran::Lines {
    sivf::hitran::Lines::read(synthetic_file()).unwrap()
}
