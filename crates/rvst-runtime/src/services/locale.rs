//! The time zone and the order of text, for script engines that have no `Intl`.

use std::collections::HashMap;
use std::fmt::Write as _;

use icu_collator::options::{AlternateHandling, CaseLevel, CollatorOptions, Strength};
use icu_collator::preferences::{CollationCaseFirst, CollationNumericOrdering};
use icu_collator::{Collator, CollatorBorrowed, CollatorPreferences};
use icu_locale_core::Locale;
use rvst_engine::services::{Answer, json};
use serde::Deserialize;

const MAX_COLLATORS: usize = 32;

pub(super) type Collators = HashMap<Options, CollatorBorrowed<'static>>;

/// Those of `Intl.Collator`.
#[derive(Clone, PartialEq, Eq, Hash, Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct Options {
    locale: String,
    sensitivity: String,
    numeric: bool,
    case_first: String,
    ignore_punctuation: bool,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) enum Request {
    TimeZone,
    /// Answers a string that sorts by its code units as the text does by the options.
    SortKey {
        text: String,
        options: Options,
    },
}

pub(super) fn serve(collators: &mut Collators, request: Request) -> Answer {
    let Request::SortKey { text, options } = request else {
        let chosen = std::env::var("TZ").ok().map(|zone| zone.trim_start_matches(':').to_owned());
        return json(
            chosen
                .or_else(|| iana_time_zone::get_timezone().ok())
                .unwrap_or_else(|| "UTC".to_owned()),
        );
    };
    if !collators.contains_key(&options) {
        if collators.len() == MAX_COLLATORS {
            collators.clear();
        }
        collators.insert(options.clone(), collator(&options)?);
    }
    let (mut key, mut digits) = (Vec::new(), String::new());
    let Ok(()) = collators[&options].write_sort_key_to(&text, &mut key);
    key.iter().for_each(|byte| _ = write!(digits, "{byte:02x}"));
    json(digits)
}

fn collator(options: &Options) -> Result<CollatorBorrowed<'static>, String> {
    let locale: Locale =
        options.locale.parse().map_err(|_| format!("{} is not a locale", options.locale))?;
    let (mut preferences, mut settings) =
        (CollatorPreferences::from(locale), CollatorOptions::default());
    preferences.numeric_ordering = options.numeric.then_some(CollationNumericOrdering::True);
    preferences.case_first = (options.case_first == "upper").then_some(CollationCaseFirst::Upper);
    settings.alternate_handling = options.ignore_punctuation.then_some(AlternateHandling::Shifted);
    settings.case_level = (options.sensitivity == "case").then_some(CaseLevel::On);
    settings.strength = Some(match options.sensitivity.as_str() {
        "base" | "case" => Strength::Primary,
        "accent" => Strength::Secondary,
        _ => Strength::Tertiary,
    });
    Collator::try_new(preferences, settings).map_err(|error| error.to_string())
}
