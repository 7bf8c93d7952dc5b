//! Shadows, filters, clips and decorations.

use std::rc::Rc;

use rvst_core::Sides;

use super::{
    AbsoluteColor, AutoOr, BoxArea, Color, DecorationLine, DecorationStyle, FillRule,
    LengthPercentage, Name, Position2d, RadialExtent, Radius,
};

/// A box, text or drop shadow. Only the first kind has a spread or is inset.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Shadow {
    pub x: f32,
    pub y: f32,
    pub blur: f32,
    pub spread: f32,
    pub color: Color,
    pub inset: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Filter {
    /// The standard deviation.
    Blur(f32),
    Brightness(f32),
    Contrast(f32),
    Grayscale(f32),
    /// In degrees.
    HueRotate(f32),
    Invert(f32),
    Opacity(f32),
    Saturate(f32),
    Sepia(f32),
    /// Its `blur` is the standard deviation.
    DropShadow(Shadow),
    Url(Name),
}

#[derive(Clone, Debug, PartialEq)]
pub enum ClipPath {
    None,
    /// An SVG `clipPath`. An address within the document stays `#id`.
    Url(Name),
    Box(BoxArea),
    Shape(Rc<BasicShape>, BoxArea),
}

/// `rect()` and `xywh()` have become insets.
#[derive(Clone, Debug, PartialEq)]
pub enum BasicShape {
    /// The radii go clockwise from the top left corner.
    Inset {
        sides: Sides<LengthPercentage>,
        radii: [Radius; 4],
    },
    Circle {
        radius: ShapeRadius,
        center: Position2d,
    },
    Ellipse {
        x: ShapeRadius,
        y: ShapeRadius,
        center: Position2d,
    },
    Polygon {
        rule: FillRule,
        points: Vec<Position2d>,
    },
    /// SVG path data.
    Path {
        rule: FillRule,
        data: Name,
    },
    /// The first command is the move that `from` stands for.
    Shape {
        rule: FillRule,
        commands: Vec<super::ShapeCommand>,
    },
}

#[derive(Clone, Debug, PartialEq)]
pub enum ShapeRadius {
    Length(LengthPercentage),
    Extent(RadialExtent),
}

/// The edges of `clip: rect()`, each measured from the top or the left of the border box.
pub type ClipRect = Sides<AutoOr<f32>>;

/// Lines that an element or one of its ancestors draws through the element's text.
#[derive(Clone, Debug, PartialEq)]
pub struct Decoration {
    pub line: DecorationLine,
    pub style: DecorationStyle,
    pub color: AbsoluteColor,
    pub thickness: AutoOr<f32>,
    pub underline_offset: AutoOr<f32>,
    pub underline_position: super::UnderlinePosition,
}
