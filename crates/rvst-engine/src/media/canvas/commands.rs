//! Carries out a canvas's drawing commands.

use peniko::kurbo::{Affine, Rect};
use peniko::{Color, Compose, Extend};
use rvst_paint::Assets;
use rvst_paint::images::{Picture, Sampling, bitmap_brush, pixmap_from_rgba};
use rvst_paint::list::{Bitmap, Brush, Effects, GlyphRun, ListBuilder, Shape};
use serde::Deserialize;

use super::style::{Paint, Path, State};
use super::{Canvas, text};
use crate::Engine;

type Matrix = [f64; 6];

/// Each drawing carries the matrix in force. Paths are in the canvas's own pixels.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(crate) enum Command {
    State(Box<State>),
    Clip(Path),
    /// Keeps only this many clips.
    Unclip(usize),
    Fill(Matrix, Path),
    Stroke(Matrix, Path),
    FillRect(Matrix, [f64; 4]),
    Clear(Matrix, [f64; 4]),
    /// The text, where it goes, how wide it may be, and whether it is stroked.
    Text(Matrix, String, [f64; 2], Option<f64>, bool),
    /// A handle, where all of it would go, and the part of that to draw.
    Image(Matrix, u32, [f64; 4], [f64; 4]),
}

fn rect([x, y, width, height]: [f64; 4]) -> Rect {
    Rect::from_origin_size((x, y), (width, height))
}

impl Canvas {
    pub(super) fn run(&mut self, command: Command, own: u32, engine: &mut Engine) {
        match command {
            Command::State(state) => self.state = *state,
            Command::Clip(path) => self.clips.push(path.shape(Affine::IDENTITY)),
            Command::Unclip(kept) => {
                self.clips.truncate(kept);
                self.waiting.iter_mut().for_each(|(list, _)| list.pop_to(kept));
            }
            Command::Fill(matrix, path) => {
                let transform = Affine::new(matrix);
                self.paint(false, own, engine, |list, brush| {
                    list.fill(
                        Affine::IDENTITY,
                        path.shape(Affine::IDENTITY),
                        brush.transformed(transform),
                    )
                });
            }
            Command::FillRect(matrix, area) => self.paint(false, own, engine, |list, brush| {
                list.fill(Affine::new(matrix), Shape::Rect(rect(area)), brush)
            }),
            Command::Stroke(matrix, path) => {
                let (transform, stroke) = (Affine::new(matrix), self.state.stroke());
                self.paint(true, own, engine, |list, brush| {
                    list.stroke(transform, path.shape(transform.inverse()), stroke, brush)
                });
            }
            Command::Clear(matrix, area) => self.clear(Affine::new(matrix), rect(area)),
            Command::Text(matrix, text, [x, y], most, stroked) => {
                let (runs, place) = text::place(engine, &self.state, &text, most);
                let (place, stroke) = (
                    Affine::translate((x, y)) * place,
                    stroked.then(|| Box::new(self.state.stroke())),
                );
                self.paint(stroked, own, engine, |list, brush| {
                    let brush = brush.transformed(place.inverse());
                    runs.into_iter().for_each(|run| {
                        list.glyphs(
                            Affine::new(matrix) * place,
                            GlyphRun { stroke: stroke.clone(), ..run },
                            brush.clone(),
                        )
                    });
                });
            }
            Command::Image(matrix, handle, whole, part) => {
                let (Some(picture), sampling) =
                    (self.source(handle, own, engine), self.state.sampling())
                else {
                    return;
                };
                self.with_effects(true, |list| {
                    list.push_clip(Affine::new(matrix), Shape::Rect(rect(part)));
                    let assets =
                        &mut Assets { text: &mut engine.text, images: &mut engine.media.images };
                    picture.draw(list, assets, Affine::new(matrix), rect(whole), 1.0, sampling);
                });
            }
        }
    }

    fn source(&mut self, handle: u32, own: u32, engine: &mut Engine) -> Option<Picture> {
        let media = &mut engine.media;
        match if handle == own { Some(self) } else { media.canvases.get_mut(&handle) } {
            Some(canvas) => canvas.pixels(&mut media.renderer).map(Picture::from),
            None => media.pictures.get(&handle).cloned(),
        }
    }

    fn with_effects(&mut self, is_picture: bool, draw: impl FnOnce(&mut ListBuilder)) {
        let effects = self.state.effects(is_picture);
        let list = self.list();
        let depth = list.depth();
        effects.into_iter().for_each(|effects| list.push_layer(effects));
        draw(list);
        list.pop_to(depth);
    }

    fn paint(
        &mut self,
        stroked: bool,
        own: u32,
        engine: &mut Engine,
        draw: impl FnOnce(&mut ListBuilder, Brush),
    ) {
        let state = std::mem::take(&mut self.state);
        let paint = if stroked { &state.stroke_style } else { &state.fill_style };
        let brush = paint.brush(state.global_alpha, state.sampling(), |handle| {
            self.source(handle, own, engine)?.bitmap().cloned()
        });
        let is_picture = matches!(paint, Paint::Pattern(..));
        self.state = state;
        if let Some(brush) = brush {
            self.with_effects(is_picture, |list| draw(list, brush));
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
        let bitmap = Bitmap::new(pixmap_from_rgba(width, height, rgba));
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
