//! HAPI's `.header`, which names the columns that follow each 160-character record.

use std::io::Read;
use std::path::Path;

use serde_json::Value;

use super::decode::{self, Content};
use super::{foreign, number, record, split};
use crate::hitran::columns::Column;
use crate::{Error, ErrorKind, Result};

const RECORD_LENGTH: usize = 160;
/// The columns that every record must start with.
const STANDARD: [&str; 10] =
    ["molec_id", "local_iso_id", "nu", "sw", "a", "gamma_air", "gamma_self", "elower", "n_air", "delta_air"];
/// How many columns the 160 characters hold.
const STANDARD_COUNT: usize = 19;

pub struct Header {
    separator: u8,
    /// `None` for an extra column that is not used.
    columns: Vec<Option<Column>>,
    pub unused: Vec<String>,
}

fn damaged(cause: impl std::fmt::Display) -> Error {
    Error::new(ErrorKind::Format, cause)
}

impl Header {
    /// The header of `name.data`, `name.par` or a compressed one of those, if there is one.
    pub fn beside(data: &Path) -> Result<Option<Self>> {
        let has_end = |path: &Path, ends: [&str; 2]| {
            path.extension().is_some_and(|end| ends.iter().any(|known| end.eq_ignore_ascii_case(known)))
        };
        let plain = if has_end(data, ["gz", "bz2"]) { data.with_extension("") } else { data.to_owned() };
        let path = plain.with_extension("header");
        if !(has_end(&plain, ["data", "par"]) && path.is_file()) {
            return Ok(None);
        }
        decode::open(&path).and_then(Self::read).map(Some).map_err(|error| error.within(path.display()))
    }

    pub fn read(reader: impl Read) -> Result<Self> {
        let (Content::Text(stream) | Content::Other(_, stream)) = decode::unpack(reader)?;
        let bytes = decode::read_whole(stream)?;
        let text = String::from_utf8_lossy(split::without_marks(&bytes));
        let json: Value = serde_json::from_str(&text)
            .map_err(|cause| damaged(format_args!("the header is not valid JSON: {cause}")))?;
        let refuse = |key: &str, expected: &str| {
            let line = text.lines().position(|line| line.contains(&format!("\"{key}\""))).map_or(1, |index| index + 1);
            damaged(format_args!("line {line}: the header's \"{key}\" must be {expected}"))
        };
        let names = |key: &str| -> Result<Vec<String>> {
            let listed = match json.get(key) {
                None if json.is_object() => return Ok(Vec::new()),
                value => value.and_then(Value::as_array),
            };
            let names =
                listed.and_then(|names| names.iter().map(|name| name.as_str().map(str::to_lowercase)).collect());
            names.ok_or_else(|| refuse(key, "a list of column names"))
        };
        let (order, extra) = (names("order")?, names("extra")?);
        if !order.is_empty() && !order.iter().take(STANDARD.len()).eq(STANDARD) {
            return Err(damaged(foreign::verdict(foreign::SELECTED_COLUMNS)));
        }
        let separator = match json.get("extra_separator").map(|value| value.as_str().map(str::as_bytes)) {
            None => b',',
            Some(Some(&[separator])) => separator,
            Some(_) => return Err(refuse("extra_separator", "one character")),
        };
        let columns: Vec<_> = extra.iter().map(|name| Column::named(name)).collect();
        let unused = extra.into_iter().zip(&columns).filter(|(_, used)| used.is_none()).map(|(name, _)| name);
        Ok(Self { separator, unused: order.into_iter().skip(STANDARD_COUNT).chain(unused).collect(), columns })
    }

    /// The values in a record's extra columns; `#` is a missing one. A damaged value is an error if a plan's defaults
    /// would use it. Else it is missing too, and counts among the `unreadable`.
    pub fn extras(&self, text: &[u8], unreadable: &mut usize) -> Result<Vec<(Column, f64)>> {
        let (mut values, is_used) = (Vec::new(), self.columns.iter().flatten().any(|column| column.is_usual()));
        let mut fields = text.get(RECORD_LENGTH..).unwrap_or_default().split(|&byte| byte == self.separator).skip(1);
        for (index, column) in self.columns.iter().enumerate() {
            let field = match fields.next() {
                None if is_used => {
                    let named = self.columns.len();
                    return Err(damaged(format_args!(
                        "the record has {index} extra columns, and its header names {named}"
                    )));
                }
                field => field.unwrap_or(b"?"),
            };
            let Some(column) = column.filter(|_| !matches!(field.trim_ascii(), b"#" | b"" | b"nan" | b"--")) else {
                continue;
            };
            let largest = column.largest();
            match number::free(field).filter(|value| value.abs() <= largest) {
                Some(value) => values.push((column, value)),
                None if column.is_usual() => {
                    let field = record::quoted(field);
                    return Err(damaged(format_args!(
                        "the column {column} holds {field}; expected # or a number within {largest:e}"
                    )));
                }
                None => *unreadable += 1,
            }
        }
        Ok(values)
    }
}
