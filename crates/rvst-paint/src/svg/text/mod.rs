//! Lays out `text` and its `tspan`s, which never wrap.
//!
//! <https://svgwg.org/svg2-draft/text.html#TextLayoutAlgorithm>

mod characters;
mod draw;
mod path;
mod position;
mod shaping;

use std::rc::Rc;

use peniko::kurbo::{Affine, Rect};
use rvst_core::NodeId;
use rvst_display_list::{Glyph, GlyphRun};
use rvst_style::ComputedStyle;

use self::characters::{Character, Text};
pub(super) use self::path::Track;
use super::build::Scope;
use super::{Children, Graphic, GraphicKind, Svg};
use crate::text_line::glyph_run;

/// Where one character lies.
#[derive(Clone, Copy)]
pub struct Letter {
    /// How many UTF-16 units it is.
    pub units: usize,
    /// From its left edge on the baseline to the text's coordinates. None past the end of a path.
    pub place: Option<Affine>,
    /// Its advance, ascent and descent.
    pub cell: Rect,
    /// Whether it starts at its right edge.
    pub is_rtl: bool,
}

/// A stretch of text in one style.
pub struct TextPiece {
    /// In the order of the text.
    pub letters: Vec<Letter>,
    /// Each with its transform to the text's coordinates.
    runs: Vec<(Affine, GlyphRun)>,
    /// The styles of the elements that draw lines through it.
    decorators: Vec<Rc<ComputedStyle>>,
    /// The bounds of the whole `text`, by which gradients are placed.
    whole: Option<Rect>,
}

fn bounds_of(characters: &[Character]) -> Option<Rect> {
    let cells = characters
        .iter()
        .filter_map(|it| Some(it.letter.place?.transform_rect_bbox(it.letter.cell)));
    cells.reduce(|all, each| all.union(each))
}

/// Upright glyphs of one face share a run.
fn runs_of(characters: &[Character]) -> Vec<(Affine, GlyphRun)> {
    let mut runs: Vec<(Affine, GlyphRun)> = Vec::new();
    let mut last = None;
    for character in characters {
        let Some(place) = character.letter.place else { continue };
        let (transform, by) = match place.as_coeffs() {
            [1.0, 0.0, 0.0, 1.0, x, y] => (Affine::IDENTITY, (x as f32, y as f32)),
            _ => (place, (0.0, 0.0)),
        };
        for (face, glyph) in &character.glyphs {
            let key = Some((Rc::as_ptr(face), transform));
            if std::mem::replace(&mut last, key) != key {
                runs.push((transform, glyph_run(face, character.face_scale, Vec::new())));
            }
            if let Some((_, run)) = runs.last_mut() {
                run.glyphs.push(Glyph { x: glyph.x + by.0, y: glyph.y + by.1, ..*glyph });
            }
        }
    }
    runs
}

impl Text {
    /// The graphic of the span at `next`, which moves past it and the spans inside it.
    fn graphic(&self, next: &mut usize, whole: Option<Rect>, scope: Scope<'_>) -> Graphic {
        let (index, span) = (*next, &self.spans[*next]);
        let has_lines = |style: &&Rc<ComputedStyle>| !style.decor.text_decoration_line.is_empty();
        let piece = |characters: &[Character]| {
            let piece = TextPiece {
                letters: characters.iter().map(|it| it.letter).collect(),
                runs: runs_of(characters),
                decorators: self
                    .lineage(index)
                    .map(|it| &it.style)
                    .filter(has_lines)
                    .cloned()
                    .collect(),
                whole,
            };
            let (kind, bounds) = (GraphicKind::Text(piece.into()), bounds_of(characters));
            (!characters.is_empty())
                .then(|| scope.graphic(span.node, span.style.clone(), kind, bounds))
        };
        let (mut children, mut start) = (Vec::new(), span.range.start);
        *next += 1;
        while let Some(inner) = self.spans.get(*next).filter(|it| it.parent == Some(index)) {
            children.extend(piece(&self.characters[start..inner.range.start]));
            children.push(self.graphic(next, whole, scope));
            start = inner.range.end;
        }
        children.extend(piece(&self.characters[start..span.range.end]));
        scope.group(span.node, span.style.clone(), Children::new(children))
    }
}

impl Svg<'_, '_> {
    pub(super) fn text(
        &mut self,
        node: NodeId,
        style: Rc<ComputedStyle>,
        scope: Scope<'_>,
    ) -> Graphic {
        let mut text = self.characters(node, style, scope);
        text.shape(self.assets.text);
        text.position();
        text.graphic(&mut 0, bounds_of(&text.characters), scope)
    }
}

impl Graphic {
    /// Where each character of a `text` or a `tspan` lies.
    pub fn letters(&self) -> Vec<Letter> {
        match &self.kind {
            GraphicKind::Group(children) => children.list.iter().flat_map(Self::letters).collect(),
            GraphicKind::Text(piece) => piece.letters.clone(),
            _ => Vec::new(),
        }
    }
}
