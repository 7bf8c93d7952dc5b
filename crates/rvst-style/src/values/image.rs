//! Images, gradients and the values of background and mask layers.

use std::rc::Rc;

use color::{ColorSpaceTag, HueDirection};

use super::{Color, LengthAuto, LengthPercentage, Name, Pair, Position2d, RadialExtent};

#[derive(Clone, Debug, PartialEq)]
pub enum Image {
    None,
    /// An absolute URL.
    Url(Name),
    Gradient(Rc<Gradient>),
}

#[derive(Clone, Debug, PartialEq)]
pub struct Gradient {
    pub shape: GradientShape,
    pub repeating: bool,
    /// One stop or more. A stop written with two positions appears twice.
    pub items: Vec<GradientItem>,
    /// The space named after `in`. See [`Gradient::color_space`].
    pub space: Option<ColorSpaceTag>,
    pub hue: HueDirection,
}

impl Gradient {
    /// The space in which the stops blend, with premultiplied alpha.
    pub fn color_space(&self) -> ColorSpaceTag {
        let is_modern = |item: &GradientItem| match item {
            GradientItem::Stop { color: Color::Absolute(color), .. } => !color.legacy,
            _ => false,
        };
        let modern = self.items.iter().any(is_modern);
        self.space.unwrap_or(if modern { ColorSpaceTag::Oklab } else { ColorSpaceTag::Srgb })
    }
}

#[derive(Clone, Debug, PartialEq)]
pub enum GradientShape {
    Linear(LinearDirection),
    Radial {
        circle: bool,
        size: RadialSize,
        center: Position2d,
    },
    /// Its stops are percentages of a turn. `from` is in degrees.
    Conic {
        from: f32,
        center: Position2d,
    },
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum LinearDirection {
    /// Degrees clockwise from the top; `to right` is 90.
    Angle(f32),
    Corner {
        right: bool,
        bottom: bool,
    },
    /// Straight from the opposite corner to this one, which only the prefixed form can say.
    Diagonal {
        right: bool,
        bottom: bool,
    },
}

#[derive(Clone, Debug, PartialEq)]
pub enum RadialSize {
    Extent(RadialExtent),
    /// The two radii, which are equal for a circle.
    Radii(Pair<LengthPercentage>),
}

#[derive(Clone, Debug, PartialEq)]
pub enum GradientItem {
    Stop {
        color: Color,
        position: Option<LengthPercentage>,
    },
    /// Where the blend between its neighbours is half done.
    Hint(LengthPercentage),
}

/// `background-size` and `mask-size`.
#[derive(Clone, Debug, PartialEq)]
pub enum LayerSize {
    Cover,
    Contain,
    Explicit(Pair<LengthAuto>),
}

/// A side of `border-image-slice` or `border-image-width`.
#[derive(Clone, Debug, PartialEq)]
pub enum Share {
    /// The picture's pixels for a slice, and the border's widths for a width.
    Number(f32),
    Length(LengthPercentage),
}

#[derive(Clone, Debug, PartialEq)]
pub struct BorderSlices {
    pub sides: [Share; 4],
    /// Whether the middle is drawn.
    pub fill: bool,
}

/// The value for layer `index` in a list that repeats to cover the images. Never empty.
pub fn layer<T>(values: &[T], index: usize) -> &T {
    &values[index % values.len()]
}
