//! A short way for the commonest paragraph: one run of text, from left to right, on one line.
//!
//! It gives exactly what the general one does, and declines whatever needs more.

use rvst_core::Rect;
use rvst_style::ComputedStyle;
use rvst_style::values::{OverflowWrap, TextAlignLast, UnicodeBidi, WordBreak};

use super::breaker::may_hang;
use super::metrics::strut;
use super::opportunities::{rules, wraps};
use super::{
    Fragment, FragmentKind, Item, ItemKind, Line, Paragraph, TextFragment, alignment_share,
    collapses_spaces,
};
use crate::BoxId;
use crate::solve::{Flow, Solver};
use crate::tree::Widths;
use crate::units::{STEP, snap};

/// The paragraph's only item, if it is text with nothing to trim, indent, reorder or hyphenate.
fn label<'a>(paragraph: &'a Paragraph, block: BoxId, style: &ComputedStyle) -> Option<&'a Item> {
    let [item] = paragraph.items.as_slice() else { return None };
    let text = paragraph.text();
    let is_plain = item.kind == ItemKind::Text
        && item.level == 0
        && !paragraph.rtl
        && !style.text.writing_mode.is_vertical()
        && paragraph.owner_of(item) == block
        && item.range == (0..text.len() as u32)
        && !text.ends_with(may_hang)
        && style.text.text_emphasis_style.is_none()
        && (text.is_ascii() || !text.contains('\u{AD}'))
        && style.text.text_indent.is_zero()
        && style.boxes.unicode_bidi != UnicodeBidi::Plaintext;
    is_plain.then_some(item)
}

impl Solver<'_> {
    /// The intrinsic widths of a label.
    pub(super) fn label_widths(&mut self, block: BoxId, paragraph: &Paragraph) -> Option<Widths> {
        let style = &self.tree[block].style;
        self.tree[block].first_line_style().is_none().then_some(())?;
        let (item, text) = (label(paragraph, block, style)?, paragraph.text());
        let max = item.width_of(item.range.clone()).max(0.0);
        if !wraps(style) {
            return Some(Widths::both(max));
        }
        let may_cut = style.text.overflow_wrap == OverflowWrap::Anywhere
            || style.text.word_break == WordBreak::BreakWord;
        if may_cut || !collapses_spaces(style) {
            return None;
        }
        let breaks = &mut self.scratch.breaks;
        breaks.clear();
        self.scratch.segmenter.break_opportunities(text, 0..text.len(), rules(style), breaks);
        let (mut start, mut min) = (0, 0.0f32);
        for end in breaks.iter().copied().filter(|&at| at > 0).chain([item.range.end]) {
            let word = text[start as usize..end as usize].trim_end_matches(may_hang);
            let width = item.width_of(start..start + word.len() as u32);
            // A word of no width shares its line with the next.
            if width <= STEP {
                return None;
            }
            (start, min) = (end, min.max(width));
        }
        Some(Widths { min, max })
    }

    /// Gives a label that fits its one line. Returns whether it did.
    pub(super) fn lay_out_label(&mut self, flow: &mut Flow<'_>, paragraph: &mut Paragraph) -> bool {
        let style = &self.tree[flow.id].style;
        let is_free = flow.around.floats.count() == 0
            && flow.around.clamp.is_none()
            && self.tree[flow.id].first_line_style().is_none()
            && style.text.text_align_last == TextAlignLast::Auto;
        let Some(item) = label(paragraph, flow.id, style).filter(|_| is_free) else { return false };
        let top = flow.next_y();
        let (width, band) = (item.width_of(item.range.clone()), flow.band(top, 0.0));
        if width <= 0.0 || width > band.width() {
            return false;
        }
        let font = self.scratch.fonts.get(style, self.text).metrics;
        let mut extent = strut(style, &font);
        if let Some(shaped) = item.shaped.as_ref().filter(|_| style.line_height().is_none()) {
            shaped.faces.iter().for_each(|(_, face)| extent.include(strut(style, &face.metrics)));
        }
        let left = band.left + snap((band.width() - width) * alignment_share(style, false, true));
        let (baseline, range) = (top + extent.above, item.range.clone());
        let text = TextFragment {
            ascent: font.ascent,
            shaped: item.shaped.clone(),
            range: range.clone(),
            base: item.base,
            piece: Some(item.piece),
            word_gap: 0.0,
            justify: rvst_text::Justify::None,
            rtl: false,
        };
        let rect = Rect::new(left, baseline - font.ascent, width, font.ascent + font.descent);
        let line = Rect::new(left, top, width, extent.height());
        let reach = (line.y - rect.y).max(rect.bottom() - line.bottom());
        paragraph.overhang = (style.font.font_size / 2.0 + reach).max(0.0);
        paragraph.fragments.push(Fragment { owner: flow.id, rect, kind: FragmentKind::Text(text) });
        paragraph.lines.push(Line {
            rect: line,
            baseline: extent.above,
            fragments: 0..1,
            text: range,
        });
        flow.settle_margins();
        flow.add_baselines(Some(baseline), Some(baseline));
        flow.cursor = line.bottom();
        true
    }
}
