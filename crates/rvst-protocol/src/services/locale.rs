//! What `Intl` and `Date` need, on script engines that have no ICU.

use serde::{Deserialize, Serialize};

use crate::service::service;

service! {
    /// Answers from the system, from the rules of time zones and from ICU4X.
    Locale {
        /// The user's locale for formatting, if there is one.
        json user_locale() -> Option<String>;
        /// The name of the system's time zone, if it has one.
        json time_zone() -> Option<String>;
        /// A zone's name as the rules spell it, if there are any.
        json find_zone(name: String) -> Option<String>;
        /// The stretch of one offset around a time, in a zone or else in the system's.
        json span(zone: Option<String>, time: f64) -> ZoneSpan;
        /// The date that lies so many days after 1 January 1970.
        json date_in(calendar: Calendar, days: i64) -> CalendarDate;
        /// What the locale chooses for the options that were left open.
        json collator(options: CollatorOptions) -> CollatorDefaults;
        /// A string that sorts by its code units as the text does by the options.
        json sort_key(text: String, options: CollatorOptions) -> String;
    }
}

/// A stretch of time with one offset. All are in milliseconds, and the end is the next one's start.
#[derive(Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
#[allow(missing_docs, reason = "the fields name themselves")]
pub struct ZoneSpan {
    pub start: i64,
    pub end: i64,
    pub offset: i64,
    pub is_daylight: bool,
}

/// The calendars other than the Gregorian.
#[derive(Clone, Copy, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[serde(rename_all = "kebab-case")]
#[allow(missing_docs, reason = "the variants name themselves")]
pub enum Calendar {
    Buddhist,
    Hebrew,
    Islamic,
    IslamicCivil,
    IslamicTbla,
    IslamicUmalqura,
    Japanese,
    Persian,
}

/// A date, with its era as CLDR numbers them.
#[derive(Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
#[allow(missing_docs, reason = "the fields name themselves")]
pub struct CalendarDate {
    pub era: usize,
    pub year: i32,
    pub month: u8,
    /// What CLDR lists the month's name under, if not its number.
    pub month_key: Option<String>,
    pub day: u8,
}

/// Those of `Intl.Collator`.
#[derive(Clone, PartialEq, Eq, Hash, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
#[cfg_attr(feature = "typescript", ts(optional_fields))]
#[allow(missing_docs, reason = "the fields name themselves")]
pub struct CollatorOptions {
    pub locale: String,
    pub sensitivity: String,
    pub numeric: bool,
    pub case_first: Option<String>,
    pub ignore_punctuation: Option<bool>,
}

/// The two options that a locale may choose.
#[derive(Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
#[allow(missing_docs, reason = "the fields name themselves")]
pub struct CollatorDefaults {
    pub case_first: &'static str,
    pub ignore_punctuation: bool,
}
