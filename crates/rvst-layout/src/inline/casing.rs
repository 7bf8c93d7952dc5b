//! Changes the case of text by the rules of its language.
//!
//! <https://drafts.csswg.org/css-text-3/#text-transform-mapping>

use std::borrow::Cow;

use icu_casemap::options::{LeadingAdjustment, TitlecaseOptions, TrailingCase};
use icu_casemap::{CaseMapper, TitlecaseMapper};
use icu_locale_core::LanguageIdentifier;
use icu_locale_core::subtags::Language;
use rvst_style::ComputedStyle;
use rvst_style::values::TextTransform;

/// The first part of an element's `lang`.
pub(super) fn language_of(style: &ComputedStyle) -> Language {
    let tag = style.font.webkit_locale.value().and_then(|tag| tag.split(['-', '_']).next());
    tag.and_then(|tag| tag.parse().ok()).unwrap_or(Language::UNKNOWN)
}

/// Maps a word at a time, since a letter's case can depend on its neighbours, and hands the result
/// out letter by letter, so that offsets can be mapped.
pub(super) struct Caser<'a> {
    transform: TextTransform,
    language: LanguageIdentifier,
    /// What is left of the word, before and after.
    given: usize,
    cased: Cow<'a, str>,
    taken: usize,
}

impl<'a> Caser<'a> {
    pub fn new(transform: TextTransform, language: Language) -> Self {
        Self { transform, language: language.into(), given: 0, cased: "".into(), taken: 0 }
    }

    /// What shows for `character`, which `rest` begins with.
    pub fn next(&mut self, character: char, rest: &'a str, in_word: bool) -> &str {
        if self.given == 0 {
            self.start(character, rest, in_word);
        }
        self.given -= character.len_utf8();
        let left = &self.cased[self.taken..];
        let is_upper = self.transform == TextTransform::Uppercase;
        let count = if is_upper { character.to_uppercase().len() } else { 1 };
        let end = left.char_indices().nth(count).filter(|_| self.given > 0);
        let part = &left[..end.map_or(left.len(), |(at, _)| at)];
        self.taken += part.len();
        part
    }

    fn start(&mut self, first: char, rest: &'a str, in_word: bool) {
        let ends = |next: char| match self.transform {
            TextTransform::Capitalize => !next.is_alphabetic(),
            _ => next.is_whitespace(),
        };
        let word = &rest[..rest.find(ends).unwrap_or(rest.len()).max(first.len_utf8())];
        let (mapper, language) = (CaseMapper::new(), &self.language);
        (self.given, self.taken) = (word.len(), 0);
        self.cased = match self.transform {
            TextTransform::Uppercase => mapper.uppercase_to_string(word, language),
            TextTransform::Lowercase => mapper.lowercase_to_string(word, language),
            TextTransform::Capitalize if !in_word => {
                let mut options = TitlecaseOptions::default();
                options.trailing_case = Some(TrailingCase::Unchanged);
                options.leading_adjustment = Some(LeadingAdjustment::None);
                TitlecaseMapper::new().titlecase_segment_to_string(word, language, options)
            }
            _ => word.into(),
        };
    }
}
