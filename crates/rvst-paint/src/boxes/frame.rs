//! The edges of a box in device pixels, with their corners.

use peniko::kurbo::{Affine, Insets, Rect, Vec2};
use rvst_core::Sides;
use rvst_layout::{BoxFlags, Fragment, FragmentKind, LayoutBox};
use rvst_style::ComputedStyle;
use rvst_style::values::{BorderStyle, BoxArea, BoxDecorationBreak, Radius};

use crate::place::Placement;
use rvst_display_list::{Corners, Shape};

/// A rectangle with elliptical corners.
#[derive(Clone, Copy)]
pub(crate) struct Rounded {
    pub rect: Rect,
    pub corners: Corners,
}

impl Rounded {
    /// Resolves radii against the rectangle, and shrinks them all alike until they fit.
    pub fn new(rect: Rect, radii: [&Radius; 4], scale: f64) -> Self {
        let (width, height) = ((rect.width() / scale) as f32, (rect.height() / scale) as f32);
        let resolve = |radius: &Radius| {
            Vec2::new(radius.x.resolve(width).into(), radius.y.resolve(height).into())
        };
        Self { rect, corners: radii.map(|radius| resolve(radius) * scale) }.fitted()
    }

    pub fn fitted(self) -> Self {
        let [a, b, c, d] = self.corners;
        let (width, height) = (self.rect.width(), self.rect.height());
        let sides =
            [(width, a.x + b.x), (width, d.x + c.x), (height, a.y + d.y), (height, b.y + c.y)];
        let factor = sides
            .iter()
            .filter(|side| side.1 > 0.0)
            .fold(1.0, |least: f64, side| least.min(side.0 / side.1));
        Self { corners: self.corners.map(|corner| corner * factor), ..self }
    }

    pub fn is_square(&self) -> bool {
        self.corners.iter().all(|corner| corner.x <= 0.0 || corner.y <= 0.0)
    }

    pub fn shape(&self) -> Shape {
        Shape::rounded(self.rect, self.corners)
    }

    /// Moves each edge inwards, with the curves following.
    pub fn inset(&self, by: Sides<f64>) -> Self {
        let mut rect = self.rect - Insets::new(by.left, by.top, by.right, by.bottom);
        if self.rect.width() < by.left + by.right || self.rect.height() < by.top + by.bottom {
            rect = Rect::from_origin_size(self.rect.center(), (0.0, 0.0));
        }
        let cuts =
            [(by.left, by.top), (by.right, by.top), (by.right, by.bottom), (by.left, by.bottom)];
        let cut = |radius: f64, by: f64| if radius > 0.0 { (radius - by).max(0.0) } else { 0.0 };
        let corners = std::array::from_fn(|at| {
            Vec2::new(cut(self.corners[at].x, cuts[at].0), cut(self.corners[at].y, cuts[at].1))
        });
        Self { rect, corners }.fitted()
    }

    /// Grows by a shadow's spread, under which small corners stay nearly square.
    pub fn spread(&self, by: f64) -> Self {
        if by <= 0.0 {
            return self.inset(Sides::all(-by));
        }
        let grow = |radius: f64| radius + by * (1.0 + ((radius / by).min(1.0) - 1.0).powi(3));
        let corners = self.corners.map(|corner| Vec2::new(grow(corner.x), grow(corner.y)));
        Self { rect: self.rect.inflate(by, by), corners }.fitted()
    }

    pub fn moved(&self, by: Vec2) -> Self {
        Self { rect: self.rect + by, ..*self }
    }

    /// The radius of the corners, if all are equal circles.
    pub fn uniform_radius(&self) -> Option<f64> {
        let radius = self.corners[0].x;
        self.corners
            .iter()
            .all(|each| (each.x - radius).abs() < 0.01 && (each.y - radius).abs() < 0.01)
            .then_some(radius)
    }
}

/// A box, or the part of an inline box on one line.
pub(crate) struct Frame {
    pub place: Placement,
    pub transform: Affine,
    pub border_box: Rounded,
    pub border: Sides<f64>,
    padding: Sides<f64>,
}

impl Frame {
    pub fn of_box(own: &LayoutBox, place: &Placement) -> Self {
        Self::new(own, own.decorated_rect(), place)
    }

    pub fn of_fragment(
        block: &LayoutBox,
        own: &LayoutBox,
        fragment: &Fragment,
        place: &Placement,
    ) -> Self {
        let mut frame = Self::new(own, block.physical_rect(fragment.rect), place);
        let FragmentKind::InlineBox { left_edge, right_edge } = fragment.kind else { return frame };
        if own.style.boxes.box_decoration_break == BoxDecorationBreak::Clone {
            return frame;
        }
        let has = block
            .mode
            .physical_sides(Sides { left: left_edge, right: right_edge, ..Sides::all(true) })
            .to_array();
        for sides in [&mut frame.border, &mut frame.padding] {
            let each = [&mut sides.top, &mut sides.right, &mut sides.bottom, &mut sides.left];
            each.into_iter().zip(has).filter(|it| !it.1).for_each(|it| *it.0 = 0.0);
        }
        for corner in (0..4).filter(|&at| !(has[at] && has[(at + 3) % 4])) {
            frame.border_box.corners[corner] = Vec2::ZERO;
        }
        frame
    }

    pub fn new(own: &LayoutBox, rect: rvst_core::Rect, place: &Placement) -> Self {
        let outer = place.snapped(rect);
        // Half of a collapsed border covers whichever pixels the whole of it was snapped to.
        let border = if own.is(BoxFlags::COLLAPSED_BORDERS) {
            let inner = place.snapped(rect.inset(own.border));
            let (top, right) = (inner.y0 - outer.y0, outer.x1 - inner.x1);
            Sides { top, right, bottom: outer.y1 - inner.y1, left: inner.x0 - outer.x0 }
        } else {
            let (Sides { top, right, bottom, left }, gutter) = (own.border, own.scrollbar_gutter());
            let (right, left) = (right - gutter.right, left - gutter.left);
            Sides { top, right, bottom: bottom - gutter.bottom, left }
                .map(|&width| place.line_width(width))
        };
        Self {
            place: *place,
            transform: place.transform,
            border_box: Rounded::new(outer, own.style.radii(), place.scale),
            border,
            padding: own.padding.map(|&width| place.length(width).round()),
        }
    }

    /// One with square corners, whose border lies between two rectangles of the place's pixels.
    pub fn between(place: &Placement, outer: Rect, inner: Rect) -> Self {
        let (top, right) = (inner.y0 - outer.y0, outer.x1 - inner.x1);
        Self {
            place: *place,
            transform: place.transform,
            border_box: Rounded { rect: outer, corners: Corners::default() },
            border: Sides { top, right, bottom: outer.y1 - inner.y1, left: inner.x0 - outer.x0 },
            padding: Sides::all(0.0),
        }
    }

    /// That of something which has a style and no box, such as a part of a scrollbar.
    pub fn of_style(style: &ComputedStyle, rect: rvst_core::Rect, place: &Placement) -> Self {
        Self {
            place: *place,
            transform: place.transform,
            border_box: Rounded::new(place.snapped(rect), style.radii(), place.scale),
            border: style.border_widths().map(|&width| place.line_width(width)),
            padding: Sides::all(0.0),
        }
    }

    pub fn padding_box(&self) -> Rounded {
        self.border_box.inset(self.border)
    }

    pub fn area(&self, area: BoxArea) -> Rounded {
        match area {
            BoxArea::PaddingBox => self.padding_box(),
            BoxArea::ContentBox | BoxArea::FillBox => self.padding_box().inset(self.padding),
            _ => self.border_box,
        }
    }

    /// Whether it still has the bevel of an unstyled control, which stands for the native look.
    pub fn has_native_border(&self, style: &ComputedStyle) -> bool {
        let is_bevel = |style| matches!(style, BorderStyle::Inset | BorderStyle::Outset);
        self.border_box.is_square() && style.border_styles().to_array().into_iter().all(is_bevel)
    }
}
