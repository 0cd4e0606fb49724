//! From a file's bytes to 8-bit text: compression and UTF-16, both told by content.

use std::io::{self, BufRead, BufReader, Cursor, Read};

use super::foreign;
use crate::{Error, ErrorKind, Result};

type Stream<'a> = Box<dyn Read + 'a>;

/// Enough to see a tar header.
const HEAD_BYTES: u64 = 512;
/// A server may compress a compressed file again.
const MAX_LAYERS: usize = 4;

pub fn text<'a>(reader: impl Read + 'a) -> Result<Stream<'a>> {
    let mut stream: Stream<'a> = Box::new(reader);
    for _ in 0..MAX_LAYERS {
        let mut head = Vec::new();
        stream.by_ref().take(HEAD_BYTES).read_to_end(&mut head).map_err(read_error)?;
        if head.is_empty() {
            return Err(Error::new(ErrorKind::Format, "the file is empty"));
        }
        let whole = Cursor::new(head.clone()).chain(stream);
        stream = match (head.as_slice(), foreign::by_signature(&head)) {
            ([0x1f, 0x8b, ..], _) => Box::new(flate2::read::MultiGzDecoder::new(whole)),
            ([b'B', b'Z', b'h', b'1'..=b'9', ..], _) => Box::new(bzip2::read::MultiBzDecoder::new(whole)),
            (_, Some(guess)) => return Err(Error::new(ErrorKind::Format, foreign::verdict(guess))),
            ([0xff, 0xfe, ..] | [1..=0x7f, 0, 1..=0x7f, 0, ..], _) => Box::new(Utf16::new(whole, u16::from_le_bytes)),
            ([0xfe, 0xff, ..] | [0, 1..=0x7f, 0, 1..=0x7f, ..], _) => Box::new(Utf16::new(whole, u16::from_be_bytes)),
            _ if is_binary(&head) => return Err(Error::new(ErrorKind::Format, foreign::verdict("binary data"))),
            _ => return Ok(Box::new(whole)),
        };
    }
    Err(Error::new(ErrorKind::Format, foreign::verdict("compressed many times over")))
}

/// A stray control character is left for the parser, which can say where it is.
fn is_binary(head: &[u8]) -> bool {
    let controls = head.iter().filter(|byte| byte.is_ascii_control() && !byte.is_ascii_whitespace() && **byte != 0x1a);
    controls.count() * 16 > head.len()
}

/// Gives one byte for each code unit, so that columns stay in place. Records are ASCII.
struct Utf16<R> {
    bytes: BufReader<R>,
    unit: fn([u8; 2]) -> u16,
    half: Option<u8>,
}

impl<R: Read> Utf16<R> {
    fn new(bytes: R, unit: fn([u8; 2]) -> u16) -> Self {
        Self { bytes: BufReader::new(bytes), unit, half: None }
    }
}

impl<R: Read> Read for Utf16<R> {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        let mut written = 0;
        while written == 0 && !out.is_empty() {
            let bytes = self.bytes.fill_buf()?;
            if bytes.is_empty() {
                // An 8-bit tool may have added a last Ctrl-Z or newline.
                return match self.half {
                    None | Some(0x1a | b'\n') => Ok(0),
                    Some(_) => Err(io::Error::other("it ends in the middle of a UTF-16 character")),
                };
            }
            let used = bytes.len().min(out.len());
            for &byte in &bytes[..used] {
                let Some(first) = self.half.take() else {
                    self.half = Some(byte);
                    continue;
                };
                let unit = (self.unit)([first, byte]);
                if unit != 0xfeff {
                    out[written] = if unit < 0x80 { unit as u8 } else { b'?' };
                    written += 1;
                }
            }
            self.bytes.consume(used);
        }
        Ok(written)
    }
}

/// The system's errors carry its code; the decoders' do not.
pub fn read_error(cause: io::Error) -> Error {
    match cause.raw_os_error() {
        Some(_) => Error::new(ErrorKind::Io, format_args!("cannot read the file: {cause}")),
        None => Error::new(ErrorKind::Format, format_args!("the file is damaged or cut short: {cause}")),
    }
}
