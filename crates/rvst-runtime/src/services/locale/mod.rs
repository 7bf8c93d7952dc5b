//! What `Intl` and `Date` need of the system and of ICU4X, on script engines that have no ICU.

mod calendars;
mod collation;
mod zones;

use rvst_engine::services::{Answer, json};
use serde::Deserialize;

pub(super) use self::collation::Collators;

#[derive(Deserialize)]
#[serde(rename_all = "camelCase", rename_all_fields = "camelCase")]
pub(super) enum Request {
    /// Answers the user's locale for formatting, if there is one.
    Default,
    /// Answers the name of the system's time zone, if it has one.
    TimeZone,
    /// Answers a zone's name as the rules spell it, if there are any.
    FindZone { name: String },
    /// Answers the stretch of one offset around a time, in a zone or else in the system's.
    Span { zone: Option<String>, time: f64 },
    /// Answers the date that lies so many days after 1 January 1970.
    DateIn { calendar: calendars::Calendar, days: i64 },
    /// Answers what the locale chooses for the options that were left open.
    Collator(collation::Options),
    /// Answers a string that sorts by its code units as the text does by the options.
    SortKey { text: String, options: collation::Options },
}

pub(super) fn serve(collators: &mut Collators, request: Request) -> Answer {
    match request {
        Request::Default => json(default_locale()),
        Request::TimeZone => json(zones::system_name()),
        Request::FindZone { name } => json(zones::find(&name)),
        Request::Span { zone, time } => {
            json(zones::span(zone.as_deref(), time).map_err(|error| error.to_string())?)
        }
        Request::DateIn { calendar, days } => json(calendar.date(days)),
        Request::Collator(options) => {
            json(collators.customs(options).map_err(|error| error.to_string())?)
        }
        Request::SortKey { text, options } => {
            json(collators.sort_key(&text, options).map_err(|error| error.to_string())?)
        }
    }
}

/// Chooses as Node does, which passes over `LANGUAGE`: that is for translations alone.
fn default_locale() -> Option<String> {
    if !cfg!(unix) {
        return sys_locale::get_locale();
    }
    let variable = |name| std::env::var(name).ok().filter(|value| !value.is_empty());
    match ["LC_ALL", "LC_MESSAGES", "LANG"].into_iter().find_map(variable) {
        Some(name) => {
            Some(name.split(['.', '@']).next()?.replace('_', "-")).filter(|it| it != "POSIX")
        }
        None => cfg!(target_os = "macos").then(sys_locale::get_locale)?,
    }
}
