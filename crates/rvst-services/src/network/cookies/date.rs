//! The loose dates of cookies: <https://www.rfc-editor.org/rfc/rfc6265#section-5.1.1>

use std::ops::RangeInclusive;

const MONTHS: [&str; 12] =
    ["jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"];

/// The number that a word starts with, if it has so many digits.
fn number(word: &str, digits: RangeInclusive<usize>) -> Option<i16> {
    let count = word.bytes().take_while(u8::is_ascii_digit).count();
    word[..count].parse().ok().filter(|_| digits.contains(&count))
}

fn time_of_day(word: &str) -> Option<[i8; 3]> {
    let mut fields = word.splitn(3, ':').map(|field| number(field, 1..=2).map(|it| it as i8));
    Some([fields.next()??, fields.next()??, fields.next()??])
}

/// In seconds since 1970.
pub(super) fn parse(text: &str) -> Option<i64> {
    let (mut time, mut day, mut month, mut year) = (None, None, None, None);
    let is_gap = |it: char| it.is_ascii() && !it.is_ascii_alphanumeric() && it != ':';
    for word in text.to_ascii_lowercase().split(is_gap) {
        if let (None, found @ Some(_)) = (time, time_of_day(word)) {
            time = found;
        } else if let (None, found @ Some(_)) = (day, number(word, 1..=2)) {
            day = found;
        } else if let (None, Some(at)) = (month, MONTHS.iter().position(|it| word.starts_with(it)))
        {
            month = Some(at as i8 + 1);
        } else {
            year = year.or(number(word, 2..=4));
        }
    }
    let year = match year? {
        short @ 0..70 => short + 2000,
        short @ 70..100 => short + 1900,
        ..1601 => return None,
        year => year,
    };
    let [hour, minute, second] = time?;
    let moment =
        jiff::civil::DateTime::new(year, month?, day? as i8, hour, minute, second, 0).ok()?;
    Some(moment.duration_since(jiff::civil::date(1970, 1, 1).at(0, 0, 0, 0)).as_secs())
}
