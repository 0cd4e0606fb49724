//! The committed header is what cbindgen makes, and is what MATLAB's `loadlibrary` can parse.

mod common;

use common::header::{self, Function};
use common::root;

#[test]
fn header_is_fresh() {
    let config = cbindgen::Config::from_file(root().join("cbindgen.toml")).unwrap();
    let mut text = Vec::new();
    cbindgen::Builder::new()
        .with_config(config)
        .with_src(root().join("src/ffi/mod.rs"))
        .generate()
        .unwrap()
        .write(&mut text);
    let fresh = String::from_utf8(text).unwrap();
    // The renamed wrappers leave a blank after their star.
    let fresh: String = fresh.lines().map(|line| if line.trim_start().starts_with(['*', '/']) { line.to_owned() } else { line.replace(" * ", " *") } + "\n").collect();
    // Old C compilers know only block comments.
    let fresh = fresh.replace("// __cplusplus", "/* __cplusplus */").replace("// extern \"C\"", "/* extern \"C\" */");
    if std::env::var_os("SIVF_RENEW_HEADER").is_some() {
        std::fs::write(root().join("include/sivf.h"), &fresh).unwrap();
    }
    assert!(header::text() == fresh, "include/sivf.h is stale; run `make header`");
}

#[test]
fn header_keeps_to_what_matlab_parses() {
    let code = header::code();
    for banned in ["union", "_Complex", "...", "__attribute__", "__declspec", "#pragma", "(*", ":", "[", "inline", "//"]
    {
        assert!(!code.contains(banned), "{banned}");
    }
    assert!(header::text().is_ascii());
    assert_eq!(code.matches("#define").count(), 1, "MATLAB does not see macros");
    assert_eq!(code.matches("#include").count(), 1);
    assert!(code.lines().filter(|line| line.contains("struct")).all(|line| line.ends_with(';')), "only opaque structs");
    let functions = header::functions();
    assert!(functions.len() > 50);
    for Function { name, result, parameters } in functions {
        assert!(["void", "double", "int32_t", "int64_t", "const char *"].contains(&result.as_str()), "{name}");
        for (kind, _) in parameters {
            let base = kind.trim_start_matches("const ").trim_end_matches([' ', '*']);
            let stars = kind.matches('*').count();
            let is_handle = code.contains(&format!("typedef struct {base} {base};"));
            let is_number = ["double", "float", "int32_t", "int64_t"].contains(&base);
            assert!(
                is_handle && (1..=2).contains(&stars) || is_number && stars <= 1 || base == "char" && stars == 1,
                "{name}: {kind}"
            );
        }
    }
}
