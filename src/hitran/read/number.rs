//! Numbers as Fortran's F, E and D formats write them.

/// A field's number: ±digits·10^exponent.
#[derive(Clone, Copy)]
pub struct Decimal {
    negative: bool,
    digits: u64,
    exponent: i32,
}

/// The powers of ten that a double holds exactly.
const POWERS: [f64; 23] = {
    let mut powers = [1.0; 23];
    let mut k = 1;
    while k < powers.len() {
        powers[k] = 10.0 * powers[k - 1];
        k += 1;
    }
    powers
};

/// Appends the leading digits of `text` to `value`, and returns how many there were.
#[inline(always)]
fn take_digits(text: &mut &[u8], value: &mut u64) -> usize {
    let before = text.len();
    while let [digit @ b'0'..=b'9', rest @ ..] = *text {
        (*value, *text) = (10 * *value + u64::from(digit - b'0'), rest);
    }
    before - text.len()
}

#[inline(always)]
fn take_one(text: &mut &[u8], is_wanted: impl Fn(u8) -> bool) -> Option<u8> {
    let (&first, rest) = text.split_first().filter(|&(&first, _)| is_wanted(first))?;
    *text = rest;
    Some(first)
}

impl Decimal {
    /// Reads a field of at most 15 bytes. The number must end at the field's end and, unless it is
    /// zero, have a point: a record whose columns have slipped fails one of the two.
    #[inline(always)]
    pub fn parse(mut text: &[u8]) -> Option<Self> {
        let is_sign = |byte| matches!(byte, b'+' | b'-');
        while take_one(&mut text, |byte| byte == b' ').is_some() {}
        let negative = take_one(&mut text, is_sign) == Some(b'-');
        let mut digits = 0;
        let whole = take_digits(&mut text, &mut digits);
        let has_point = take_one(&mut text, |byte| byte == b'.').is_some();
        let decimals = take_digits(&mut text, &mut digits);
        if whole + decimals == 0 || !(has_point || digits == 0) {
            return None;
        }
        let mut exponent = -(decimals as i32);
        if !text.is_empty() {
            let has_letter = take_one(&mut text, |byte| matches!(byte, b'E' | b'e' | b'D' | b'd')).is_some();
            let sign = take_one(&mut text, is_sign);
            let mut power = 0;
            let length = take_digits(&mut text, &mut power);
            // Fortran drops the letter only to make room for a third digit.
            if !text.is_empty() || !(if has_letter { (1..=3).contains(&length) } else { length == 3 }) {
                return None;
            }
            exponent += if sign == Some(b'-') { -(power as i32) } else { power as i32 };
        }
        Some(Self { negative, digits, exponent })
    }

    /// Reads a field whose number is followed by blanks. An exponent that has lost a digit to a blank is refused.
    pub fn parse_left_justified(text: &[u8]) -> Option<Self> {
        let text = &text[..text.iter().rposition(|&byte| byte != b' ')? + 1];
        let exponent = text.iter().position(u8::is_ascii_alphabetic).map(|letter| &text[letter..]);
        Self::parse(text)
            .filter(|_| exponent.is_none_or(|text| text.iter().filter(|byte| byte.is_ascii_digit()).count() >= 2))
    }

    /// The nearest double, so that a strength equal to a caller's floor compares equal.
    #[inline(always)]
    pub fn value(self) -> f64 {
        let magnitude = match POWERS.get(self.exponent.unsigned_abs() as usize) {
            Some(power) if self.exponent <= 0 => self.digits as f64 / power,
            Some(power) => self.digits as f64 * power,
            None => self.by_standard_parser(),
        };
        if self.negative { -magnitude } else { magnitude }
    }

    fn by_standard_parser(self) -> f64 {
        let (mut text, mut start) = ([0; 24], 24);
        let exponent_mark: &[u8] = if self.exponent < 0 { b"e-" } else { b"e" };
        for (mut number, mark) in [(u64::from(self.exponent.unsigned_abs()), exponent_mark), (self.digits, b"0")] {
            while number > 0 {
                start -= 1;
                (text[start], number) = (b'0' + (number % 10) as u8, number / 10);
            }
            start -= mark.len();
            text[start..][..mark.len()].copy_from_slice(mark);
        }
        str::from_utf8(&text[start..]).ok().and_then(|text| text.parse().ok()).unwrap_or(f64::NAN)
    }
}

/// A finite number in free format, with an exponent in E or D.
pub fn free(text: &[u8]) -> Option<f64> {
    let text = str::from_utf8(text).ok()?.trim_ascii();
    let fortran = || (text.len() <= 15).then(|| Decimal::parse(text.as_bytes()).map(Decimal::value)).flatten();
    text.parse().ok().or_else(fortran).filter(|value: &f64| value.is_finite())
}
