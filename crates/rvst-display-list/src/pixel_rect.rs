//! Rectangles of whole device pixels.

use peniko::kurbo::{Affine, Rect};

/// The pixels from `left` and `top` up to, but not including, `right` and `bottom`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[allow(missing_docs, reason = "the fields name themselves")]
pub struct PixelRect {
    pub left: i32,
    pub top: i32,
    pub right: i32,
    pub bottom: i32,
}

/// Far outside any surface, and far from overflowing.
const FAR: f64 = (1 << 28) as f64;

impl PixelRect {
    /// Every pixel that there can be.
    pub const EVERYWHERE: Self =
        Self { left: -FAR as i32, top: -FAR as i32, right: FAR as i32, bottom: FAR as i32 };

    /// A surface of this size.
    pub fn from_size(width: u32, height: u32) -> Self {
        Self { left: 0, top: 0, right: width as i32, bottom: height as i32 }
    }

    /// Every pixel that the rectangle touches. One with a NaN in it touches none.
    pub fn around(rect: Rect) -> Self {
        if rect.is_nan() {
            return Self::default();
        }
        let [left, top, right, bottom] =
            [rect.x0.floor(), rect.y0.floor(), rect.x1.ceil(), rect.y1.ceil()]
                .map(|edge| edge.clamp(-FAR, FAR) as i32);
        Self { left, top, right, bottom }
    }

    /// The same area as a geometric rectangle.
    pub fn to_rect(self) -> Rect {
        Rect::new(self.left.into(), self.top.into(), self.right.into(), self.bottom.into())
    }

    /// Every pixel that it touches under a transform.
    pub fn transformed(self, by: Affine) -> Self {
        if self.is_empty() { self } else { Self::around(by.transform_rect_bbox(self.to_rect())) }
    }

    /// The same rectangle, so many pixels further right and down.
    pub fn moved(self, x: i32, y: i32) -> Self {
        Self {
            left: self.left + x,
            top: self.top + y,
            right: self.right + x,
            bottom: self.bottom + y,
        }
    }

    /// The width.
    pub fn width(self) -> u32 {
        (self.right - self.left).max(0) as u32
    }

    /// The height.
    pub fn height(self) -> u32 {
        (self.bottom - self.top).max(0) as u32
    }

    /// How many pixels it holds.
    pub fn area(self) -> u64 {
        u64::from(self.width()) * u64::from(self.height())
    }

    /// Whether it holds no pixel.
    pub fn is_empty(self) -> bool {
        self.right <= self.left || self.bottom <= self.top
    }

    /// Whether the two share a pixel.
    pub fn overlaps(self, other: Self) -> bool {
        !self.intersect(other).is_empty()
    }

    /// The pixels in both.
    pub fn intersect(self, other: Self) -> Self {
        Self {
            left: self.left.max(other.left),
            top: self.top.max(other.top),
            right: self.right.min(other.right),
            bottom: self.bottom.min(other.bottom),
        }
    }

    /// The smallest rectangle that holds the pixels of both.
    pub fn union(self, other: Self) -> Self {
        match (self.is_empty(), other.is_empty()) {
            (true, _) => other,
            (_, true) => self,
            _ => Self {
                left: self.left.min(other.left),
                top: self.top.min(other.top),
                right: self.right.max(other.right),
                bottom: self.bottom.max(other.bottom),
            },
        }
    }

    /// The rectangle with every edge moved outwards. An empty one stays empty.
    pub fn inflate(self, by: i32) -> Self {
        if self.is_empty() {
            return self;
        }
        Self {
            left: self.left - by,
            top: self.top - by,
            right: self.right + by,
            bottom: self.bottom + by,
        }
    }
}

impl PixelRect {
    /// The pixels that it may touch once it is projected.
    pub fn projected(self, projection: rvst_core::Projection) -> Self {
        let [left, top, right, bottom] =
            [self.left, self.top, self.right, self.bottom].map(|it| it as f32);
        let seen = projection.bounds(rvst_core::Rect::from_edges(left, top, right, bottom));
        Self::around(Rect::new(
            seen.x.into(),
            seen.y.into(),
            seen.right().into(),
            seen.bottom().into(),
        ))
    }
}
