//! Another Rust archive that a host might link, with its own copy of the standard library.

#[unsafe(no_mangle)]
extern "C" fn second_length(count: i32) -> i32 {
    std::panic::catch_unwind(|| count.to_string().len() as i32).unwrap_or(-1)
}
