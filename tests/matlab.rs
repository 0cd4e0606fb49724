//! The MATLAB package: run in GNU Octave, and its calls compared with the header.

#![cfg(target_os = "linux")]

mod common;

use std::path::{Path, PathBuf};
use std::process::Command;

use common::programs::{Link, WARNINGS, build_c, library_folder, run};
use common::{first_release, header, root, scratch, synthetic_file, synthetic_table};

const CHECKS: &str = "check_package(file, 'printed.txt'); check_models(file, table); check_hosts(file);";

fn octave(folder: &Path, script: &str) {
    let paths = ["bindings/matlab", "tests/octave", "examples"]
        .map(|name| format!("addpath('{}');", root().join(name).display()));
    let (file, table) = (synthetic_file(), synthetic_table());
    let script = format!("{} file = '{}'; table = '{}'; {script}", paths.concat(), file.display(), table.display());
    let mut command = Command::new("octave-cli");
    command.current_dir(folder).env("SIVF_LIBRARY_DIR", library_folder()).env("CFLAGS", WARNINGS.join(" "));
    run(command.args(["--norc", "--no-history", "--eval", &script]));
}

#[test]
fn octave_gets_the_results_of_c_by_both_routes() {
    let folder = scratch("octave");
    let printed = run(Command::new(build_c("c-tests/print_results.c", Link::Static, &folder)).arg(synthetic_file()));
    std::fs::write(folder.join("printed.txt"), printed).unwrap();
    octave(&folder, &format!("sivf.buildMex(pwd); {CHECKS}"));

    std::fs::rename(folder.join("sivf_mex.mex"), folder.join("mock_mex.mex")).unwrap();
    std::os::unix::fs::symlink(library_folder(), folder.join("lib")).unwrap();
    std::os::unix::fs::symlink(root().join("include"), folder.join("include")).unwrap();
    let mock = format!("addpath('{}');", root().join("tests/octave/mock").display());
    let bare = "[k, sigma] = bare_loadlibrary(pwd, file); assert(k, sivf.barK((-5:0.5:5)', 0.1, 0.5));
        plan = sivf.Plan(900.05, 0.1, 1000); assert(sigma, plan.crossSection(sivf.Lines(file), 2, 0.06, 219));";
    octave(&folder, &format!("{mock} {CHECKS} {bare}"));

    // The first release took its handles from calllib's outputs, which the stand-in must not let pass.
    if let Some(first) = first_release() {
        let old = format!("addpath('{}');", first.join("bindings/matlab").display());
        let fails = "assert(sivf.voigt(0, 0), 1); fail('sivf.Lines(file).count()', 'Pointer type does not match'); fail('sivf.Path().cellCount()', 'Pointer type');";
        octave(&folder, &format!("{mock} rmpath('{}'); {old} {fails}", root().join("bindings/matlab").display()));
    }
}

fn m_files(folder: &Path) -> Vec<PathBuf> {
    let paths = std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    paths
        .flat_map(|path| if path.is_dir() { m_files(&path) } else { vec![path] })
        .filter(|path| path.extension().is_some_and(|end| end == "m"))
        .collect()
}

/// The arguments that follow the function's name, up to the call's closing bracket.
fn count_arguments(text: &str) -> usize {
    let (mut depth, mut commas) = (0, 0);
    for letter in text.chars() {
        match letter {
            '(' | '[' | '{' => depth += 1,
            ')' if depth == 0 => break,
            ')' | ']' | '}' => depth -= 1,
            ',' if depth == 0 => commas += 1,
            _ => {}
        }
    }
    commas
}

/// The sources name each output as the header names its parameter, so a slipped output shows.
#[test]
fn every_calllib_agrees_with_the_header() {
    let (functions, mut calls) = (header::functions(), 0);
    for path in m_files(&root().join("bindings/matlab")).into_iter().chain(m_files(&root().join("examples"))) {
        let text = std::fs::read_to_string(&path).unwrap().split("...\n").map(str::trim_start).collect::<String>();
        let text = text.replace("calllib('libsivf', ", "sivf.internal.invoke(").replace("invoke( ", "invoke(");
        for line in text.lines().filter(|line| {
            !line.contains("varargin{:});") && !line.contains("(name, pointer)") && !line.trim_start().starts_with('%')
        }) {
            let Some((before, after)) = line.split_once("sivf.internal.invoke(") else { continue };
            let (name, arguments) = after.strip_prefix('\'').and_then(|rest| rest.split_once('\'')).expect(line);
            let function = functions.iter().find(|function| function.name == name).expect(line);
            assert_eq!(count_arguments(arguments), function.parameters.len(), "{line}");
            let result = match function.result.as_str() {
                "void" => None,
                "int32_t" => Some("status"),
                _ => Some("value"),
            };
            let pointers = function.parameters.iter().filter(|(kind, _)| kind.contains('*'));
            let mut expected = result.into_iter().chain(pointers.map(|(_, name)| name.as_str()));
            let outputs = before.trim().strip_prefix('[').and_then(|list| list.strip_suffix("] ="));
            assert_eq!(outputs.is_some(), result.is_some(), "{line}");
            for output in outputs.iter().flat_map(|list| list.split(", ")) {
                assert!(expected.next().is_some_and(|name| output == "~" || output == name), "{line}");
            }
            calls += 1;
        }
    }
    assert!(calls > 60);
}
