//! What a file seems to be, when it is not a HITRAN line list.

const SIGNATURES: [(&[u8], &str); 16] = [
    (b"PK\x03\x04", "a zip archive; unpack it first"),
    (b"PK\x05\x06", "an empty zip archive"),
    (b"\xfd7zXZ\0", "compressed with xz; unpack it first"),
    (b"\x28\xb5\x2f\xfd", "compressed with zstd; unpack it first"),
    (b"\x1f\x9d", "compressed with Unix compress; unpack it first"),
    (b"7z\xbc\xaf", "a 7-Zip archive; unpack it first"),
    (b"Rar!\x1a", "a RAR archive; unpack it first"),
    (b"%PDF-", "a PDF document"),
    (b"{\\rtf", "an RTF document; save it as plain text"),
    (b"\xd0\xcf\x11\xe0", "an Office document"),
    (b"\x89HDF", "an HDF5 or netCDF file"),
    (b"CDF\x01", "a netCDF file"),
    (b"CDF\x02", "a netCDF file"),
    (b"\xff\xfe\0\0", "UTF-32 text; save it as UTF-8"),
    (b"\0\0\xfe\xff", "UTF-32 text; save it as UTF-8"),
    (b"version https://git-lfs", "a Git LFS pointer; fetch the file with git lfs pull"),
];

pub fn verdict(guess: &str) -> String {
    format!("the file is not in HITRAN's format: it seems to be {guess}")
}

pub fn by_signature(head: &[u8]) -> Option<&'static str> {
    if let Some((_, guess)) = SIGNATURES.iter().find(|(signature, _)| head.starts_with(signature)) {
        return Some(guess);
    }
    if head.get(257..262) == Some(b"ustar") {
        return Some("a tar archive; unpack it first");
    }
    let text = head.strip_prefix(b"\xef\xbb\xbf").unwrap_or(head).trim_ascii_start().to_ascii_lowercase();
    match text.as_slice() {
        [b'<', b'?', b'x', b'm', b'l', ..] => Some("an XML document or a web page"),
        [b'<', b'!' | b'a'..=b'z', ..] => Some("a web page (HTML), saved in place of the data"),
        [b'{', rest @ ..] if rest.trim_ascii_start().starts_with(b"\"") => {
            Some("JSON, such as the .header file beside HAPI's .data file")
        }
        _ => None,
    }
}

pub fn by_first_record(text: &[u8]) -> Option<&'static str> {
    let text = &text[..text.len().min(67)];
    let points_at = |columns: [usize; 3]| columns.iter().all(|column| text.get(column - 1) == Some(&b'.'));
    if points_at([6, 15, 25]) || points_at([6, 15, 24]) {
        Some("a GEISA catalogue")
    } else if points_at([9, 17, 25]) {
        Some("a JPL or CDMS catalogue")
    } else if text.iter().filter(|byte| b",;\t|".contains(byte)).count() >= 3 {
        Some("a table with separators (CSV); ask HITRAN for the 160-character .par format")
    } else {
        None
    }
}
