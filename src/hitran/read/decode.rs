//! From a file's bytes to 8-bit text: compression and UTF-16, both told by content.

use std::fs::File;
use std::io::{self, BufRead, BufReader, Cursor, Read};
use std::path::Path;

use bzip2::bufread::BzDecoder;
use flate2::bufread::GzDecoder;

use super::foreign;
use crate::limits::MAX_FILE_BYTES;
use crate::{Error, ErrorKind, Result, check};

pub type Stream<'a> = Box<dyn Read + 'a>;

/// Enough to see a tar header.
const HEAD_BYTES: u64 = 512;
/// A server may compress a compressed file again.
const MAX_LAYERS: usize = 4;

pub enum Content<'a> {
    Text(Stream<'a>),
    /// Bytes that are not text, or are a kind of text that holds no data; with what they seem to be.
    Other(&'static str, Stream<'a>),
}

pub fn open(path: &Path) -> Result<File> {
    File::open(path).map_err(|cause| Error::new(ErrorKind::Io, format_args!("cannot open the file: {cause}")))
}

pub fn unpack<'a>(reader: impl Read + 'a) -> Result<Content<'a>> {
    let mut stream: Stream<'a> = Box::new(reader);
    for _ in 0..MAX_LAYERS {
        let mut head = Vec::new();
        stream.by_ref().take(HEAD_BYTES).read_to_end(&mut head).map_err(read_error)?;
        if head.is_empty() {
            return Err(Error::new(ErrorKind::Format, "the file is empty"));
        }
        let whole: Stream<'a> = Box::new(Cursor::new(head.clone()).chain(stream));
        stream = match (head.as_slice(), foreign::by_signature(&head)) {
            ([0x1f, 0x8b, ..], _) => Members::boxed(whole, GzDecoder::new, GzDecoder::into_inner),
            ([b'B', b'Z', b'h', b'1'..=b'9', ..], _) => Members::boxed(whole, BzDecoder::new, BzDecoder::into_inner),
            (_, Some(guess)) => return Ok(Content::Other(guess, whole)),
            ([0xff, 0xfe, ..] | [1..=0x7f, 0, 1..=0x7f, 0, ..], _) => Box::new(Utf16::new(whole, u16::from_le_bytes)),
            ([0xfe, 0xff, ..] | [0, 1..=0x7f, 0, 1..=0x7f, ..], _) => Box::new(Utf16::new(whole, u16::from_be_bytes)),
            _ if is_binary(&head) => return Ok(Content::Other("binary data", whole)),
            _ => return Ok(Content::Text(whole)),
        };
    }
    Ok(Content::Other("compressed many times over", stream))
}

/// All of a stream that must be held in memory.
pub fn read_whole(mut stream: impl Read) -> Result<Vec<u8>> {
    const STEP: usize = 1 << 16;
    let mut bytes = Vec::new();
    loop {
        check::reserve(&mut bytes, STEP, "reading the file")?;
        if stream.by_ref().take(STEP as u64).read_to_end(&mut bytes).map_err(read_error)? == 0 {
            return Ok(bytes);
        }
        if bytes.len() > MAX_FILE_BYTES {
            return Err(Error::new(
                ErrorKind::Limit,
                format_args!("the file has more than {MAX_FILE_BYTES} bytes, the limit"),
            ));
        }
    }
}

/// Compressed members end to end. Tape and archive tools pad them with zeros.
struct Members<'a, D> {
    decoder: Option<D>,
    open: fn(BufReader<Stream<'a>>) -> D,
    close: fn(D) -> BufReader<Stream<'a>>,
}

impl<'a, D: Read + 'a> Members<'a, D> {
    fn boxed(
        bytes: Stream<'a>,
        open: fn(BufReader<Stream<'a>>) -> D,
        close: fn(D) -> BufReader<Stream<'a>>,
    ) -> Stream<'a> {
        Box::new(Self { decoder: Some(open(BufReader::with_capacity(1 << 15, bytes))), open, close })
    }
}

impl<D: Read> Read for Members<'_, D> {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        while let Some(decoder) = self.decoder.as_mut().filter(|_| !out.is_empty()) {
            let count = decoder.read(out)?;
            let Some(ended) = self.decoder.take_if(|_| count == 0) else { return Ok(count) };
            let mut bytes = (self.close)(ended);
            while let zeros @ 1.. = bytes.fill_buf()?.iter().take_while(|&&byte| byte == 0).count() {
                bytes.consume(zeros);
            }
            if !bytes.fill_buf()?.is_empty() {
                self.decoder = Some((self.open)(bytes));
            }
        }
        Ok(0)
    }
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
