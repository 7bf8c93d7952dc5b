//! Turns the data of a text node into the text that is shown, and maps offsets between the two.
//!
//! <https://drafts.csswg.org/css-text-3/#white-space-phase-1>

use std::ops::ControlFlow;

use icu_locale_core::subtags::Language;
use rvst_style::ComputedStyle;
use rvst_style::values::{TextSecurity, TextTransform, WhiteSpaceCollapse};

use super::casing::{Caser, language_of};

/// All that decides how one text is processed, so that it can be done again to map an offset.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct TextMode {
    collapse: WhiteSpaceCollapse,
    transform: TextTransform,
    language: Language,
    security: TextSecurity,
    /// Whether a collapsible space at its start is dropped.
    after_space: bool,
    /// Whether a letter at its start continues a word.
    in_word: bool,
    /// Whether data and text are the same ASCII string, offset for offset.
    pub one_to_one: bool,
    /// How many bytes at its start `::first-letter` shows in its place.
    pub skipped: u32,
}

pub(crate) fn is_space(byte: u8) -> bool {
    matches!(byte, b' ' | b'\t' | b'\n' | b'\r')
}

/// Whether runs of spaces become one, and vanish at the ends of a line.
pub(crate) fn collapses_spaces(style: &ComputedStyle) -> bool {
    use WhiteSpaceCollapse::{Collapse, PreserveBreaks};
    matches!(style.text.white_space_collapse, Collapse | PreserveBreaks)
}

impl TextMode {
    pub fn new(style: &ComputedStyle, after_space: bool, in_word: bool) -> Self {
        Self {
            collapse: style.text.white_space_collapse,
            transform: style.text.text_transform,
            language: match style.text.text_transform {
                TextTransform::None => Language::UNKNOWN,
                _ => language_of(style),
            },
            security: style.text.webkit_text_security,
            after_space,
            in_word,
            one_to_one: false,
            skipped: 0,
        }
    }

    /// Whether processing would leave the data as it is.
    pub fn keeps(&self, data: &str) -> bool {
        if self.transform != TextTransform::None
            || self.skipped > 0
            || self.security != TextSecurity::None
        {
            return false;
        }
        if matches!(self.collapse, WhiteSpaceCollapse::Preserve | WhiteSpaceCollapse::BreakSpaces) {
            return true;
        }
        let mut after_space = self.after_space;
        data.bytes().all(|byte| {
            let kept = !is_space(byte) || (byte == b' ' && !after_space);
            after_space = byte == b' ';
            kept
        })
    }

    /// Calls `show` with each character of the text and the UTF-16 offset that it stems from.
    pub fn process(
        &self,
        data: &str,
        mut show: impl FnMut(char, u32) -> ControlFlow<()>,
    ) -> ControlFlow<()> {
        use WhiteSpaceCollapse::{Collapse, PreserveBreaks};
        let (mut after_space, mut in_word) = (self.after_space, self.in_word);
        let mut offset = 0;
        let mut caser = Caser::new(self.transform, self.language);
        for (start, character) in data.char_indices() {
            let at = offset;
            offset += character.len_utf16() as u32;
            if start < self.skipped as usize {
                continue;
            }
            let blank = u8::try_from(character).is_ok_and(is_space);
            match (self.security, self.collapse) {
                (TextSecurity::Disc, _) => show('\u{2022}', at)?,
                (TextSecurity::Circle, _) => show('\u{25E6}', at)?,
                (TextSecurity::Square, _) => show('\u{25A0}', at)?,
                (_, PreserveBreaks) if character == '\n' => show('\n', at)?,
                (_, Collapse | PreserveBreaks) if blank && after_space => {}
                (_, Collapse | PreserveBreaks) if blank => show(' ', at)?,
                _ if self.transform == TextTransform::None => show(character, at)?,
                _ => {
                    let cased = caser.next(character, &data[start..], in_word);
                    cased.chars().try_for_each(|each| show(each, at))?;
                }
            }
            after_space = blank;
            in_word = continues_word(character, in_word);
        }
        ControlFlow::Continue(())
    }

    /// The byte offset in the text that a UTF-16 offset in the data comes to.
    pub fn to_text(self, data: &str, offset: u32) -> u32 {
        if self.one_to_one {
            return offset.min(data.len() as u32);
        }
        let mut bytes = 0;
        let _ = self.process(data, |character, at| {
            if at >= offset {
                return ControlFlow::Break(());
            }
            bytes += character.len_utf8() as u32;
            ControlFlow::Continue(())
        });
        bytes
    }

    /// The UTF-16 offset in the data that a byte offset in the text stems from.
    pub fn to_data(self, data: &str, offset: u32) -> u32 {
        if self.one_to_one {
            return offset.min(data.len() as u32);
        }
        let (mut bytes, mut last) = (0, None);
        let found = self.process(data, |character, at| {
            last = Some(at);
            if bytes >= offset {
                return ControlFlow::Break(());
            }
            bytes += character.len_utf8() as u32;
            ControlFlow::Continue(())
        });
        match last {
            Some(at) if found.is_break() => at,
            // Just after the last character shown, which may be a surrogate pair.
            Some(at) => {
                let is_pair =
                    data.encode_utf16().nth(at as usize).is_some_and(|unit| unit >> 10 == 0x36);
                at + 1 + u32::from(is_pair)
            }
            None => 0,
        }
    }
}

/// Whether a letter after this character is inside a word.
pub(crate) fn continues_word(character: char, in_word: bool) -> bool {
    character.is_alphanumeric()
        || character == '_'
        || (in_word && matches!(character, '\'' | '\u{2019}' | '\u{B7}'))
}
