//! Text, with its attributes and its selection.

use std::sync::Arc;

use rvst_core::{CELL, Rect};
use rvst_layout::{Fragment, TextFragment};
use rvst_paint::PlacedBox;
use rvst_style::ComputedStyle;
use rvst_style::values::{BoxArea, DecorationLine, FontStyle};
use rvst_text::columns_of;
use unicode_segmentation::UnicodeSegmentation;

use super::Painter;
use super::canvas::{Cells, Ink};
use crate::screen::{Attributes, Symbol};

const BOLD_FROM: f32 = 600.0;

/// A control character becomes the sign for it, so that an app's text cannot command the terminal.
pub(super) fn symbol_of(grapheme: &str) -> Symbol {
    let mut characters = grapheme.chars();
    match (characters.next().unwrap_or(' '), characters.next()) {
        (control @ '\0'..' ', _) => {
            Symbol::Char(char::from_u32(0x2400 + u32::from(control)).unwrap_or(' '))
        }
        ('\x7f', _) => Symbol::Char('␡'),
        ('\u{80}'..'\u{A0}' | '\u{2028}' | '\u{2029}', _) => Symbol::Char('\u{FFFD}'),
        ('\u{A0}', None) => Symbol::SPACE,
        (only, None) => Symbol::Char(only),
        _ => Symbol::Cluster(Arc::new(grapheme.to_owned())),
    }
}

fn first_grapheme(text: &str) -> &str {
    match text.as_bytes() {
        [first, rest @ ..] if first.is_ascii() && rest.first().is_none_or(u8::is_ascii) => {
            &text[..1]
        }
        _ => text.graphemes(true).next().unwrap_or(""),
    }
}

pub(super) fn ink_of(style: &ComputedStyle) -> Ink {
    let mut attributes = Attributes::empty();
    attributes.set(Attributes::BOLD, style.font.font_weight >= BOLD_FROM);
    attributes.set(Attributes::ITALIC, style.font.font_style != FontStyle::Normal);
    for (line, attribute) in [
        (DecorationLine::UNDERLINE, Attributes::UNDERLINE),
        (DecorationLine::LINE_THROUGH, Attributes::STRUCK),
        (DecorationLine::OVERLINE, Attributes::OVERLINE),
    ] {
        attributes.set(attribute, style.decorations.iter().any(|each| each.line.contains(line)));
    }
    let mut color = style.resolve(&style.ink.webkit_text_fill_color);
    // Text that only shows its background is drawn in that background's place.
    if color.is_transparent() && style.background.background_clip.contains(&BoxArea::Text) {
        let mut images = style.background.background_image.iter();
        color = images.find_map(|image| super::mean_color(style, image)).unwrap_or(color);
    }
    Ink { color, attributes }
}

impl Painter<'_> {
    /// The cells of an inline box on its own line. Its padding must not cover the lines beside it.
    pub(super) fn inline_cells(&self, content: &PlacedBox, fragment: &Fragment) -> Cells {
        let own = self.box_at(fragment.owner);
        let y = fragment.rect.y + own.border.top + own.padding.top;
        self.cells(content, Rect { y, height: CELL.height, ..fragment.rect })
    }

    pub(super) fn text(&mut self, content: &PlacedBox, fragment: &Fragment, text: &TextFragment) {
        let ink = ink_of(&self.box_at(fragment.owner).style);
        // Characters cannot be scaled or turned, so a transform only moves their middle.
        let rect = content.place.snapped(fragment.rect);
        let moved = rect + (content.place.transform * rect.center() - rect.center());
        let Cells { left, top, .. } = self.canvas.cells_of(moved);
        let clip = self.canvas.clip();
        if !(clip.top..clip.bottom).contains(&top) {
            return;
        }
        for (x, rest) in text.pens() {
            let column = left + (x / CELL.width + 0.5) as i32;
            if !clip.contains(column, top) {
                continue;
            }
            let grapheme = first_grapheme(rest);
            if let columns @ 1.. = columns_of(grapheme) {
                self.canvas.put((column, top), symbol_of(grapheme), columns, ink);
            }
        }
        let paragraph = self.box_at(content.id).paragraph.as_ref();
        if let Some((paragraph, selection)) = paragraph.zip(self.highlight.selection.as_ref()) {
            for part in paragraph.selected_parts(fragment, selection) {
                let cells = self.cells(content, part);
                self.canvas.each(cells, |cell| cell.attributes.toggle(Attributes::INVERSE));
            }
        }
    }
}
