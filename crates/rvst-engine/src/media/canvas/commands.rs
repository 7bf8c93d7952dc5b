//! Carries out a canvas's drawing commands.

use peniko::kurbo::{Affine, Rect};
use peniko::{Color, Compose, Extend, ImageAlphaType};
use rvst_display_list::{Bitmap, Brush, Effects, GlyphRun, ListBuilder, Shape};
use rvst_paint::Assets;
use rvst_paint::images::{Picture, Purpose, Sampling, bitmap_brush};
use rvst_protocol::services::canvas::{CanvasPaint, Described};
use rvst_render_cpu::{PixelMetadata, Pixmap};

use super::batch::{Action, Drawing, rect};
use super::path::Path;
use super::{Canvas, style, text};
use crate::Engine;

/// JSON has null for a number that is not finite.
pub(super) fn steps(numbers: &[Option<f64>]) -> Vec<f64> {
    numbers.iter().map(|number| number.unwrap_or(f64::NAN)).collect()
}

impl Canvas {
    pub(super) fn run(&mut self, drawing: Drawing<'_>, own: u32, engine: &mut Engine) {
        let Drawing { action, color, alpha, line_width, transform } = drawing;
        let ink = (color, alpha);
        match action {
            Action::Described(Described::State(state)) => {
                if state.filter != self.state.filter {
                    self.filters = style::filters(&state.filter);
                }
                self.state = *state;
            }
            Action::Described(Described::Paint(paint)) => self.paint = paint,
            Action::Described(Described::Clip(numbers, evenodd)) => {
                self.clips.push(Path { steps: &steps(&numbers), evenodd }.shape(Affine::IDENTITY));
            }
            Action::Described(Described::Unclip(kept)) => {
                self.clips.truncate(kept);
                self.waiting.iter_mut().for_each(|(list, _)| list.pop_to(kept));
            }
            Action::Fill(path) => self.paint(ink, own, engine, |list, brush| {
                list.fill(
                    Affine::IDENTITY,
                    path.shape(Affine::IDENTITY),
                    brush.transformed(transform),
                )
            }),
            Action::FillRect(area) => self.paint(ink, own, engine, |list, brush| {
                list.fill(transform, Shape::Rect(area), brush)
            }),
            Action::Stroke(path) => {
                let stroke = style::stroke(&self.state, line_width);
                self.paint(ink, own, engine, |list, brush| {
                    list.stroke(transform, path.shape(transform.inverse()), stroke, brush)
                });
            }
            Action::Clear(area) => self.clear(transform, area),
            Action::Described(Described::Text(text, [x, y], most, stroked)) => {
                let (runs, place) = text::place(engine, &self.state, &text, most);
                let (place, stroke) = (
                    Affine::translate((x, y)) * place,
                    stroked.then(|| Box::new(style::stroke(&self.state, line_width))),
                );
                self.paint(ink, own, engine, |list, brush| {
                    let brush = brush.transformed(place.inverse());
                    runs.into_iter().for_each(|run| {
                        list.glyphs(
                            transform * place,
                            GlyphRun { stroke: stroke.clone(), ..run },
                            brush.clone(),
                        )
                    });
                });
            }
            Action::Described(Described::Image(handle, whole, part)) => {
                let (Some(picture), sampling) =
                    (self.source(handle, own, engine), style::sampling(&self.state))
                else {
                    return;
                };
                self.with_effects(alpha, |list| {
                    list.push_clip(transform, Shape::Rect(rect(part)));
                    let assets =
                        &mut Assets { text: &mut engine.text, images: &mut engine.media.images };
                    assets.images.decoding.purpose = Purpose::Canvas;
                    picture.draw(list, assets, transform, rect(whole), 1.0, sampling);
                });
            }
        }
    }

    fn source(&mut self, handle: u32, own: u32, engine: &mut Engine) -> Option<Picture> {
        let media = &mut engine.media;
        match if handle == own { Some(self) } else { media.canvases.get_mut(&handle) } {
            Some(canvas) => canvas.pixels(&mut media.renderer).map(super::picture_of),
            None => media.pictures.get(&handle).cloned(),
        }
    }

    fn with_effects(&mut self, opacity: f32, draw: impl FnOnce(&mut ListBuilder)) {
        let effects = style::effects(&self.state, &self.filters, opacity);
        let list = self.list();
        let depth = list.depth();
        effects.into_iter().for_each(|effects| list.push_layer(effects));
        draw(list);
        list.pop_to(depth);
    }

    fn paint(
        &mut self,
        (color, alpha): (Option<[u8; 4]>, f32),
        own: u32,
        engine: &mut Engine,
        draw: impl FnOnce(&mut ListBuilder, Brush),
    ) {
        let paint = color.map_or_else(|| std::mem::take(&mut self.paint), CanvasPaint::Color);
        let brush = style::brush(&paint, alpha, style::sampling(&self.state), |handle| {
            Some(self.source(handle, own, engine)?.canvas()?.bitmap())
        });
        let opacity = if matches!(paint, CanvasPaint::Pattern(..)) { alpha } else { 1.0 };
        if let Some(brush) = brush {
            self.with_effects(opacity, |list| draw(list, brush));
        }
    }

    fn clear(&mut self, transform: Affine, area: Rect) {
        let [_, shear_y, shear_x, ..] = transform.as_coeffs();
        let covers_all = (shear_x, shear_y) == (0.0, 0.0)
            && transform.transform_rect_bbox(area).contains_rect(self.area.to_rect());
        if covers_all && self.clips.is_empty() {
            (self.drawn, self.waiting) = (None, None);
            return;
        }
        let list = self.list();
        list.push_layer(Effects::blend(Compose::DestOut));
        list.fill(transform, Shape::Rect(area), Brush::Solid(Color::BLACK));
        list.pop();
    }

    /// `putImageData`, which no clip, matrix or blending touches.
    pub(super) fn write(&mut self, x: i32, y: i32, width: u16, height: u16, rgba: &[u8]) {
        let area = rect([x.into(), y.into(), width.into(), height.into()]);
        let Some(rgba) = rgba.get(..usize::from(width) * usize::from(height) * 4) else { return };
        let straight = PixelMetadata::new(ImageAlphaType::Alpha, true);
        let bitmap = Bitmap::new(Pixmap::from_parts(rgba.to_vec(), width, height, straight));
        let clips = std::mem::take(&mut self.clips);
        self.clear(Affine::IDENTITY, area);
        let brush = bitmap_brush(
            bitmap,
            Affine::translate(area.origin().to_vec2()),
            Extend::Pad,
            Sampling::Nearest,
        );
        self.list().fill(Affine::IDENTITY, Shape::Rect(area), brush);
        self.clips = clips;
    }
}
