//! The programs of `c-tests` and `examples`, against the static and the shared library.

#![cfg(target_os = "linux")]

mod common;

use std::io::Write;
use std::process::Command;

use common::programs::{Link, WARNINGS, build_c, c_compiler, library_folder, numbers, run};
use common::{assert_close, header, root, scratch, synthetic_file, synthetic_table};

fn valgrind(program: &std::path::Path) -> Command {
    let mut command = Command::new("valgrind");
    command.args(["-q", "--error-exitcode=1", "--leak-check=full"]);
    command.arg(format!("--suppressions={}", root().join("c-tests/valgrind.supp").display())).arg(program);
    command
}

#[test]
fn programs_pass_and_are_clean_under_valgrind() {
    let folder = scratch("c-programs");
    for name in ["numbers", "refusals", "threads", "print_results"] {
        for link in Link::BOTH {
            let program = build_c(format!("c-tests/{name}.c"), link, &folder);
            run(Command::new(&program).arg(synthetic_file()));
            run(valgrind(&program).arg(synthetic_file()));
        }
    }
    let (program, files) = (build_c("c-tests/models.c", Link::Shared, &folder), [synthetic_file(), synthetic_table()]);
    run(Command::new(&program).args(&files));
    run(valgrind(&program).args(&files));
}

#[test]
fn every_entry_point_keeps_the_hosts_mode() {
    let source = std::fs::read_to_string(root().join("c-tests/host_modes.c")).unwrap();
    // A generated Fortran 77 entry point only passes its arguments on.
    let generated = std::fs::read_to_string(root().join("src/ffi/fortran77/generated.rs")).unwrap();
    for function in
        header::functions().into_iter().filter(|function| !generated.contains(&format!("fn {}(", function.name)))
    {
        assert!(source.contains(&format!("{}(", function.name)), "host_modes.c does not call {}", function.name);
    }
    let folder = scratch("host-modes");
    for link in Link::BOTH {
        run(Command::new(build_c("c-tests/host_modes.c", link, &folder)).args([synthetic_file(), synthetic_table()]));
    }
}

#[test]
fn a_forked_child_can_use_the_plan() {
    run(Command::new(build_c("c-tests/threads.c", Link::Shared, &scratch("fork"))).arg(synthetic_file()).arg("fork"));
}

#[test]
fn the_library_can_be_loaded_again_and_again() {
    let (program, library) = (scratch("reload").join("reload"), library_folder().join("libsivf.so"));
    run(c_compiler().arg(root().join("c-tests/reload.c")).arg("-o").arg(&program).args(["-ldl", "-lpthread"]));
    run(Command::new(&program).arg(&library).arg("100"));
    run(valgrind(&program).arg(&library).arg("2"));
}

#[test]
fn what_is_too_large_is_refused() {
    let folder = scratch("little-memory");
    // Past its start the file is a hole, which takes no room on the disk.
    let mut file = std::fs::File::create(folder.join("endless.par")).unwrap();
    file.write_all(&[b'7'; 1000]).and_then(|()| file.set_len(2 << 30)).unwrap();
    run(Command::new(build_c("c-tests/little_memory.c", Link::Shared, &folder)).arg(folder.join("endless.par")));
    std::fs::remove_dir_all(folder).unwrap();
}

#[test]
fn two_mpi_ranks_match_one() {
    let program = scratch("mpi").join("mpi_band");
    let mut compiler = Command::new("mpicc");
    compiler.args(WARNINGS).arg("-I").arg(root().join("include")).arg(root().join("examples/mpi_band.c"));
    run(compiler.arg("-o").arg(&program).args(Link::Shared.arguments()));
    let [one, two] = ["1", "2"].map(|ranks| {
        // Shared memory is all that ranks on one machine need.
        let options = [
            "--allow-run-as-root",
            "--oversubscribe",
            "--bind-to",
            "none",
            "--mca",
            "btl",
            "self,vader",
            "--mca",
            "pml",
            "ob1",
            "-n",
            ranks,
        ];
        numbers(&run(Command::new("mpirun").args(options).arg(&program).arg(synthetic_file())))
    });
    assert!(one.len() == 2002 && two.len() == 2002 && one.iter().all(|&value| value > 0.0));
    one.into_iter().zip(two).for_each(|(one, two)| assert_close(two, one, 1e-4));
}

#[test]
fn the_demo_shows_the_papers_result() {
    let folder = scratch("demo");
    let sources = ["demo.c", "plot.c"].map(|name| root().join("examples/demo").join(name));
    run(c_compiler().args(sources).arg("-o").arg(folder.join("demo")).args(Link::Static.arguments()));
    run(Command::new(folder.join("demo")).current_dir(&folder).arg(synthetic_file()).args(["out.csv", "out.svg"]));
    let table = std::fs::read_to_string(folder.join("out.csv")).unwrap();
    let values = numbers(&table.split_once('\n').unwrap().1.replace(',', " "));
    let total = |column: usize| values.iter().skip(column).step_by(5).sum::<f64>();
    let error = |column| (total(column) / total(1) - 1.0).abs();
    // These lines are not quite thin, so the paper's method is a little high.
    assert!(total(3) > total(1) && error(3) < error(2) && error(4) < 1e-4);
    assert!(std::fs::read_to_string(folder.join("out.svg")).unwrap().ends_with("</svg>\n"));
}
