//! Turns a box's CSS pixels into device pixels, snapped as Chromium snaps them.

use peniko::kurbo::{self, Affine, Vec2};
use rvst_core::{Point, Rect};

/// Where a box's coordinates lie. Shapes are made in device pixels before `transform`.
#[derive(Clone, Copy, Debug)]
pub struct Placement {
    /// From its device pixels to the viewport's.
    pub transform: Affine,
    /// The box's origin, in CSS pixels from the origin of the nearest transformed box.
    offset: Vec2,
    pub(crate) scale: f64,
}

impl Placement {
    pub(crate) fn new(scale: f32) -> Self {
        Self { transform: Affine::IDENTITY, offset: Vec2::ZERO, scale: scale.into() }
    }

    /// The place whose CSS pixels `transform` takes to the device, and that has `scale` pixels of
    /// its own to each.
    pub(crate) fn under(transform: Affine, scale: f64) -> Self {
        let [a, b, c, d, x, y] = transform.as_coeffs();
        let transform = Affine::new([a / scale, b / scale, c / scale, d / scale, x, y]);
        Self { transform, offset: Vec2::ZERO, scale }
    }

    pub(crate) fn moved(self, by: Point) -> Self {
        Self { offset: self.offset + Vec2::new(by.x.into(), by.y.into()), ..self }
    }

    /// The place under a transform that is given in CSS pixels.
    pub fn transformed(self, css: Affine) -> Self {
        let exact = self.offset * self.scale;
        let [a, b, c, d, x, y] = css.as_coeffs();
        let own = Affine::new([a, b, c, d, x * self.scale, y * self.scale]);
        let only_moves = [a, b, c, d] == [1.0, 0.0, 0.0, 1.0];
        let offset = if only_moves { (exact - exact.round()) / self.scale } else { Vec2::ZERO };
        let transform = self.transform * Affine::translate(exact.round()) * own;
        Self { transform, offset, ..self }
    }

    /// The place of a block's lines, given that of its content. They are turned by right angles, so
    /// whole pixels stay whole.
    pub(crate) fn along_lines(self, block: &rvst_layout::LayoutBox) -> Self {
        if !block.mode.is_vertical() {
            return self;
        }
        let [a, b, c, d, x, y] = block.line_transform().as_coeffs();
        let turn = Affine::new([a, b, c, d, 0.0, 0.0]);
        let offset = turn.inverse() * (self.offset + Vec2::new(x, y)).to_point();
        Self { transform: self.transform * turn, offset: offset.to_vec2(), ..self }
    }

    /// The place in which a rectangle is upside down, on the same pixels.
    pub(crate) fn flipped_within(self, rect: Rect) -> Self {
        let transform = self.transform * Affine::FLIP_Y;
        let y = -self.offset.y - f64::from(rect.y + rect.bottom());
        Self { transform, offset: Vec2::new(self.offset.x, y), ..self }
    }

    pub(crate) fn length(&self, css: f32) -> f64 {
        f64::from(css) * self.scale
    }

    pub(crate) fn point(&self, x: f32, y: f32) -> kurbo::Point {
        ((self.offset + Vec2::new(x.into(), y.into())) * self.scale).to_point()
    }

    pub(crate) fn exact(&self, rect: Rect) -> kurbo::Rect {
        let origin = self.point(rect.x, rect.y);
        kurbo::Rect::from_origin_size(origin, (self.length(rect.width), self.length(rect.height)))
    }

    /// The rectangle on whole pixels. One that is thin but not empty keeps a pixel.
    pub fn snapped(&self, rect: Rect) -> kurbo::Rect {
        let exact = self.exact(rect);
        let snap = |from: f64, to: f64| {
            let start = (from + 0.5).floor();
            let least = if to - from > 0.0625 { 1.0 } else { 0.0 };
            (start, (to + 0.5).floor().max(start + least))
        };
        let ((x0, x1), (y0, y1)) = (snap(exact.x0, exact.x1), snap(exact.y0, exact.y1));
        kurbo::Rect::new(x0, y0, x1, y1)
    }

    /// A line's width on whole pixels: rounded down, but never to nothing.
    pub fn line_width(&self, css: f32) -> f64 {
        if css > 0.0 { (self.length(css) + 1e-3).floor().max(1.0) } else { 0.0 }
    }

    /// From CSS pixels at the corner of a snapped rectangle to the place's own pixels.
    pub fn css_at(&self, rect: kurbo::Rect) -> Affine {
        Affine::translate(rect.origin().to_vec2()) * Affine::scale(self.scale)
    }

    /// Device pixels to one CSS pixel, with the transform's magnification.
    pub fn zoom(&self) -> f64 {
        self.scale * magnification(self.transform)
    }
}

/// How much a transform enlarges lengths, on average.
pub(crate) fn magnification(transform: Affine) -> f64 {
    transform.determinant().abs().sqrt()
}
