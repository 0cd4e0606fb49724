//! The first 67 columns of a record, which every HITRAN format since 1986 shares.

use std::ops::Range;

use super::number::Decimal;
use crate::hitran::Line;
use crate::hitran::line::VALUES;
use crate::{Error, ErrorKind, Result};

const LENGTH: usize = 67;

#[derive(Clone, Copy)]
pub struct Field {
    name: &'static str,
    start: usize,
    end: usize,
}

const fn field(name: &'static str, columns: Range<usize>) -> Field {
    Field { name, start: columns.start, end: columns.end }
}

const MOLECULE: Field = field("molecule", 0..2);
const ISOTOPOLOGUE: Field = field("isotopologue", 2..3);
const EINSTEIN_A: Field = field("Einstein A", 25..35);
/// In the order of [`VALUES`].
const NUMBERS: [Field; 7] = [
    field("wavenumber", 3..15),
    field("strength", 15..25),
    field("air width", 35..40),
    field("self width", 40..45),
    field("lower-state energy", 45..55),
    field("temperature exponent", 55..59),
    field("pressure shift", 59..67),
];
const SELF_WIDTH: usize = 3;

/// Why a line of text is not a record.
#[derive(Clone, Copy)]
pub enum Fault {
    Short,
    Unreadable(&'static Field),
    /// An index into [`NUMBERS`].
    OutOfRange(usize),
}

impl Fault {
    pub fn describe(self, text: &[u8]) -> String {
        let (field, expected) = match self {
            Self::Short => {
                let (length, found) = (text.len(), quoted(text));
                return format!("the record is cut short: columns {}-{LENGTH} are missing after {found}", length + 1);
            }
            Self::Unreadable(field) if field.end == MOLECULE.end => (field, "a number from 1 to 99".into()),
            Self::Unreadable(field) if field.end == ISOTOPOLOGUE.end => (field, "a digit or a capital letter".into()),
            Self::Unreadable(field) => {
                (field, format!("a number with a decimal point that ends in column {}", field.end))
            }
            Self::OutOfRange(index) => (&NUMBERS[index], format!("a number {}", VALUES[index].1)),
        };
        let Field { name, start, end } = *field;
        format!("columns {}-{end} ({name}) hold {}; expected {expected}", start + 1, quoted(&text[start..end]))
    }
}

/// The start of `text`, safe to print.
pub fn quoted(text: &[u8]) -> String {
    format!("\"{}\"{}", text[..text.len().min(LENGTH)].escape_ascii(), if text.len() > LENGTH { "..." } else { "" })
}

#[inline(always)]
pub fn molecule(text: &[u8]) -> Option<i32> {
    match *text {
        [b' ', units @ b'1'..=b'9', ..] => Some(i32::from(units - b'0')),
        [tens @ b'0'..=b'9', units @ b'0'..=b'9', ..] => {
            Some(i32::from(10 * (tens - b'0') + (units - b'0'))).filter(|&number| number > 0)
        }
        _ => None,
    }
}

#[inline(always)]
fn isotopologue(code: u8) -> Option<i32> {
    match code {
        b'1'..=b'9' => Some(i32::from(code - b'0')),
        b'0' => Some(10),
        b'A'..=b'Z' => Some(i32::from(code - b'A') + 11),
        _ => None,
    }
}

#[inline(always)]
fn number(text: &[u8; LENGTH], index: usize) -> std::result::Result<f64, Fault> {
    let field = &NUMBERS[index];
    let text = &text[field.start..field.end];
    match Decimal::parse(text).map(Decimal::value) {
        Some(value) if VALUES[index].1.holds(value) => Ok(value),
        Some(_) => Err(Fault::OutOfRange(index)),
        None if index == SELF_WIDTH && text == b"     " => Ok(0.0),
        None => Err(Fault::Unreadable(field)),
    }
}

#[inline]
pub fn parse(text: &[u8]) -> std::result::Result<Line, Fault> {
    parse_strictly(text).or_else(|fault| justified(text).and_then(|mended| parse_strictly(&mended).ok()).ok_or(fault))
}

/// The record with its left-justified numbers moved to their fields' ends. A lost character would move
/// every later column, so the last field must end where it should, or else the record itself must.
#[cold]
fn justified(text: &[u8]) -> Option<[u8; LENGTH]> {
    let mut mended = *text.first_chunk::<LENGTH>()?;
    let is_whole = [LENGTH, 100, 160].contains(&text.len());
    for field in NUMBERS.iter().chain([&EINSTEIN_A]).filter(|field| field.end < LENGTH || is_whole) {
        let number = &mut mended[field.start..field.end];
        if Decimal::parse_left_justified(number).is_some() {
            number.rotate_right(number.len() - number.trim_ascii_end().len());
        }
    }
    Some(mended)
}

#[inline]
fn parse_strictly(text: &[u8]) -> std::result::Result<Line, Fault> {
    let text: &[u8; LENGTH] = text.first_chunk().ok_or(Fault::Short)?;
    let molecule = molecule(text).ok_or(Fault::Unreadable(&MOLECULE))?;
    let isotopologue = isotopologue(text[ISOTOPOLOGUE.start]).ok_or(Fault::Unreadable(&ISOTOPOLOGUE))?;
    let (wavenumber, strength) = (number(text, 0)?, number(text, 1)?);
    // Its value is not needed, but damage here would mean damage nearby.
    let einstein_a = &text[EINSTEIN_A.start..EINSTEIN_A.end];
    if Decimal::parse(einstein_a).is_none() && einstein_a != b"          " {
        return Err(Fault::Unreadable(&EINSTEIN_A));
    }
    let values = [
        wavenumber,
        strength,
        number(text, 2)?,
        number(text, 3)?,
        number(text, 4)?,
        number(text, 5)?,
        number(text, 6)?,
    ];
    Ok(Line::from_values(molecule, isotopologue, values))
}

/// Where a record starts in `text`, at or after `from`; its molecule may be overwritten.
pub fn find(text: &[u8], from: usize) -> Option<usize> {
    let numbers_parse = |text: &[u8; LENGTH]| (0..NUMBERS.len()).all(|index| number(text, index).is_ok());
    // Only the places of the wavenumber's point are tried: column 9, or a little before it.
    let points = memchr::memchr_iter(b'.', text.get(from..)?);
    let mut starts =
        points.flat_map(|point| (5..=8).filter_map(move |before| point.checked_sub(before))).map(|start| from + start);
    starts.find(|&start| text[start..].first_chunk().is_some_and(numbers_parse))
}

/// A lost line end must not pass a whole record off as extra columns.
#[inline]
pub fn check_alone(text: &[u8]) -> Result<()> {
    match (text.len() != 160).then(|| find(text, LENGTH - 2)).flatten() {
        None => Ok(()),
        Some(start) => Err(Error::new(
            ErrorKind::Format,
            format_args!(
                "columns {}-{} hold a second record, {}; a line end is missing",
                start + 1,
                start + LENGTH,
                quoted(&text[start..])
            ),
        )),
    }
}

/// Whether text that does not parse was meant as a record, and so is never taken for a title.
pub fn resembles(text: &[u8]) -> bool {
    let count = |is_wanted: fn(&u8) -> bool| text.iter().take(2 * LENGTH).filter(|byte| is_wanted(byte)).count();
    let digits = count(u8::is_ascii_digit);
    let mostly_numbers = digits >= 16 && digits > count(u8::is_ascii_alphabetic) && count(|&byte| byte == b'.') >= 2;
    let wavenumber = text.get(3..text.len().min(15)).unwrap_or_default();
    let starts_alike = molecule(text).is_some()
        && text.get(2).copied().and_then(isotopologue).is_some()
        && wavenumber.iter().all(|byte| b" .0123456789".contains(byte))
        && wavenumber.iter().any(|byte| b" .".contains(byte));
    mostly_numbers || starts_alike || find(text, 0).is_some()
}
