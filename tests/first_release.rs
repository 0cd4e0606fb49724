//! The first release's own programs, with its own header, module and package, on today's library.

#![cfg(target_os = "linux")]

mod common;

use std::path::Path;
use std::process::Command;

use common::programs::{Link, library_folder, run};
use common::{first_release, scratch, synthetic_file};

fn build_c(first: &Path, source: &Path, folder: &Path) -> Command {
    let (program, mut compiler) = (folder.join(source.file_stem().unwrap()), Command::new("cc"));
    compiler.current_dir(first).args(["-std=c11", "-O1", "-Iinclude", "-Ic-tests"]).arg(source).arg("-o").arg(&program);
    run(compiler.args(source.ends_with("demo.c").then_some("examples/demo/plot.c")).args(Link::Shared.arguments()));
    let mut command = Command::new(program);
    command.current_dir(folder).arg(synthetic_file());
    command
}

#[test]
fn its_c_programs_pass() {
    let (Some(first), folder) = (first_release(), scratch("first-c")) else { return };
    for name in ["numbers", "threads", "host_modes", "print_results"] {
        run(&mut build_c(&first, Path::new(&format!("c-tests/{name}.c")), &folder));
    }
    run(build_c(&first, Path::new("examples/demo/demo.c"), &folder).args(["out.csv", "out.svg"]));

    // Its refusal of atomic oxygen was a fault, and has been corrected.
    let refusals = std::fs::read_to_string(first.join("c-tests/refusals.c")).unwrap();
    let kept: Vec<_> = refusals.lines().filter(|line| !line.contains("sivf_partition_sum(34,")).collect();
    assert_eq!(kept.len() + 1, refusals.lines().count());
    std::fs::write(folder.join("refusals.c"), kept.join("\n")).unwrap();
    run(&mut build_c(&first, &folder.join("refusals.c"), &folder));
}

/// With the first release's module and shims, and with today's.
#[test]
fn its_fortran_programs_pass() {
    let Some(first) = first_release() else { return };
    for bindings in [&first, common::root()].map(|root| root.join("bindings/fortran")) {
        let folder = scratch("first-fortran");
        let compile = || {
            let mut compiler = Command::new("gfortran");
            compiler.current_dir(&folder).arg("-fopenmp");
            compiler
        };
        let sources = ["src/sivf_c.f90", "src/sivf.f90", "legacy/humlik.f", "legacy/cpf.f", "legacy/wofz.f"];
        run(compile().arg("-c").args(sources.map(|name| bindings.join(name))));
        let model =
            ["model", "voigt", "stage1", "stage2", "stage3"].map(|name| format!("legacy-model/{name}.f")).join(" ");
        for names in ["checks.f90 module_tour.f90", "print_results.f90", "openmp_layers.f90", "fortran77.f", &model] {
            let sources = names.split(' ').map(|name| first.join("fortran-examples").join(name));
            run(compile()
                .args(sources)
                .args(["sivf_c.o", "sivf.o", "humlik.o", "cpf.o", "wofz.o"])
                .args(Link::Shared.arguments()));
            run(Command::new(folder.join("a.out")).arg(synthetic_file()).arg("940.05"));
        }
    }
}

/// With the first release's package, and with today's.
#[test]
fn its_octave_program_passes() {
    let (Some(first), folder) = (first_release(), scratch("first-octave")) else { return };
    std::fs::write(
        folder.join("printed.txt"),
        run(&mut build_c(&first, Path::new("c-tests/print_results.c"), &folder)),
    )
    .unwrap();
    for package in [&first, common::root()].map(|root| root.join("bindings/matlab")) {
        let script = format!(
            "addpath('{}', '{}'); sivf.buildMex(pwd); check_package('{}', 'printed.txt')",
            package.display(),
            first.join("tests/octave").display(),
            synthetic_file().display()
        );
        let mut octave = Command::new("octave-cli");
        run(octave.current_dir(&folder).env("SIVF_LIBRARY_DIR", library_folder()).args([
            "--norc",
            "--no-history",
            "--eval",
            &script,
        ]));
    }
}

#[test]
fn its_rust_tests_pass() {
    let (Some(first), folder, libraries) = (first_release(), scratch("first-rust"), library_folder()) else { return };
    let newest = |name: &str| {
        let built = std::fs::read_dir(&libraries).unwrap().map(|entry| entry.unwrap());
        let own = built.filter(|file| {
            file.file_name()
                .to_str()
                .is_some_and(|file| file.starts_with(&format!("lib{name}")) && file.ends_with(".rlib"))
        });
        let file = own.max_by_key(|file| file.metadata().unwrap().modified().unwrap()).unwrap();
        format!("--extern={}={}", name.trim_end_matches('-'), file.path().display())
    };
    for name in ["absorption", "line_files", "published", "radiance"] {
        let mut compiler = Command::new("rustc");
        compiler.env("CARGO_MANIFEST_DIR", &first).env("CARGO_TARGET_TMPDIR", &folder);
        compiler.args(["--edition=2024", "--test", "-Copt-level=1", "-L"]).arg(&libraries);
        compiler.args(["sivf", "cc-", "num_complex-"].map(newest));
        run(compiler.arg(first.join(format!("tests/{name}.rs"))).arg("-o").arg(folder.join(name)));
        assert!(!run(&mut Command::new(folder.join(name))).contains(" 0 passed"));
    }
}
