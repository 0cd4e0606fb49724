//! The checksum of a sensor's file, as `docs/sensor-file.md` gives it.

pub fn renew_checksum(bytes: &mut [u8]) {
    // The attribute's kind and length lie between its name and its text.
    let start = bytes.windows(8).position(|name| name == b"checksum").map(|place| place + 16);
    let Some(text) = start.map(|start| start..start + 8).filter(|text| text.end <= bytes.len()) else { return };
    bytes[text.clone()].fill(b'0');
    let mut sum = flate2::Crc::new();
    sum.update(bytes);
    bytes[text].copy_from_slice(format!("{:08x}", sum.sum()).as_bytes());
}
