//! `text-combine-upright`: text that stands across a vertical line, in the room of one character.
//!
//! <https://drafts.csswg.org/css-writing-modes-4/#text-combine-layout>

use std::rc::Rc;

use rvst_style::ComputedStyle;
use rvst_style::values::{
    Display, LengthPercentage, LineHeight, Sizing, TextAlign, TextAlignLast, TextCombine,
    TextWrapMode, WritingMode,
};

use super::{Builder, Entry};
use crate::{BoxFlags, BoxId, LayoutBox};

/// Makes an anonymous inline block a square of one em, with one line in its middle.
pub(super) fn style_combined(style: &mut ComputedStyle) {
    let font = Rc::make_mut(&mut style.font);
    (font.line_height, font.letter_spacing) = (LineHeight::Number(1.0), 0.0);
    let (size, em) = (Rc::make_mut(&mut style.size), LengthPercentage::Length(font.font_size));
    (size.width, size.height) = (Sizing::Length(em.clone()), Sizing::Length(em));
    let text = Rc::make_mut(&mut style.text);
    (text.writing_mode, text.text_emphasis_style) = (WritingMode::HorizontalTb, None);
    (text.text_align, text.text_align_last) = (TextAlign::Center, TextAlignLast::Auto);
    (text.text_wrap_mode, text.text_indent) = (TextWrapMode::NoWrap, LengthPercentage::ZERO);
}

impl LayoutBox {
    /// Whether its line is drawn narrower if that is wider than it.
    pub fn squeezes_text(&self) -> bool {
        self.style.text.text_combine_upright == TextCombine::All
            && self.style.boxes.display == Display::InlineBlock
            && self.is(BoxFlags::ANONYMOUS)
    }
}

impl Builder<'_> {
    /// Wraps a text that its `owner` asks to have combined.
    pub(super) fn combine(&mut self, owner: BoxId, entry: Entry) -> Entry {
        let style = &self.tree[owner].style;
        let is_combined = style.text.text_combine_upright == TextCombine::All
            && matches!(entry, Entry::Text(..))
            && matches!(style.text.writing_mode, WritingMode::VerticalRl | WritingMode::VerticalLr)
            && style.boxes.display != Display::Ruby
            && !self.is_blank(&entry, style);
        if is_combined {
            Entry::Whole(self.wrap(owner, Display::InlineBlock, vec![entry]))
        } else {
            entry
        }
    }
}
