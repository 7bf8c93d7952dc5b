//! Lays out `text` and its `tspan`s, which never wrap.

use std::rc::Rc;

use peniko::kurbo::{Affine, Point, Rect};
use rvst_core::NodeId;
use rvst_style::ComputedStyle;
use rvst_style::values::{Baseline, Direction, Display, TextAnchor, WhiteSpaceCollapse};
use rvst_text::FontMetrics;

use super::build::Scope;
use super::text_path::Track;
use super::{Graphic, GraphicKind, Svg, attributes};
use crate::TextLine;

/// The state of laying out one `text` element.
struct Pen {
    at: Point,
    /// The pieces that were laid out so far.
    pieces: Vec<Graphic>,
    /// Where the pieces that are anchored together begin: their index, their `x` and their anchor.
    chunk: (usize, f64, TextAnchor),
    /// Collapsed white space, which is drawn only if more text follows.
    owes_space: bool,
    /// The `dy` that no text has used yet, which moves a `textPath` off its path.
    lowered: f64,
}

impl Pen {
    fn new(x: f64, anchor: TextAnchor) -> Self {
        Self {
            at: Point::new(x, 0.0),
            pieces: Vec::new(),
            chunk: (0, x, anchor),
            owes_space: false,
            lowered: 0.0,
        }
    }

    fn end_chunk(&mut self) {
        let (first, start, anchor) = self.chunk;
        let share = match anchor {
            TextAnchor::Start => 0.0,
            TextAnchor::Middle => 0.5,
            TextAnchor::End => 1.0,
        };
        for piece in &mut self.pieces[first..] {
            piece.transform =
                piece.transform.then_translate(((start - self.at.x) * share, 0.0).into());
        }
    }
}

fn baseline_shift(style: &ComputedStyle, metrics: &FontMetrics) -> f32 {
    let own = Some(style.shape.alignment_baseline)
        .filter(|own| !matches!(own, Baseline::Auto | Baseline::Baseline));
    match own.unwrap_or(style.svg.dominant_baseline) {
        Baseline::Middle => metrics.x_height / 2.0,
        Baseline::Central => (metrics.ascent - metrics.descent) / 2.0,
        Baseline::Mathematical => metrics.ascent / 2.0,
        Baseline::Hanging => metrics.ascent * 0.8,
        Baseline::TextBeforeEdge | Baseline::TextTop => metrics.ascent,
        Baseline::TextAfterEdge | Baseline::TextBottom | Baseline::Ideographic => -metrics.descent,
        Baseline::Auto | Baseline::Baseline | Baseline::Alphabetic => 0.0,
    }
}

impl Svg<'_, '_> {
    pub(super) fn text(
        &mut self,
        node: NodeId,
        style: Rc<ComputedStyle>,
        scope: Scope<'_>,
    ) -> Graphic {
        let mut pen = Pen::new(0.0, style.svg.text_anchor);
        self.span(node, &style, scope, &mut pen);
        pen.end_chunk();
        scope.graphic(node, style, GraphicKind::Group(pen.pieces))
    }

    fn span(&mut self, node: NodeId, style: &Rc<ComputedStyle>, scope: Scope<'_>, pen: &mut Pen) {
        let document = self.document;
        let Some(element) = document.element(node).filter(|_| scope.depth < 256) else { return };
        let first = |name, basis: f32| {
            let mut lengths = svgtypes::LengthListParser::from(element.attribute_named(name)?);
            Some(attributes::resolve(lengths.next()?.ok()?, basis.into(), style.font.font_size))
        };
        let (width, height) = (scope.viewport.width, scope.viewport.height);
        let (x, y) = (first("x", width), first("y", height));
        if x.is_some() || y.is_some() {
            pen.end_chunk();
            (pen.at, pen.owes_space) =
                (Point::new(x.unwrap_or(pen.at.x), y.unwrap_or(pen.at.y)), false);
        }
        let dy = first("dy", height).unwrap_or(0.0);
        pen.at += (first("dx", width).unwrap_or(0.0), dy);
        pen.lowered += dy;
        if x.is_some() || y.is_some() || pen.pieces.is_empty() {
            pen.chunk = (pen.pieces.len(), pen.at.x, style.svg.text_anchor);
        }
        for child in document.children(node) {
            if let Some(data) = document.text(child) {
                self.piece(node, data, style, scope, pen);
            } else if let Some(element) = document.element(child)
                && matches!(&*element.name, "tspan" | "a" | "textPath")
                && let Some(inner) = self
                    .style_in(child, scope.under(style))
                    .filter(|inner| inner.boxes.display != Display::None)
            {
                if &*element.name != "textPath" {
                    self.span(child, &inner, scope.under(style), pen);
                } else if let Some(track) = self.track(child, element, scope.viewport) {
                    self.span_along(&track, child, &inner, scope.under(style), pen);
                }
            }
        }
    }

    /// Lays a `textPath` out on a straight line, and bends that.
    fn span_along(
        &mut self,
        track: &Track,
        node: NodeId,
        style: &Rc<ComputedStyle>,
        scope: Scope<'_>,
        pen: &mut Pen,
    ) {
        let lead = if pen.pieces.is_empty() { pen.at.x } else { 0.0 };
        let mut own = Pen::new(track.start + lead, style.svg.text_anchor);
        own.at.y = std::mem::take(&mut pen.lowered);
        self.span(node, style, scope, &mut own);
        own.end_chunk();
        pen.end_chunk();
        pen.pieces.extend(own.pieces.iter().flat_map(|piece| track.bend(piece)));
        if let Some(Graphic { transform, bounds: Some(bounds), .. }) = pen.pieces.last() {
            pen.at = *transform * Point::new(bounds.x1, 0.0);
        }
        pen.chunk = (pen.pieces.len(), pen.at.x, style.svg.text_anchor);
    }

    fn piece(
        &mut self,
        node: NodeId,
        data: &str,
        style: &Rc<ComputedStyle>,
        scope: Scope<'_>,
        pen: &mut Pen,
    ) {
        let mut text = String::new();
        for character in data.chars() {
            let is_space = character.is_ascii_whitespace();
            if is_space && style.text.white_space_collapse == WhiteSpaceCollapse::Collapse {
                pen.owes_space = !text.is_empty() || pen.pieces.len() > pen.chunk.0;
            } else {
                text.extend(std::mem::take(&mut pen.owes_space).then_some(' '));
                text.push(if is_space { ' ' } else { character });
            }
        }
        let rtl = style.text.direction == Direction::Rtl;
        let Some(TextLine { runs, advance, metrics }) =
            TextLine::shape(self.assets.text, &style.font, &text, rtl)
        else {
            return;
        };
        let bounds =
            Some(Rect::new(0.0, (-metrics.ascent).into(), advance.into(), metrics.descent.into()));
        let transform =
            Affine::translate((pen.at.x, pen.at.y + f64::from(baseline_shift(style, &metrics))));
        pen.pieces.push(Graphic {
            transform,
            bounds,
            ..scope.graphic(node, style.clone(), GraphicKind::Text(runs))
        });
        (pen.at.x, pen.lowered) = (pen.at.x + f64::from(advance), 0.0);
    }
}
