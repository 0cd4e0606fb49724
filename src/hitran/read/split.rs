//! From text to lines that end in LF, CR LF, CR or CR CR LF.

use std::io::{self, Read};

use super::decode::read_error;
use crate::limits::MAX_RECORD_BYTES;
use crate::{Error, ErrorKind, Result, check};

const BUFFER_BYTES: usize = 2 * MAX_RECORD_BYTES;

/// Gives `take` each line that is not empty with its number, and adds that to its error.
pub fn for_each_line(mut text: impl Read, mut take: impl FnMut(&[u8], u64) -> Result<()>) -> Result<()> {
    let mut take = |line: &[u8], number: u64| {
        let result = match line.len() {
            0 => Ok(()),
            1..=MAX_RECORD_BYTES => take(line, number),
            _ => Err(Error::new(
                ErrorKind::Limit,
                format_args!("no line end within {MAX_RECORD_BYTES} bytes, the limit for a record"),
            )),
        };
        result.map_err(|error| error.within(format_args!("line {number}")))
    };
    let mut buffer = Vec::new();
    check::resize(&mut buffer, BUFFER_BYTES, 0, "reading the file")?;
    // Each CR counts as a line end, until an LF shows that a run of them was only one.
    let (mut number, mut returns, mut held) = (1, 0, 0);
    while held <= MAX_RECORD_BYTES {
        let filled = match text.read(&mut buffer[held..]) {
            Ok(0) => break,
            Ok(count) => held + count,
            Err(cause) if cause.kind() == io::ErrorKind::Interrupted => continue,
            Err(cause) => return Err(read_error(cause)),
        };
        let mut start = 0;
        for end in memchr::memchr2_iter(b'\n', b'\r', &buffer[held..filled]).map(|offset| held + offset) {
            take(&buffer[start..end], number)?;
            returns = if end > start { 0 } else { returns };
            (number, returns) =
                if buffer[end] == b'\r' { (number + 1, returns + 1) } else { (number + 1 - returns, 0) };
            start = end + 1;
        }
        buffer.copy_within(start..filled, 0);
        held = filled - start;
    }
    take(&buffer[..held], number)
}

/// Byte-order marks and DOS's Ctrl-Z turn up on any line of files that were joined.
#[inline]
pub fn without_marks(mut text: &[u8]) -> &[u8] {
    while let [0x1a, rest @ ..] | [0xef, 0xbb, 0xbf, rest @ ..] | [rest @ .., 0x1a] = text {
        text = rest;
    }
    text
}

/// Whether a line is blank or starts with a comment mark.
pub fn is_comment(text: &[u8]) -> bool {
    matches!(text.trim_ascii(), [] | [b'#' | b'!' | b'%' | b'>' | b';' | b'*', ..] | [b'/', b'/', ..])
}
