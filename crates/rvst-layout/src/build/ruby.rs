//! Ruby: each base and its annotation are stacked in an anonymous inline block.
//!
//! <https://drafts.csswg.org/css-ruby-1/#ruby-pairing>

use std::rc::Rc;

use rvst_style::ComputedStyle;
use rvst_style::values::{
    Display, LengthPercentage, LineHeight, RubyPosition, TextAlign, TextAlignLast, TextWrapMode,
    WritingMode,
};

use super::{Builder, Entry};
use crate::{BoxFlags, BoxId, LayoutBox};

/// Centres both parts of a pair, and leaves no leading between them.
pub(super) fn style_pair(style: &mut ComputedStyle) {
    Rc::make_mut(&mut style.font).line_height = LineHeight::Normal;
    let text = Rc::make_mut(&mut style.text);
    (text.text_align, text.text_align_last) = (TextAlign::Center, TextAlignLast::Auto);
    (text.text_wrap_mode, text.text_indent) = (TextWrapMode::NoWrap, LengthPercentage::ZERO);
}

impl LayoutBox {
    pub(crate) fn is_ruby_pair(&self) -> bool {
        self.is(BoxFlags::ANONYMOUS) && self.style.boxes.display == Display::InlineBlock
    }

    pub(crate) fn has_annotation_first(&self) -> bool {
        (self.style.text.ruby_position == RubyPosition::Over)
            != (self.mode == WritingMode::VerticalLr)
    }
}

impl Builder<'_> {
    pub(super) fn pair_ruby(&mut self, ruby: BoxId, inside: Vec<Entry>) -> Vec<Entry> {
        let (mut paired, mut base) = (Vec::new(), Vec::new());
        for entry in inside {
            match entry {
                Entry::Whole(id) if self.tree[id].style.boxes.display == Display::RubyText => {
                    self.tree[id].flags -= BoxFlags::ATOMIC;
                    let mut pair = std::mem::take(&mut base);
                    pair.insert(
                        if self.tree[ruby].has_annotation_first() { 0 } else { pair.len() },
                        entry,
                    );
                    paired.push(Entry::Whole(self.wrap(ruby, Display::InlineBlock, pair)));
                }
                _ if base.is_empty() && self.is_blank(&entry, &self.tree[ruby].style) => {
                    paired.push(entry)
                }
                _ => base.push(entry),
            }
        }
        paired.extend(base);
        paired
    }
}
