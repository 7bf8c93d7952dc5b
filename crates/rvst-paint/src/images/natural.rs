//! A picture's own size, and CSS's rules for sizing it.

use peniko::kurbo::Size;

/// What a picture says of its size in CSS pixels. A gradient says nothing.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[allow(missing_docs, reason = "the fields name themselves")]
pub struct Natural {
    pub width: Option<f64>,
    pub height: Option<f64>,
    /// Width over height.
    pub ratio: Option<f64>,
}

impl Natural {
    /// The size of a picture that has both lengths.
    pub fn of(width: f64, height: f64) -> Self {
        Self {
            width: Some(width),
            height: Some(height),
            ratio: (width > 0.0 && height > 0.0).then(|| width / height),
        }
    }

    /// The size at which it covers the room, or just fits in it.
    pub fn fitted(self, room: Size, cover: bool) -> Size {
        match self.ratio {
            Some(ratio) if (room.width / ratio > room.height) == cover => {
                Size::new(room.width, room.width / ratio)
            }
            Some(ratio) => Size::new(room.height * ratio, room.height),
            None => room,
        }
    }

    /// The size, given the lengths that were asked for and the room to fall back on.
    pub fn sized(self, width: Option<f64>, height: Option<f64>, room: Size) -> Size {
        let (width, height) = if width.is_none() && height.is_none() {
            (self.width, self.height)
        } else {
            (width, height)
        };
        match (width, height) {
            (Some(width), Some(height)) => Size::new(width, height),
            (Some(width), None) => Size::new(
                width,
                self.ratio.map(|ratio| width / ratio).or(self.height).unwrap_or(room.height),
            ),
            (None, Some(height)) => Size::new(
                self.ratio.map(|ratio| height * ratio).or(self.width).unwrap_or(room.width),
                height,
            ),
            (None, None) => self.fitted(room, false),
        }
    }
}
