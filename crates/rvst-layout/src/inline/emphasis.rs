//! `text-emphasis`: a small mark beside each letter.
//!
//! <https://drafts.csswg.org/css-text-decor-3/#emphasis-marks>

use std::rc::Rc;

use icu_properties::CodePointMapData;
use icu_properties::props::{GeneralCategory, GeneralCategoryGroup};
use rvst_core::Rect;
use rvst_style::ComputedStyle;
use rvst_style::values::{Emphasis, EmphasisPosition, EmphasisShape, WritingMode};
use rvst_text::{FontMetrics, grapheme_boundary};

use super::metrics::Extent;
use super::{Fragment, FragmentKind, Paragraph};
use crate::solve::Solver;
use crate::units::snap_near;

/// The size of a mark, as a share of the font size.
const SCALE: f32 = 0.5;

fn mark_of(style: &ComputedStyle) -> Option<&str> {
    let (shape, is_open) = match style.text.text_emphasis_style.as_ref()? {
        Emphasis::Text(text) => {
            return Some(&text[..grapheme_boundary(text, 0, true)]).filter(|it| !it.is_empty());
        }
        &Emphasis::Shape { shape, is_open } => (shape, is_open),
    };
    let marks = match shape {
        Some(EmphasisShape::Dot) => ["•", "◦"],
        Some(EmphasisShape::DoubleCircle) => ["◉", "◎"],
        Some(EmphasisShape::Triangle) => ["▲", "△"],
        Some(EmphasisShape::Circle) => ["●", "○"],
        None if style.text_orientation().is_none() => ["•", "◦"],
        Some(EmphasisShape::Sesame) | None => ["﹅", "﹆"],
    };
    Some(marks[usize::from(is_open)])
}

fn takes_mark(character: char) -> bool {
    let category = CodePointMapData::<GeneralCategory>::new().get(character);
    let bare = GeneralCategoryGroup::Separator
        .union(GeneralCategoryGroup::Other)
        .union(GeneralCategoryGroup::Punctuation);
    !bare.contains(category) || "#%&@§¶‰‱".contains(character)
}

/// Whether marks go on the side of the line that comes first in the flow.
fn is_before(style: &ComputedStyle) -> bool {
    let side = style.text.text_emphasis_position;
    match style.text.writing_mode {
        WritingMode::VerticalRl => !side.contains(EmphasisPosition::LEFT),
        WritingMode::VerticalLr => side.contains(EmphasisPosition::LEFT),
        _ => !side.contains(EmphasisPosition::UNDER),
    }
}

/// What text and its marks take of a line. The marks touch the em box.
pub(super) fn emphasis_extent(style: &ComputedStyle, font: &FontMetrics) -> Option<Extent> {
    mark_of(style)?;
    let em = style.font.font_size;
    let above = (em * font.ascent / (font.ascent + font.descent).max(1.0)).round();
    let (below, mark) = (snap_near(em) - above, (em * SCALE).round());
    Some(match is_before(style) {
        true => Extent { above: above + mark, below: f32::MIN },
        false => Extent { above: f32::MIN, below: below + mark },
    })
}

impl Solver<'_> {
    /// Adds the marks for the paragraph's last fragment, whose font has these measures.
    pub(super) fn emphasize(
        &mut self,
        paragraph: &mut Paragraph,
        font: &FontMetrics,
    ) -> Option<()> {
        let last = paragraph.fragments.last()?;
        let style = &self.tree[last.owner].style;
        let extent = emphasis_extent(style, font)?;
        let (style, Fragment { owner, rect, kind }) = (style.clone(), last.clone());
        let FragmentKind::Text(text) = kind else { return None };
        let mut small = ComputedStyle::clone(&style);
        let own = Rc::make_mut(&mut small.font);
        (own.font_size, own.letter_spacing) = ((own.font_size * SCALE).round(), 0.0);
        let half = own.font_size / 2.0;
        let (size, mark) = self.text_mark(&small, mark_of(&style)?);
        let middle = rect.y
            + font.ascent
            + if is_before(&style) { half - extent.above } else { extent.below - half };
        let (letters, mut start) = (text.text(), 0);
        while start < letters.len() {
            let end = grapheme_boundary(letters, start, true);
            if letters[start..].starts_with(takes_mark) {
                let range = text.range.start + start as u32..text.range.start + end as u32;
                let x = text.rect_of(range, rect).center().x - style.font.letter_spacing / 2.0;
                let rect = Rect::new(
                    x - size.width / 2.0,
                    middle - size.height / 2.0,
                    size.width,
                    size.height,
                );
                let kind = FragmentKind::Emphasis(mark.clone());
                paragraph.fragments.push(Fragment { owner, rect, kind });
            }
            start = end;
        }
        Some(())
    }
}
