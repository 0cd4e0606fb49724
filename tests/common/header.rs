//! The declarations of `include/sivf.h`.

pub struct Function {
    pub name: String,
    pub result: String,
    /// Types and names.
    pub parameters: Vec<(String, String)>,
}

pub fn text() -> String {
    std::fs::read_to_string(super::root().join("include/sivf.h")).unwrap()
}

/// The header without its comments.
pub fn code() -> String {
    text().split("/*").map(|part| part.split_once("*/").map_or(part, |(_, code)| code)).collect()
}

fn type_and_name(declaration: &str) -> (String, String) {
    let (kind, name) = declaration.trim().split_at(declaration.trim().rfind([' ', '*']).unwrap() + 1);
    (kind.trim().to_owned(), name.to_owned())
}

pub fn functions() -> Vec<Function> {
    let code: String =
        code().lines().filter(|line| !line.starts_with(['#', '}']) && !line.starts_with("extern")).collect();
    let declarations = code.split(';').filter_map(|statement| statement.strip_suffix(')')?.split_once('('));
    declarations
        .map(|(head, list)| {
            let (result, name) = type_and_name(head);
            Function {
                name,
                result,
                parameters: list.split(',').filter(|&item| item != "void").map(type_and_name).collect(),
            }
        })
        .collect()
}
