//! Every example in the README and in `docs` runs, and every link leads somewhere.

#![cfg(target_os = "linux")]

mod common;

use std::path::PathBuf;
use std::process::Command;

use common::programs::{Fortran, Link, build_c, library_folder, numbers, run};
use common::{assert_close, root, scratch};

fn pages() -> Vec<(PathBuf, String)> {
    let docs = std::fs::read_dir(root().join("docs"))
        .unwrap()
        .map(|entry| entry.unwrap().path())
        .filter(|path| path.is_file());
    [root().join("README.md")]
        .into_iter()
        .chain(docs)
        .map(|path| (path.clone(), std::fs::read_to_string(path).unwrap()))
        .collect()
}

/// The code blocks in one language; the README's come first.
fn examples(language: &str) -> Vec<String> {
    let blocks = |(_, text): (PathBuf, String)| -> Vec<String> {
        text.split(&format!("```{language}\n"))
            .skip(1)
            .map(|rest| rest.split("```").next().unwrap().to_owned())
            .collect()
    };
    let found: Vec<String> = pages().into_iter().flat_map(blocks).collect();
    assert!(!found.is_empty());
    found
}

#[test]
fn c_and_fortran_examples_run_and_the_readmes_agree() {
    let folder = scratch("manual");
    let fortran = Fortran::new(folder.clone(), &[]);
    let [c, fortran] = [("c", "example.c"), ("fortran", "example.f90")].map(|(language, name)| {
        let source = folder.join(name);
        let printed = examples(language).into_iter().map(|example| {
            std::fs::write(&source, example).unwrap();
            let program = if language == "c" {
                build_c(&source, Link::Shared, &folder)
            } else {
                fortran.build(&[&source], Link::Shared)
            };
            run(Command::new(program).current_dir(root()))
        });
        numbers(&printed.collect::<Vec<_>>()[0])
    });
    assert!(c.len() == 1 && c[0] > 0.0);
    c.into_iter().zip(fortran).for_each(|(c, fortran)| assert_close(c, fortran, 1e-5));
}

#[test]
fn matlab_examples_run_in_octave() {
    for example in examples("matlab") {
        let mut octave = Command::new("octave-cli");
        octave.current_dir(root()).env("SIVF_LIBRARY_DIR", library_folder()).env("TMPDIR", scratch("manual-octave"));
        assert!(numbers(&run(octave.args(["--norc", "--no-history", "--eval", &example])))[0] > 0.0);
    }
}

#[test]
fn the_porting_diffs_are_the_legacy_models() {
    let stage = |number: usize| {
        std::fs::read_to_string(root().join(format!("fortran-examples/legacy-model/stage{number}.f"))).unwrap()
    };
    for (index, diff) in examples("diff").iter().enumerate() {
        for (sign, line) in diff.lines().map(|line| line.split_at(1)) {
            let [before, after] = [1, 2].map(|step| stage(index + step).lines().any(|source| source == line));
            assert_eq!((before, after), (sign == "-", sign == "+"), "{line}");
        }
    }
}

#[test]
fn links_lead_somewhere() {
    for (path, text) in pages() {
        for target in text.split("](").skip(1).map(|rest| rest.split([')', '#']).next().unwrap()) {
            assert!(target.starts_with("https:") || path.with_file_name(target).exists(), "{path:?}: {target}");
        }
    }
}
