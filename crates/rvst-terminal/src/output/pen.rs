//! The colours and attributes that the terminal writes with, and the sequence that changes them.

use std::fmt::Write;

use crate::Depth;
use crate::color::{Color, is_dark};
use crate::screen::{Attributes, Cell, Symbol};

const CODES: [(Attributes, u8); 7] = [
    (Attributes::BOLD, 1),
    (Attributes::FAINT, 2),
    (Attributes::ITALIC, 3),
    (Attributes::UNDERLINE, 4),
    (Attributes::INVERSE, 7),
    (Attributes::STRUCK, 9),
    (Attributes::OVERLINE, 53),
];

/// No colour is the terminal's own.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) struct Pen {
    ink: Option<Color>,
    paper: Option<Color>,
    attributes: Attributes,
}

impl Pen {
    pub fn of(cell: &Cell, depth: Depth) -> Self {
        let Cell { mut ink, mut paper, mut attributes, .. } = *cell;
        // The terminal's own colours can change places only by inversion.
        if paper == Color::Foreground || ink == Color::Background {
            (ink, paper) = (paper, ink);
            attributes.toggle(Attributes::INVERSE);
        }
        let mut pen = Self { ink: depth.reduce(ink), paper: depth.reduce(paper), attributes };
        if let (Color::Exact(rgb), true) = (paper, pen.ink == pen.paper && ink != paper) {
            // Two colours that became one would hide the text.
            pen.ink = pen.ink.map(|_| Color::Palette(if is_dark(rgb) { 8 } else { 7 }));
        }
        pen
    }

    /// Whether a cell looks the same in this pen as in its own.
    pub fn suits(self, own: Self, symbol: &Symbol) -> bool {
        let unseen = Attributes::BOLD | Attributes::FAINT | Attributes::ITALIC;
        let is_bare = |pen: Self| unseen.contains(pen.attributes);
        self == own
            || (*symbol == Symbol::SPACE
                && self.paper == own.paper
                && is_bare(self)
                && is_bare(own))
    }

    /// Writes what makes this pen the next one.
    pub fn change(&mut self, next: Self, out: &mut String) {
        if *self == next {
            return;
        }
        out.push_str("\x1b[");
        if next == Self::default() || !next.attributes.contains(self.attributes) {
            out.push_str("0;");
            *self = Self::default();
        }
        for (attribute, code) in CODES {
            if next.attributes.difference(self.attributes).contains(attribute) {
                let _ = write!(out, "{code};");
            }
        }
        for (old, new, base) in [(self.ink, next.ink, 30), (self.paper, next.paper, 40)] {
            let _ = match new {
                _ if old == new => Ok(()),
                Some(Color::Palette(index @ ..8)) => write!(out, "{};", base + index),
                Some(Color::Palette(index @ ..16)) => write!(out, "{};", base + 52 + index),
                Some(Color::Palette(index)) => write!(out, "{};5;{index};", base + 8),
                Some(Color::Exact([r, g, b])) => write!(out, "{};2;{r};{g};{b};", base + 8),
                _ => write!(out, "{};", base + 9),
            };
        }
        out.pop();
        out.push('m');
        *self = next;
    }
}
