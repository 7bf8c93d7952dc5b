//! Draws a piece of text, with its shadows and its lines.

use peniko::Color;
use peniko::kurbo::{Affine, Rect, Stroke};
use rvst_display_list::{Brush, Effects, Filter, GlyphRun, Shape};
use rvst_style::values::{DecorationLine, PaintPart, SvgPaint, VectorEffect};

use super::TextPiece;
use crate::painter::Painter;
use crate::place::magnification;
use crate::svg::Graphic;
use crate::svg::paints::{Subject, stroke_of};

impl TextPiece {
    /// The cells of its letters, joined where they lie in a row.
    fn rows(&self) -> Vec<(Affine, Rect)> {
        let mut rows: Vec<(Affine, Rect)> = Vec::new();
        for (place, cell) in self.letters.iter().filter_map(|it| Some((it.place?, it.cell))) {
            if let Some((start, row)) = rows.last_mut()
                && start.as_coeffs()[..4] == place.as_coeffs()[..4]
                && let next = (start.inverse() * place).transform_rect_bbox(cell)
                && (next.y0 - row.y0).abs() < 1e-3
                && row.inflate(1e-3, 0.0).overlaps(next)
            {
                *row = row.union(next);
            } else {
                rows.push((place, cell));
            }
        }
        rows
    }
}

impl Painter<'_> {
    pub(in crate::svg) fn svg_text(
        &mut self,
        graphic: &Graphic,
        piece: &TextPiece,
        transform: Affine,
    ) {
        if self.svg_state.is_clipping {
            return self.glyph_runs(piece, transform, None, &Brush::Solid(Color::BLACK));
        }
        let (style, zoom) = (&graphic.style, magnification(transform));
        let mut stroke = stroke_of(graphic, 1.0);
        if style.shape.vector_effect == VectorEffect::NonScalingStroke {
            stroke.width *= magnification(self.unscaled()) / zoom;
        }
        for shadow in style.ink.text_shadow.iter().rev() {
            let depth = self.list.depth();
            if shadow.blur > 0.0 {
                self.list.push_layer(Effects::filtered(vec![Filter::Blur(
                    shadow.blur / 2.0 * zoom as f32,
                )]));
            }
            let moved = transform.pre_translate((f64::from(shadow.x), f64::from(shadow.y)).into());
            let brush = Brush::Solid(style.resolve(&shadow.color).to_paint());
            for (paint, stroke) in [(&style.svg.fill, None), (&style.svg.stroke, Some(&stroke))] {
                if *paint != SvgPaint::None {
                    self.glyph_runs(piece, moved, stroke, &brush);
                }
            }
            self.list.pop_to(depth);
        }
        let subject = Subject { bounds: piece.whole, ..self.subject(graphic, transform) };
        self.text_lines(piece, &subject, DecorationLine::UNDERLINE | DecorationLine::OVERLINE);
        self.fill_and_stroke(&subject, &stroke, |painter, stroke, brush| {
            painter.glyph_runs(piece, transform, stroke, &brush)
        });
        self.text_lines(piece, &subject, DecorationLine::LINE_THROUGH);
    }

    fn fill_and_stroke(
        &mut self,
        subject: &Subject,
        stroke: &Stroke,
        draw: impl Fn(&mut Self, Option<&Stroke>, Brush),
    ) {
        let svg = &subject.style.svg;
        for part in svg.paint_order {
            let (paint, opacity, stroke) = match part {
                PaintPart::Fill => (&svg.fill, svg.fill_opacity, None),
                PaintPart::Stroke if stroke.width > 0.0 => {
                    (&svg.stroke, svg.stroke_opacity, Some(stroke))
                }
                _ => continue,
            };
            if let Some(brush) = self.brush(paint, opacity, subject) {
                draw(self, stroke, brush);
            }
        }
    }

    fn glyph_runs(
        &mut self,
        piece: &TextPiece,
        transform: Affine,
        stroke: Option<&Stroke>,
        brush: &Brush,
    ) {
        for (own, run) in &piece.runs {
            let run = GlyphRun { stroke: stroke.cloned().map(Box::new), ..run.clone() };
            self.list.glyphs(transform * *own, run, brush.clone().transformed(own.inverse()));
        }
    }

    /// A line has the fill and the stroke of the element that asks for it.
    fn text_lines(&mut self, piece: &TextPiece, subject: &Subject, which: DecorationLine) {
        for style in &piece.decorators {
            let subject = Subject { style: style.clone(), ..subject.clone() };
            let width =
                style.svg.stroke_width.resolve(crate::svg::attributes::diagonal(subject.viewport));
            let stroke = Stroke::new(width.into()).with_join(peniko::kurbo::Join::Miter);
            let thickness = f64::from(style.font.font_size) / 20.0;
            for line in (style.decor.text_decoration_line & which).iter() {
                for (place, row) in piece.rows() {
                    let top = match line {
                        DecorationLine::UNDERLINE => thickness * 1.5,
                        DecorationLine::OVERLINE => row.y0 + thickness,
                        _ => row.y0 * 3.0 / 8.0,
                    };
                    let bar = Shape::Rect(Rect::new(row.x0, top, row.x1, top + thickness));
                    self.fill_and_stroke(&subject, &stroke, |painter, stroke, brush| {
                        let (transform, brush) =
                            (subject.transform * place, brush.transformed(place.inverse()));
                        match stroke {
                            Some(it) => {
                                painter.list.stroke(transform, bar.clone(), it.clone(), brush)
                            }
                            None => painter.list.fill(transform, bar.clone(), brush),
                        }
                    });
                }
            }
        }
    }
}
