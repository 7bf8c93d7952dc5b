//! The order of text.

use std::collections::HashMap;
use std::collections::hash_map::Entry;
use std::fmt::Write as _;

use icu_collator::options::{AlternateHandling, CaseLevel, CollatorOptions, Strength};
use icu_collator::preferences::{CollationCaseFirst, CollationNumericOrdering};
use icu_collator::{Collator, CollatorBorrowed, CollatorPreferences};
use icu_locale_core::Locale;
use rvst_protocol::services::locale::{CollatorDefaults, CollatorOptions as Options};

const MAX_COLLATORS: usize = 32;
const CASES: [(&str, CollationCaseFirst); 3] = [
    ("upper", CollationCaseFirst::Upper),
    ("lower", CollationCaseFirst::Lower),
    ("false", CollationCaseFirst::False),
];

#[derive(Debug, thiserror::Error)]
#[error("there is no order for the locale {0}")]
pub(super) struct UnknownLocale(String);

#[derive(Default)]
pub(super) struct Collators(HashMap<Options, CollatorBorrowed<'static>>);

impl Collators {
    pub(super) fn defaults(&mut self, options: Options) -> Result<CollatorDefaults, UnknownLocale> {
        let resolved = self.get(options)?.resolved_options();
        let case = CASES.iter().find(|each| each.1 == resolved.case_first);
        Ok(CollatorDefaults {
            case_first: case.map_or("false", |each| each.0),
            ignore_punctuation: resolved.alternate_handling == AlternateHandling::Shifted,
        })
    }

    pub(super) fn sort_key(
        &mut self,
        text: &str,
        options: Options,
    ) -> Result<String, UnknownLocale> {
        let (mut key, mut digits) = (Vec::new(), String::new());
        let Ok(()) = self.get(options)?.write_sort_key_to(text, &mut key);
        key.iter().for_each(|byte| _ = write!(digits, "{byte:02x}"));
        Ok(digits)
    }

    fn get(&mut self, options: Options) -> Result<&CollatorBorrowed<'static>, UnknownLocale> {
        if self.0.len() > MAX_COLLATORS {
            self.0.clear();
        }
        Ok(match self.0.entry(options) {
            Entry::Occupied(entry) => entry.into_mut(),
            Entry::Vacant(entry) => {
                let made = collator(entry.key());
                let made = made.ok_or_else(|| UnknownLocale(entry.key().locale.clone()))?;
                entry.insert(made)
            }
        })
    }
}

fn collator(options: &Options) -> Option<CollatorBorrowed<'static>> {
    let mut preferences = CollatorPreferences::from(options.locale.parse::<Locale>().ok()?);
    let mut settings = CollatorOptions::default();
    preferences.numeric_ordering = options.numeric.then_some(CollationNumericOrdering::True);
    preferences.case_first =
        CASES.iter().find(|each| Some(each.0) == options.case_first.as_deref()).map(|each| each.1);
    settings.alternate_handling = options.ignore_punctuation.map(|ignores| match ignores {
        true => AlternateHandling::Shifted,
        false => AlternateHandling::NonIgnorable,
    });
    settings.case_level = (options.sensitivity == "case").then_some(CaseLevel::On);
    settings.strength = Some(match options.sensitivity.as_str() {
        "base" | "case" => Strength::Primary,
        "accent" => Strength::Secondary,
        _ => Strength::Tertiary,
    });
    Collator::try_new(preferences, settings).ok()
}
