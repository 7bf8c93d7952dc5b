//! The rules of time zones: the system's, which are kept up to date, or else a copy in the program.

use jiff::Timestamp;
use jiff::tz::TimeZone;
use rvst_protocol::services::locale::ZoneSpan;

/// In seconds. The Gregorian calendar, and so every standing rule, repeats after 400 years.
const CYCLE: i64 = 146_097 * 86_400;
/// Rules are looked up within this many seconds of 1970.
const REACH: i64 = 4 * CYCLE;
/// Beyond any `Date`.
const NEVER: i64 = 9_000_000_000_000;

pub(super) fn system_name() -> Option<String> {
    let zone = TimeZone::system();
    match zone.iana_name() {
        Some(name) => Some(name.to_owned()),
        None if zone.is_unknown() => Some("UTC".to_owned()),
        // `/etc/localtime` may be a copy of the rules, with their name kept elsewhere.
        None if std::env::var_os("TZ").is_none() => iana_time_zone::get_timezone().ok(),
        None => None,
    }
}

pub(super) fn find(name: &str) -> Option<String> {
    let zone = TimeZone::get(name).ok().filter(|zone| !zone.is_unknown())?;
    zone.iana_name().map(str::to_owned)
}

pub(super) fn span(name: Option<&str>, time: f64) -> Result<ZoneSpan, jiff::Error> {
    let zone = name.map_or_else(|| Ok(TimeZone::system()), TimeZone::get)?;
    let second = ((time / 1000.0).floor() as i64).clamp(-REACH, NEVER);
    let shift = (second - REACH).max(0) / CYCLE * CYCLE;
    let (at, after) =
        (Timestamp::from_second(second - shift)?, Timestamp::from_second(second - shift + 1)?);
    let previous = zone.preceding(after).next().map(|change| change.timestamp().as_second());
    let next = zone.following(at).next().map(|change| change.timestamp().as_second());
    let rule = zone.to_offset_info(at);
    // A span with no end began once, and not anew in each cycle.
    let shift = if next.is_some() { shift } else { 0 };
    Ok(ZoneSpan {
        start: previous.map_or(-NEVER, |second| second + shift) * 1000,
        end: next.map_or(NEVER, |second| second + shift) * 1000,
        offset: i64::from(rule.offset().seconds()) * 1000,
        is_daylight: rule.dst().is_dst(),
    })
}
