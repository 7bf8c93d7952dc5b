//! Unicode analysis of a paragraph: where lines may break, and which way its parts run.

use std::ops::Range;

use fontique::Script;
use parley_engine::break_overrides::CHROMIUM_LINE_BREAK_OVERRIDE;
use parley_engine::{
    Analysis, AnalysisDataSources, AnalysisOptions, Analyzer, BaseDirection, LineBreakConfig,
};
use rustc_hash::FxHashMap;

use crate::unspaced::{is_inside_run, word_joins};

/// A language tag.
pub use parlance::Language;

/// `word-break`.
pub use parlance::WordBreak;

/// `line-break`.
pub use parlance::LineBreak as Strictness;

/// How a stretch of text may be broken.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct BreakRules {
    /// `word-break`.
    pub word_break: WordBreak,
    /// `line-break`.
    pub strictness: Strictness,
    /// Chinese and Japanese have rules of their own.
    pub language: Option<Language>,
    /// Whether a line may break after every space, as with `white-space: break-spaces`.
    pub break_spaces: bool,
}

impl Default for BreakRules {
    fn default() -> Self {
        Self {
            word_break: WordBreak::Normal,
            strictness: Strictness::Normal,
            language: None,
            break_spaces: false,
        }
    }
}

/// One grapheme.
pub(crate) struct Cluster {
    pub range: Range<usize>,
    /// Common for whatever belongs to no one script.
    pub script: Script,
    /// Whether it is drawn as an emoji by default.
    pub emoji: bool,
}

/// Holds the buffers that analysis reuses.
#[derive(Default)]
pub struct Segmenter {
    analyzer: Analyzer,
    analysis: Analysis,
    /// Whether a line may break between two ASCII characters, learnt as pairs come up.
    ascii_pairs: FxHashMap<[u8; 2], bool>,
}

impl Segmenter {
    /// Appends the offsets before which a line may wrap. Forced breaks are not among them.
    pub fn break_opportunities(
        &mut self,
        text: &str,
        range: Range<usize>,
        rules: BreakRules,
        found: &mut Vec<u32>,
    ) {
        // A break at the start of the range depends on what comes just before it.
        let context = text[..range.start].char_indices().rev().take(2).last();
        let start = context.map_or(range.start, |(at, _)| at);
        let part = &text[start..range.end];
        let mut add = |at: usize| {
            if start + at >= range.start {
                found.push((start + at) as u32);
            }
        };
        let splits_words =
            rules.word_break == WordBreak::BreakAll || rules.strictness == Strictness::Anywhere;
        if part.is_ascii() && !splits_words {
            let bytes = part.as_bytes();
            (1..bytes.len()).filter(|&at| self.breaks_ascii(bytes, at, rules)).for_each(add);
            return;
        }
        let config = LineBreakConfig {
            word_break: rules.word_break,
            line_break: rules.strictness,
            language: rules.language,
        };
        let whole = 0..part.len();
        let options = AnalysisOptions {
            base_direction: BaseDirection::Ltr,
            line_break: &[(whole.clone(), config)],
            break_spaces: if rules.break_spaces { std::slice::from_ref(&whole) } else { &[] },
            line_break_override: (!splits_words && !rules.break_spaces)
                .then_some(CHROMIUM_LINE_BREAK_OVERRIDE),
        };
        self.analyzer.analyze(part, &options, &mut self.analysis);
        let joins = word_joins(part);
        for ((at, _), info) in part.char_indices().zip(self.analysis.char_info()) {
            if info.is_soft_wrap_opportunity() || joins.binary_search(&at).is_ok() {
                add(at);
            }
        }
    }

    /// Whether the paragraph runs right to left, and its stretches of one embedding level.
    /// With no direction given, the first strong character decides.
    pub fn bidi_runs(&mut self, text: &str, rtl: Option<bool>) -> (bool, Vec<(Range<usize>, u8)>) {
        let base_direction = match rtl {
            Some(true) => BaseDirection::Rtl,
            Some(false) => BaseDirection::Ltr,
            None => BaseDirection::Auto,
        };
        let options = AnalysisOptions { base_direction, ..AnalysisOptions::default() };
        self.analyzer.analyze(text, &options, &mut self.analysis);
        let base = self.analysis.paragraph_level();
        let mut runs: Vec<(Range<usize>, u8)> = Vec::new();
        for (index, (at, character)) in text.char_indices().enumerate() {
            let level = self.analysis.bidi_levels().get(index).unwrap_or(&base).to_u8();
            let end = at + character.len_utf8();
            match runs.last_mut() {
                Some((range, last)) if *last == level => range.end = end,
                _ => runs.push((at..end, level)),
            }
        }
        (base.is_rtl(), runs)
    }

    pub(crate) fn clusters(&mut self, text: &str) -> Vec<Cluster> {
        self.analyzer.analyze(text, &AnalysisOptions::default(), &mut self.analysis);
        let sources = AnalysisDataSources::new();
        let names = sources.script_short_name();
        let mut clusters: Vec<Cluster> = Vec::new();
        for ((at, character), info) in text.char_indices().zip(self.analysis.char_info()) {
            let end = at + character.len_utf8();
            match clusters.last_mut() {
                Some(last) if !info.is_grapheme_start() => {
                    last.range.end = end;
                    last.emoji =
                        (last.emoji || info.is_emoji_modifier()) && character != '\u{FE0E}';
                }
                _ => {
                    let name = names.get(info.script).filter(|name| !name.starts_with('Z'));
                    let script = name.and_then(|name| Script::parse(name).ok());
                    let script = script.unwrap_or(Script::COMMON);
                    clusters.push(Cluster {
                        range: at..end,
                        script,
                        emoji: info.is_emoji_presentation(),
                    });
                }
            }
        }
        clusters
    }

    /// The offsets at which words and the gaps between them begin.
    pub(crate) fn word_starts(&mut self, text: &str) -> Vec<usize> {
        self.analyzer.analyze(text, &AnalysisOptions::default(), &mut self.analysis);
        let characters = text.char_indices().zip(self.analysis.char_info());
        let joins = word_joins(text);
        characters
            .filter(|((at, _), info)| match is_inside_run(text, *at) {
                true => joins.binary_search(at).is_ok(),
                false => info.is_word_boundary(),
            })
            .map(|((at, _), _)| at)
            .collect()
    }

    /// Chromium's rule for a break before `bytes[at]`, which is stricter than Unicode's.
    #[inline]
    fn breaks_ascii(&mut self, bytes: &[u8], at: usize, rules: BreakRules) -> bool {
        match (bytes[at - 1], bytes[at]) {
            (b'\n', _) | (_, b'\n') => false,
            (b' ' | b'\t', after) => rules.break_spaces || !matches!(after, b' ' | b'\t'),
            (_, b' ' | b'\t') | (b'0'..=b'9' | b'a'..=b'z' | b'A'..=b'Z', _) => false,
            (b'-', b'0'..=b'9') => at >= 2 && bytes[at - 2].is_ascii_alphanumeric(),
            (before, after) => *self.ascii_pairs.entry([before, after]).or_insert_with(|| {
                let line_break_override = Some(CHROMIUM_LINE_BREAK_OVERRIDE);
                let options = AnalysisOptions { line_break_override, ..AnalysisOptions::default() };
                let pair = String::from_iter([char::from(before), char::from(after)]);
                self.analyzer.analyze(&pair, &options, &mut self.analysis);
                self.analysis.char_info().last().is_some_and(|info| info.is_soft_wrap_opportunity())
            }),
        }
    }
}

/// Whether the text holds anything that could make part of a left-to-right paragraph run leftwards.
pub fn may_reorder(text: &str) -> bool {
    let is_candidate = |character| {
        matches!(u32::from(character),
            0x590..0x900 | 0x200F | 0x202A..=0x202E | 0x2066..=0x2069 | 0xFB1D..0xFE00
            | 0xFE70..0xFEFF | 0x10800..0x11000 | 0x1E800..0x1F000)
    };
    !text.is_ascii() && text.chars().any(is_candidate)
}

/// The indices of runs from left to right, by rule L2 of the bidirectional algorithm.
pub fn visual_order(levels: &[u8]) -> Vec<usize> {
    let mut order: Vec<usize> = (0..levels.len()).collect();
    for level in (1..=levels.iter().copied().max().unwrap_or(0)).rev() {
        order.split_mut(|&index| levels[index] < level).for_each(<[usize]>::reverse);
    }
    order
}
