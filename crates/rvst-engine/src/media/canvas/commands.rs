//! Carries out a canvas's drawing commands.

use peniko::kurbo::{Affine, Rect};
use peniko::{Color, Compose, Extend};
use rvst_display_list::{Brush, Effects, GlyphRun, ListBuilder, PixelRect, Shape};
use rvst_paint::Assets;
use rvst_paint::images::Purpose;
use rvst_protocol::services::canvas::{CanvasPaint, CanvasSetting, Described};

use super::batch::{Action, Drawing};
use super::{Canvas, Context, style, text};
use crate::Engine;

/// Commands are drawn after this many, while their items are still in the processor's cache.
const MAX_WAITING: usize = 1024;
/// A picture of more pixels is drawn at once, so that the list does not hold on to many.
const HELD_PIXELS: usize = 1 << 18;

/// JSON has null for a number that is not finite.
pub(super) fn steps(numbers: &[Option<f64>]) -> Vec<f64> {
    numbers.iter().map(|number| number.unwrap_or(f64::NAN)).collect()
}

/// A rectangle in the canvas's own pixels, if it stays upright.
fn upright(transform: Affine, rect: Rect) -> Option<Rect> {
    matches!(transform.as_coeffs(), [_, 0.0, 0.0, ..]).then(|| transform.transform_rect_bbox(rect))
}

impl Context {
    fn change(&mut self, settings: Vec<CanvasSetting>) {
        use CanvasSetting::{Filter, Font, FontKerning, LetterSpacing, WordSpacing};
        for setting in settings {
            match &setting {
                Filter(text) => self.filters = style::filters(text),
                Font(_) | FontKerning(_) | LetterSpacing(_) | WordSpacing(_) => self.font = None,
                _ => {}
            }
            self.state.set(setting);
        }
        self.effects = style::effects(&self.state, &self.filters);
    }
}

impl Canvas {
    /// `own` is its handle. It is out of the engine meanwhile.
    pub(super) fn run(&mut self, drawing: Drawing<'_>, own: u32, engine: &mut Engine) {
        let Drawing { action, color, alpha, line_width, transform } = drawing;
        let (ink, context) = ((color, alpha), &mut self.context);
        match action {
            Action::Described(Described::State(settings)) => context.change(settings),
            Action::Described(Described::Paint(paint)) => context.paint = paint,
            Action::Clip(path) => context.clips.push(path.area()),
            Action::Unclip(kept) => {
                context.clips.truncate(kept);
                self.waiting.iter_mut().for_each(|(list, _)| list.pop_to(kept));
            }
            Action::Fill(path) => self.paint(ink, engine, |list, brush| {
                list.fill(Affine::IDENTITY, path.area(), brush.transformed(transform));
            }),
            Action::FillRect(area) => self.paint(ink, engine, |list, brush| {
                list.fill(transform, Shape::Rect(area), brush);
            }),
            Action::Stroke(path) => {
                let stroke = style::stroke(&context.state, line_width);
                self.paint(ink, engine, |list, brush| {
                    list.stroke(transform, path.shape(transform.inverse()), stroke, brush);
                });
            }
            Action::Clear(area) => self.clear(transform, area, engine),
            Action::Erase => {
                self.waiting = None;
                self.erase(self.area);
            }
            Action::Described(Described::Text(text)) => context.text = text,
            Action::Text(point, most, stroked) => {
                let stroke = stroked.then(|| Box::new(style::stroke(&context.state, line_width)));
                let (mut runs, place) = text::place(engine, context, most);
                let mut place = transform * Affine::translate(point.to_vec2()) * place;
                if !stroked {
                    place = text::fit_to_pixels(&mut runs, place);
                }
                self.paint(ink, engine, |list, brush| {
                    let brush = brush.transformed(place.inverse() * transform);
                    for run in runs {
                        list.glyphs(
                            place,
                            GlyphRun { stroke: stroke.clone(), ..run },
                            brush.clone(),
                        );
                    }
                });
            }
            Action::Image(handle, whole, part) => {
                let other = (handle != own).then_some(handle);
                self.image(other, transform, (whole, part.intersect(whole)), alpha, engine);
            }
        }
        if self.waiting.as_ref().is_some_and(|(_, count)| *count >= MAX_WAITING) {
            self.draw_waiting(&mut engine.media.canvases.renderer);
        }
    }

    /// With no handle it draws itself.
    fn image(
        &mut self,
        handle: Option<u32>,
        transform: Affine,
        (whole, part): (Rect, Rect),
        alpha: f32,
        engine: &mut Engine,
    ) {
        let (media, sampling) = (&mut engine.media, style::sampling(&self.context.state));
        let picture = match handle {
            Some(handle) => match media.canvases.by_handle.get(&handle) {
                Some(canvas) => canvas.picture(),
                None => media.pictures.get(&handle).cloned(),
            },
            None => {
                self.draw_waiting(&mut media.canvases.renderer);
                self.picture()
            }
        };
        let Some(picture) = picture.filter(|_| part.area() > 0.0) else { return };
        media.images.decoding.purpose = Purpose::Canvas;
        let Some((bitmap, place)) =
            picture.bitmap_for(&mut media.images, transform, whole, sampling)
        else {
            let assets = &mut Assets { text: &mut engine.text, images: &mut media.images };
            self.with_effects(|list| {
                list.push_layer(Effects { opacity: alpha, ..Effects::default() });
                list.push_clip(transform, Shape::Rect(part));
                picture.draw(list, assets, transform, whole, 1.0, sampling);
            });
            return self.draw_waiting(&mut media.canvases.renderer);
        };
        let is_large = bitmap.pixmap().data().len() > HELD_PIXELS && picture.is_encoded();
        let sampler = sampling.sampler(Extend::Pad).with_alpha(alpha);
        let brush = |place| Brush::Image((bitmap, sampler, place).into());
        // As in Chromium, the edges are sharp, so that tiles side by side leave no seam.
        self.with_effects(|list| {
            match upright(transform, part).filter(|it| it.size().min_side() >= 1.0) {
                Some(rect) => {
                    list.fill(Affine::IDENTITY, Shape::Rect(rect.round()), brush(transform * place))
                }
                None => list.fill(transform, Shape::Rect(part), brush(place)),
            }
        });
        if is_large {
            self.draw_waiting(&mut media.canvases.renderer);
        }
    }

    fn with_effects(&mut self, draw: impl FnOnce(&mut ListBuilder)) {
        let effects = self.context.effects.clone();
        let list = self.list();
        let depth = list.depth();
        effects.into_iter().for_each(|effects| list.push_layer(effects));
        draw(list);
        list.pop_to(depth);
    }

    fn paint(
        &mut self,
        (color, alpha): (Option<[u8; 4]>, f32),
        engine: &Engine,
        draw: impl FnOnce(&mut ListBuilder, Brush),
    ) {
        let Context { paint, state, .. } = &mut self.context;
        let paint = color.map_or_else(|| std::mem::take(paint), CanvasPaint::Color);
        let pattern = |handle| engine.media.canvases.by_handle.get(&handle)?.bitmap();
        if let Some(brush) = style::brush(&paint, alpha, style::sampling(state), pattern) {
            self.with_effects(|list| draw(list, brush));
        }
    }

    fn clear(&mut self, transform: Affine, area: Rect, engine: &mut Engine) {
        // As in Chromium, an upright one has sharp edges.
        let (transform, area) = upright(transform, area)
            .map_or((transform, area), |rect| (Affine::IDENTITY, rect.round()));
        match (transform == Affine::IDENTITY && self.context.clips.is_empty())
            .then(|| area.intersect(self.area.to_rect()))
        {
            Some(rect) => {
                match rect == self.area.to_rect() {
                    true => self.waiting = None,
                    false => self.draw_waiting(&mut engine.media.canvases.renderer),
                }
                self.erase(PixelRect::around(rect));
            }
            None => {
                let list = self.list();
                list.push_layer(Effects::blend(Compose::DestOut));
                list.fill(transform, Shape::Rect(area), Brush::Solid(Color::BLACK));
                list.pop();
            }
        }
    }
}
