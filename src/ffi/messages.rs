//! Each thread's last error and warning, as C strings.
//!
//! They are plain buffers: a thread-local with a destructor would outlive `dlclose`.

use std::cell::Cell;
use std::ffi::c_char;
use std::thread::LocalKey;

const BYTES: usize = 2048;

pub struct Message(Cell<[u8; BYTES]>);

thread_local! {
    pub(super) static ERROR: Message = const { Message(Cell::new([0; BYTES])) };
    pub(super) static WARNING: Message = const { Message(Cell::new([0; BYTES])) };
}

/// Text that is too long loses its middle, since a file's name comes first and the cause last.
pub fn set(message: &'static LocalKey<Message>, text: &str) {
    let part = BYTES / 2 - 4;
    let parts = match text.len() {
        0..BYTES => [text, "", ""],
        length => [&text[..text.floor_char_boundary(part)], " ... ", &text[text.ceil_char_boundary(length - part)..]],
    };
    let mut bytes = [0; BYTES];
    bytes.iter_mut().zip(parts.into_iter().flat_map(str::bytes)).for_each(|(slot, byte)| *slot = byte);
    message.with(|message| message.0.set(bytes));
}

pub fn set_warnings(warnings: &[String]) {
    set(&WARNING, &warnings.join("\n"));
}

pub fn pointer(message: &'static LocalKey<Message>) -> *const c_char {
    message.with(|message| message.0.as_ptr().cast_const().cast())
}
