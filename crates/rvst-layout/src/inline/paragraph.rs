//! The inline content of a block: what it is made of, and the lines that it became.

use std::ops::Range;
use std::rc::Rc;

use rvst_core::{NodeId, Rect};
use rvst_text::{Face, Justify, PlacedGlyph, Shaped};
use smallvec::SmallVec;

use super::whitespace::TextMode;
use crate::units::snap_up;
use crate::{BoxId, BoxTree};

/// What a paragraph is made of, in tree order.
#[derive(Clone)]
pub(crate) struct Piece {
    pub kind: PieceKind,
    /// The box that it is; for text, the box that it is in.
    pub owner: BoxId,
    /// Where it lies in the paragraph's text, once that is prepared.
    pub range: Range<u32>,
}

impl Piece {
    pub fn text_node(&self) -> Option<NodeId> {
        match self.kind {
            PieceKind::Text { node, .. } => node,
            _ => None,
        }
    }
}

#[derive(Clone, PartialEq)]
pub(crate) enum PieceKind {
    /// Generated text has no node.
    Text {
        node: Option<NodeId>,
        data: Rc<str>,
        mode: TextMode,
    },
    Symbol(Symbol),
    Open,
    Close,
    LineBreak,
    Atomic,
    Float,
    OutOfFlow,
    Block,
}

/// A piece, or part of a text piece, that runs in one direction.
#[derive(Clone)]
pub(crate) struct Item {
    pub kind: ItemKind,
    pub level: u8,
    pub piece: u32,
    pub range: Range<u32>,
    /// The glyphs of text, which neighbouring items may share.
    pub shaped: Option<Rc<Shaped>>,
    /// Where in the paragraph's text `shaped` begins.
    pub base: u32,
}

impl Item {
    /// The advance of a part of its text, rounded up as Chromium rounds it.
    #[inline]
    pub fn width_of(&self, range: Range<u32>) -> f32 {
        let within = (range.start - self.base) as usize..(range.end - self.base) as usize;
        self.shaped.as_ref().map_or(0.0, |shaped| snap_up(shaped.width_of(within)))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ItemKind {
    Text,
    Tab,
    Break,
    Symbol,
    Open,
    Close,
    Atomic,
    Float,
    OutOfFlow,
    Block,
}

/// The inline content of one block. Its rectangles are in that block's flow, before scrolling.
#[derive(Default)]
pub struct Paragraph {
    pub(crate) pieces: SmallVec<[Piece; 1]>,
    /// The text after white space and case were processed; none until it is prepared.
    pub(crate) text: Option<Rc<str>>,
    pub(crate) items: SmallVec<[Item; 1]>,
    /// The offsets before which a line may wrap; none until a line fails to fit.
    pub(crate) breaks: Option<Box<[u32]>>,
    pub(crate) lines: SmallVec<[Line; 1]>,
    pub(crate) fragments: SmallVec<[Fragment; 1]>,
    /// How far ink may reach above or below its line.
    pub(crate) overhang: f32,
    /// Which way the line being laid out runs.
    pub(crate) rtl: bool,
    /// Which way the text after the last forced break runs.
    pub(crate) ends_rtl: bool,
    /// Whether its lines start at the top again in a later column.
    pub(crate) is_in_columns: bool,
    /// How many fragments are styled by `::first-line`.
    pub(crate) first_line_end: u32,
}

/// One line box.
#[derive(Clone, Debug, PartialEq)]
pub struct Line {
    /// From the top to the bottom of the line, and across its content.
    pub rect: Rect,
    /// From its top to its baseline.
    pub(crate) baseline: f32,
    pub(crate) fragments: Range<u32>,
    pub(crate) text: Range<u32>,
}

/// The part of a text or an inline-level box that lies on one line.
#[derive(Clone)]
pub struct Fragment {
    /// The box that it shows; for text and symbols, the box whose style they take.
    pub owner: BoxId,
    /// A box's border box; for text, its advance by the font's ascent and descent.
    pub rect: Rect,
    /// What it is.
    pub kind: FragmentKind,
}

/// The kinds of fragment.
#[derive(Clone)]
pub enum FragmentKind {
    /// Glyphs, or a tab or line break, which have none.
    Text(TextFragment),
    /// Part of an inline box. An edge that it lacks has no border, padding or rounding.
    InlineBox {
        /// Whether the box's left edge is on this part.
        left_edge: bool,
        /// Whether its right edge is.
        right_edge: bool,
    },
    /// An inline block or replaced box, which is drawn as the box that it is.
    Atomic,
    /// A list bullet that fills `rect`, in the owner's text colour.
    Symbol(Symbol),
    /// What an ellipsis replaced. It is measured but not drawn.
    Elided(TextFragment),
    /// The mark that `text-emphasis` puts beside one letter.
    Emphasis(TextFragment),
}

/// The bullets that are drawn as shapes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Symbol {
    /// A filled circle.
    Disc,
    /// A circle outlined one pixel wide.
    Circle,
    /// A filled square.
    Square,
    /// A triangle that points down.
    DisclosureOpen,
    /// A triangle that points the way the text runs.
    DisclosureClosed,
}

/// Text on one line, in one style and direction.
#[derive(Clone)]
pub struct TextFragment {
    /// How far the baseline lies below the top of the fragment.
    pub ascent: f32,
    pub(crate) shaped: Option<Rc<Shaped>>,
    /// Where it lies in the paragraph's text. For a hyphen or an ellipsis, which have no piece, in
    /// their own.
    pub(crate) range: Range<u32>,
    pub(crate) base: u32,
    pub(crate) piece: Option<u32>,
    pub(crate) word_gap: f32,
    pub(crate) justify: Justify,
    pub(crate) rtl: bool,
}

/// Glyphs of one face.
pub struct GlyphRun<'a, Glyphs> {
    /// The file, size, axes, synthesis and metrics.
    pub face: &'a Rc<Face>,
    /// Pen positions on the baseline, in the paragraph's coordinates.
    pub glyphs: Glyphs,
    /// Whether they stand upright in a vertical line, and so are not turned with it.
    pub is_upright: bool,
}

impl TextFragment {
    /// Its glyphs, given the `rect` of its fragment.
    pub fn glyph_runs(
        &self,
        rect: Rect,
    ) -> impl Iterator<Item = GlyphRun<'_, impl Iterator<Item = PlacedGlyph> + Clone>> {
        self.shaped.iter().flat_map(move |shaped| {
            shaped.runs(self.shaped_range()).map(move |(face, part)| {
                let is_upright = shaped.is_upright(part.start);
                let baseline = rect.y + if is_upright { rect.height / 2.0 } else { self.ascent };
                let glyphs = shaped
                    .place_justified(self.shaped_range(), part, self.word_gap, self.justify)
                    .map(move |glyph| PlacedGlyph {
                        x: glyph.x + rect.x,
                        y: glyph.y + baseline,
                        ..glyph
                    });
                GlyphRun { face, glyphs, is_upright }
            })
        })
    }

    /// For text that was measured in cells: how far from its left edge each grapheme is, with the
    /// text from that grapheme on.
    pub fn pens(&self) -> impl Iterator<Item = (f32, &str)> {
        self.shaped.iter().flat_map(|shaped| {
            let glyphs = shaped.place_justified(
                self.shaped_range(),
                self.shaped_range(),
                self.word_gap,
                self.justify,
            );
            glyphs.map(|glyph| (glyph.x, shaped.text.get(glyph.id as usize..).unwrap_or("")))
        })
    }

    /// The characters that it shows.
    pub fn text(&self) -> &str {
        self.shaped.as_ref().and_then(|shaped| shaped.text.get(self.shaped_range())).unwrap_or("")
    }

    pub(crate) fn shaped_range(&self) -> Range<usize> {
        (self.range.start - self.base) as usize..(self.range.end - self.base) as usize
    }
}

impl Paragraph {
    /// Every line, from the top down.
    pub fn lines(&self) -> &[Line] {
        &self.lines
    }

    /// The lines whose content may reach between two heights, not counting shadows.
    pub fn lines_between(&self, top: f32, bottom: f32) -> &[Line] {
        if self.is_in_columns {
            return &self.lines;
        }
        let first = self.lines.partition_point(|line| line.rect.bottom() + self.overhang < top);
        let rest = &self.lines[first..];
        &rest[..rest.partition_point(|line| line.rect.y - self.overhang <= bottom)]
    }

    /// A line's fragments in paint order: an inline box comes before what is in it.
    pub fn fragments_of(&self, line: &Line) -> &[Fragment] {
        &self.fragments[line.fragments.start as usize..line.fragments.end as usize]
    }

    /// The block inside an inline box, if that is what a line holds.
    pub(crate) fn block_on(&self, tree: &BoxTree, line: &Line) -> Option<BoxId> {
        let [Fragment { owner, kind: FragmentKind::Atomic, .. }] = *self.fragments_of(line) else {
            return None;
        };
        (!tree[owner].style.boxes.display.is_inline_level()).then_some(owner)
    }

    /// The text node that a fragment shows part of; none for generated text.
    pub fn node_of(&self, text: &TextFragment) -> Option<NodeId> {
        self.pieces.get(text.piece? as usize)?.text_node()
    }

    /// The bounds of its lines and of all that is on them.
    pub(crate) fn extent(&self) -> Option<Rect> {
        let lines = self.lines.iter().map(|line| line.rect).reduce(Rect::union)?;
        let texts =
            self.fragments.iter().filter(|fragment| matches!(fragment.kind, FragmentKind::Text(_)));
        // Spaces that hang at the end of a line do not widen it.
        Some(texts.fold(lines, |all, fragment| {
            all.union(Rect { x: lines.x, width: 0.0, ..fragment.rect })
        }))
    }

    /// Has the text processed and shaped again before the next layout.
    pub(crate) fn unprepare(&mut self) {
        self.text = None;
        self.breaks = None;
    }

    pub(crate) fn owner_of(&self, item: &Item) -> BoxId {
        self.pieces[item.piece as usize].owner
    }

    pub(crate) fn text(&self) -> &str {
        self.text.as_deref().unwrap_or("")
    }
}
