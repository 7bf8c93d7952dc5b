//! From pieces to shaped items: white space, case, bidirectional levels and glyphs.
//!
//! <https://drafts.csswg.org/css-text-3/#order>

use std::ops::{ControlFlow, Range};
use std::rc::Rc;

use rvst_style::ComputedStyle;
use rvst_style::values::{Direction, UnicodeBidi, VerticalAlign, VerticalKeyword};
use rvst_text::may_reorder;

use super::whitespace::continues_word;
use super::{Item, ItemKind, Paragraph, PieceKind, TextMode, collapses_spaces};
use crate::solve::Solver;
use crate::{BoxId, BoxTree};

const OBJECT: char = '\u{FFFC}';

/// The control characters that stand for the start and the end of a box under `unicode-bidi`.
fn bidi_controls(style: &ComputedStyle) -> (&'static str, &'static str) {
    let rtl = style.text.direction == Direction::Rtl;
    let pick = |left, right| if rtl { right } else { left };
    match style.boxes.unicode_bidi {
        UnicodeBidi::Normal => ("", ""),
        UnicodeBidi::Embed => (pick("\u{202A}", "\u{202B}"), "\u{202C}"),
        UnicodeBidi::BidiOverride => (pick("\u{202D}", "\u{202E}"), "\u{202C}"),
        UnicodeBidi::Isolate => (pick("\u{2066}", "\u{2067}"), "\u{2069}"),
        UnicodeBidi::IsolateOverride => {
            (pick("\u{2068}\u{202D}", "\u{2068}\u{202E}"), "\u{202C}\u{2069}")
        }
        UnicodeBidi::Plaintext => ("\u{2068}", "\u{2069}"),
    }
}

fn needs_bidi(tree: &BoxTree, block: BoxId, paragraph: &Paragraph) -> bool {
    tree[block].is_rtl()
        || paragraph.pieces.iter().any(|piece| match &piece.kind {
            PieceKind::Text { data, .. } => may_reorder(data),
            PieceKind::Open => {
                tree[piece.owner].is_rtl()
                    && tree[piece.owner].style.boxes.unicode_bidi != UnicodeBidi::Normal
            }
            _ => false,
        })
}

/// Builds the paragraph's text, and gives each piece its range in it.
fn collect_text(tree: &BoxTree, block: BoxId, paragraph: &mut Paragraph, is_bidi: bool) -> Rc<str> {
    let is_single = paragraph.pieces.len() == 1 && !is_bidi;
    let mut text = String::new();
    if is_bidi
        && matches!(
            tree[block].style.boxes.unicode_bidi,
            UnicodeBidi::BidiOverride | UnicodeBidi::IsolateOverride
        )
    {
        text.push(if tree[block].is_rtl() { '\u{202E}' } else { '\u{202D}' });
    }
    let (mut after_space, mut in_word) = (true, false);
    for piece in &mut paragraph.pieces {
        let (style, start) = (&tree[piece.owner].style, text.len());
        match &mut piece.kind {
            PieceKind::Text { data, mode, .. } => {
                let skipped = mode.skipped;
                *mode = TextMode::new(style, after_space, in_word);
                mode.skipped = skipped;
                let is_kept = mode.keeps(data);
                mode.one_to_one = is_kept && data.is_ascii();
                if is_kept && is_single {
                    piece.range = 0..data.len() as u32;
                    return data.clone();
                } else if is_kept {
                    text.push_str(data);
                } else {
                    let _ = mode.process(data, |character, _| {
                        text.push(character);
                        ControlFlow::Continue(())
                    });
                }
                if let Some(last) = text[start..].chars().next_back() {
                    after_space = last == '\n' || (last == ' ' && collapses_spaces(style));
                    in_word = continues_word(last, true);
                }
            }
            PieceKind::Open if is_bidi => text.push_str(bidi_controls(style).0),
            PieceKind::Close if is_bidi => text.push_str(bidi_controls(style).1),
            PieceKind::Open | PieceKind::Close | PieceKind::Float | PieceKind::OutOfFlow => {}
            PieceKind::LineBreak | PieceKind::Block => {
                text.push('\n');
                (after_space, in_word) = (true, false);
            }
            PieceKind::Atomic | PieceKind::Symbol(_) => {
                text.push(OBJECT);
                (after_space, in_word) = (piece.kind != PieceKind::Atomic, false);
            }
        }
        piece.range = start as u32..text.len() as u32;
    }
    text.into()
}

/// Splits the pieces at tabs, at line feeds and where the embedding level changes.
fn itemize(paragraph: &mut Paragraph, text: &str, levels: &[(Range<usize>, u8)]) {
    let base = u8::from(paragraph.rtl);
    let run_at =
        |offset: u32| levels.get(levels.partition_point(|(run, _)| run.end <= offset as usize));
    paragraph.items.clear();
    for (index, piece) in paragraph.pieces.iter().enumerate() {
        let mut add = |kind, range: Range<u32>, level| {
            paragraph.items.push(Item {
                kind,
                level,
                piece: index as u32,
                base: range.start,
                range,
                shaped: None,
            });
        };
        let Range { mut start, end } = piece.range;
        let level_at = |offset| run_at(offset).map_or(base, |(_, level)| *level);
        let kind = match piece.kind {
            PieceKind::Text { .. } => ItemKind::Text,
            PieceKind::Symbol(_) => ItemKind::Symbol,
            PieceKind::Open => ItemKind::Open,
            PieceKind::Close => ItemKind::Close,
            PieceKind::LineBreak => ItemKind::Break,
            PieceKind::Atomic => ItemKind::Atomic,
            PieceKind::Float => ItemKind::Float,
            PieceKind::OutOfFlow => ItemKind::OutOfFlow,
            PieceKind::Block => ItemKind::Block,
        };
        match kind {
            ItemKind::Text => {}
            // The edges of a box go with what is inside it.
            ItemKind::Open => add(kind, start..end, level_at(end)),
            ItemKind::Close => add(kind, start..end, level_at(start.saturating_sub(1))),
            // It is neutral, and so has a higher level only between two characters that do.
            ItemKind::OutOfFlow => add(
                kind,
                start..end,
                level_at(start).min(start.checked_sub(1).map_or(base, level_at)),
            ),
            _ => add(kind, start..end, level_at(start)),
        }
        while kind == ItemKind::Text && start < end {
            let limit = run_at(start).map_or(end, |(run, _)| end.min(run.end as u32));
            let bytes = &text.as_bytes()[start as usize..limit as usize];
            let (kind, length) = match bytes.iter().position(|byte| matches!(byte, b'\t' | b'\n')) {
                Some(0) if bytes[0] == b'\t' => (ItemKind::Tab, 1),
                Some(0) => (ItemKind::Break, 1),
                found => (ItemKind::Text, found.unwrap_or(bytes.len()) as u32),
            };
            add(kind, start..start + length, level_at(start));
            start += length;
        }
    }
}

/// Whether letters may join or kern across the start or the end of an inline box.
fn is_seamless(style: &ComputedStyle, is_start: bool) -> bool {
    let (margin, padding, border) = (style.margin(), style.padding(), style.border_widths());
    let (margin, padding, border) = match is_start != style.writing_direction().rtl {
        true => (margin.left, padding.left, border.left),
        false => (margin.right, padding.right, border.right),
    };
    margin.value().is_none_or(|length| length.is_zero())
        && padding.is_zero()
        && border == 0.0
        && is_on_baseline(style)
}

pub(super) fn is_on_baseline(style: &ComputedStyle) -> bool {
    style.boxes.vertical_align == VerticalAlign::Keyword(VerticalKeyword::Baseline)
}

impl Solver<'_> {
    pub(super) fn prepare(&mut self, block: BoxId, paragraph: &mut Paragraph) {
        if paragraph.text.is_some() {
            return;
        }
        let is_bidi = needs_bidi(self.tree, block, paragraph);
        let text = collect_text(self.tree, block, paragraph, is_bidi);
        paragraph.rtl = self.tree[block].is_rtl();
        let mut levels = Vec::new();
        let is_given = self.tree[block].style.boxes.unicode_bidi != UnicodeBidi::Plaintext;
        let (direction, mut start) = (is_given.then_some(paragraph.rtl), 0);
        // Each forced break starts the algorithm anew where the text decides the direction.
        for part in is_bidi
            .then(|| text.split_inclusive(|each| each == '\n' && !is_given))
            .into_iter()
            .flatten()
        {
            let (rtl, runs) = self.scratch.segmenter.bidi_runs(part, direction);
            levels.extend(
                runs.into_iter().map(|(run, level)| (start + run.start..start + run.end, level)),
            );
            (paragraph.rtl, start) = (rtl, start + part.len());
        }
        paragraph.ends_rtl = paragraph.rtl;
        itemize(paragraph, &text, &levels);
        self.shape_items(paragraph, &text);
        // Where the shaper has the same string, keeping that one saves a copy.
        let shared = paragraph
            .items
            .first()
            .and_then(|item| item.shaped.as_ref())
            .map(|shaped| &shaped.text);
        let is_own_copy = Rc::strong_count(&text) == 1;
        paragraph.text =
            Some(shared.filter(|shared| is_own_copy && **shared == text).cloned().unwrap_or(text));
    }

    /// Shapes each run of items with one font and level as a whole.
    fn shape_items(&mut self, paragraph: &mut Paragraph, text: &str) {
        let mut first = 0;
        while let Some(item) = paragraph.items.get(first) {
            if item.kind != ItemKind::Text {
                first += 1;
                continue;
            }
            let style = self.tree[paragraph.owner_of(item)].style.clone();
            let (font, level, base) = (self.font(&style), item.level, item.range.start);
            let mut last = first;
            for (index, next) in paragraph.items.iter().enumerate().skip(first + 1) {
                let style = self.tree[paragraph.owner_of(next)].style.clone();
                match next.kind {
                    ItemKind::Text
                        if next.level == level && Rc::ptr_eq(&font, &self.font(&style)) =>
                    {
                        last = index
                    }
                    ItemKind::Open | ItemKind::Close
                        if next.range.is_empty()
                            && is_seamless(&style, next.kind == ItemKind::Open) => {}
                    _ => break,
                }
            }
            let end = paragraph.items[last].range.end;
            let shaped = self.text.shape(&font, &text[base as usize..end as usize], level % 2 == 1);
            for item in
                paragraph.items[first..=last].iter_mut().filter(|item| item.kind == ItemKind::Text)
            {
                (item.shaped, item.base) = (Some(shaped.clone()), base);
            }
            first = last + 1;
        }
    }
}
