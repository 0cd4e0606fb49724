//! Building and running programs against the libraries that cargo has just built.

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::Command;

use super::root;

pub const WARNINGS: [&str; 3] = ["-Wall", "-Wextra", "-Werror"];

#[derive(Clone, Copy, Debug)]
pub enum Link {
    Static,
    Shared,
}

/// Cargo leaves the libraries beside the test programs.
pub fn library_folder() -> PathBuf {
    std::env::current_exe().unwrap().parent().unwrap().to_owned()
}

impl Link {
    pub const BOTH: [Self; 2] = [Self::Static, Self::Shared];

    pub fn arguments(self) -> Vec<OsString> {
        let folder = library_folder();
        let library = match self {
            Self::Static => vec![folder.join("libsivf.a").into()],
            Self::Shared => vec![
                format!("-L{}", folder.display()).into(),
                format!("-Wl,-rpath,{}", folder.display()).into(),
                "-lsivf".into(),
            ],
        };
        library.into_iter().chain(["-lpthread", "-ldl", "-lm"].map(OsString::from)).collect()
    }
}

/// Runs a command that must succeed, and gives what it printed.
#[track_caller]
pub fn run(command: &mut Command) -> String {
    // Cargo's search path may hold an older library from `cargo build`.
    let output = command.env_remove("LD_LIBRARY_PATH").output();
    let output =
        output.unwrap_or_else(|cause| panic!("{command:?}: {cause}; `make test` installs what the tests need"));
    let printed = String::from_utf8_lossy(&output.stdout).into_owned();
    assert!(
        output.status.success(),
        "{command:?}: {}\n{printed}{}",
        output.status,
        String::from_utf8_lossy(&output.stderr)
    );
    printed
}

pub fn c_compiler() -> Command {
    let version = run(Command::new("rustc").arg("-vV"));
    let host = version.lines().find_map(|line| line.strip_prefix("host: ")).unwrap();
    let mut command = cc::Build::new()
        .target(host)
        .host(host)
        .opt_level(1)
        .debug(true)
        .cargo_metadata(false)
        .std("c11")
        .get_compiler()
        .to_command();
    command.args(WARNINGS).arg("-I").arg(root().join("include"));
    command
}

/// Builds a C source, named from the project's root, in `folder`.
pub fn build_c(source: impl AsRef<Path>, link: Link, folder: &Path) -> PathBuf {
    let program = folder.join(format!("{}-{link:?}", source.as_ref().file_stem().unwrap().display()));
    run(c_compiler().arg(root().join(source)).arg("-o").arg(&program).args(link.arguments()));
    program
}

/// A compiler with some options, and the objects of the module `sivf` compiled with them.
pub struct Fortran {
    name: &'static str,
    folder: PathBuf,
    options: Vec<&'static str>,
}

impl Fortran {
    pub fn new(folder: PathBuf, options: &[&'static str]) -> Self {
        Self::named("gfortran", folder, options)
    }

    pub fn named(name: &'static str, folder: PathBuf, options: &[&'static str]) -> Self {
        let fortran = Self { name, folder, options: options.to_vec() };
        let sources = ["sivf_c.f90", "sivf.f90"].map(|name| root().join("bindings/fortran/src").join(name));
        run(fortran.compiler().args(fortran.standard()).arg("-c").args(sources));
        fortran
    }

    fn compiler(&self) -> Command {
        let mut command = Command::new(self.name);
        // flang has no warnings to switch on.
        command
            .current_dir(&self.folder)
            .args(if self.name == "gfortran" { &WARNINGS[..] } else { &[] })
            .args(&self.options);
        command
    }

    fn standard(&self) -> Option<&'static str> {
        (self.name == "gfortran").then_some("-std=f2008")
    }

    pub fn build(&self, sources: &[impl AsRef<Path>], link: Link) -> PathBuf {
        let first = sources[0].as_ref();
        let program = self.folder.join(format!("{}-{link:?}", first.file_stem().unwrap().display()));
        let is_modern = first.extension().unwrap() == "f90";
        run(self
            .compiler()
            .args(self.standard().into_iter().chain(["sivf_c.o", "sivf.o"]).filter(|_| is_modern))
            .args(sources.iter().map(|source| root().join(source)))
            .arg("-o")
            .arg(&program)
            .args(link.arguments()));
        program
    }
}

pub fn numbers(printed: &str) -> Vec<f64> {
    printed.split_whitespace().map(|word| word.parse().unwrap()).collect()
}
