//! The display list: what to draw, in device pixels, with no trace of CSS left in it.
//!
//! Painting makes a list, and the renderers draw it. [`damage`] says where two lists differ.

mod bitmap;
mod builder;
mod damage;
mod filter;
mod graph;
mod pixel_rect;
mod shape;

use std::sync::Arc;

pub use bitmap::Bitmap;
pub use builder::ListBuilder;
pub use damage::damage;
pub use filter::Filter;
pub use graph::{
    EdgeMode, FilterGraph, Kernel, Light, Lighting, Primitive, Step, Turbulence, from_linear,
    to_linear,
};
use peniko::kurbo::{Affine, Rect, Stroke};
use peniko::{BlendMode, Color, FontData, Gradient, ImageSampler};
pub use pixel_rect::PixelRect;
use rvst_core::Projection;
pub use shape::{Corners, Shape};

/// One frame's picture.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct DisplayList {
    /// The whole surface.
    pub area: PixelRect,
    /// What to draw on a transparent surface, from the bottom up.
    pub items: Vec<Item>,
}

/// One drawing, or a group of them.
#[derive(Clone, Debug, PartialEq)]
pub struct Item {
    /// The pixels that it may touch, after clipping.
    pub bounds: PixelRect,
    /// From its own coordinates to device pixels. A group's children carry their own.
    pub transform: Affine,
    /// What it is.
    pub kind: ItemKind,
}

impl Item {
    /// Whether it does more to what is under it than cover it.
    pub fn blends(&self) -> bool {
        match &self.kind {
            ItemKind::Layer(effects, _) => effects.blend != BlendMode::default(),
            ItemKind::Clip(_, children) => children.iter().any(Self::blends),
            ItemKind::Shared(children) => children.iter().any(Self::blends),
            _ => false,
        }
    }

    /// A copy that lies so many whole pixels further right and down.
    pub fn translated(&self, x: i32, y: i32) -> Self {
        let each = |items: &[Self]| items.iter().map(|item| item.translated(x, y)).collect();
        let by = (f64::from(x), f64::from(y));
        let moved = |chain: &[Filter]| chain.iter().map(|it| it.translated(by.into())).collect();
        let kind = match &self.kind {
            ItemKind::Clip(shape, children) => ItemKind::Clip(shape.clone(), each(children)),
            ItemKind::Layer(effects, children) => {
                let filters = moved(&effects.filters);
                ItemKind::Layer(Effects { filters, ..*effects }, each(children))
            }
            ItemKind::Backdrop(shape, filters) => ItemKind::Backdrop(shape.clone(), moved(filters)),
            ItemKind::Shared(children) => ItemKind::Shared(Arc::new(each(children))),
            ItemKind::Projected(own) => ItemKind::Projected(Box::new(Projected {
                projection: Projection::translation(by.0, by.1) * own.projection,
                ..Projected::clone(own)
            })),
            other => other.clone(),
        };
        let is_layer = matches!(kind, ItemKind::Layer(..) | ItemKind::Projected(_));
        Self {
            bounds: self.bounds.moved(x, y),
            transform: if is_layer {
                self.transform
            } else {
                self.transform.then_translate(by.into())
            },
            kind,
        }
    }
}

/// The things that a renderer must be able to draw.
#[derive(Clone, Debug, PartialEq)]
pub enum ItemKind {
    /// A filled shape.
    Fill(Shape, Brush),
    /// A stroked shape.
    Stroke(Shape, Box<Stroke>, Brush),
    /// A run of text.
    Glyphs(Box<GlyphRun>, Brush),
    /// A blurred rounded rectangle.
    Shadow(Box<Shadow>),
    /// Fills a shape with a filtered copy of what has been drawn behind it.
    Backdrop(Shape, Vec<Filter>),
    /// Children that show only inside a shape.
    Clip(Shape, Vec<Item>),
    /// Children drawn apart and then composited as one.
    Layer(Effects, Vec<Item>),
    /// Items that later lists may hold too, and that then need no comparing.
    Shared(Arc<Vec<Item>>),
    /// Children drawn apart, and then seen in perspective.
    Projected(Box<Projected>),
}

/// A plane that does not face the eye.
#[derive(Clone, Debug, PartialEq)]
pub struct Projected {
    /// From its own pixels to device pixels.
    pub projection: Projection,
    /// What it shows, in its own pixels.
    pub items: Vec<Item>,
    /// The pixels that they touch.
    pub source: PixelRect,
}

/// What a shape is filled with.
#[derive(Clone, Debug, PartialEq)]
pub enum Brush {
    /// One colour.
    Solid(Color),
    /// A gradient, and the transform from its coordinates to the item's.
    Gradient(Arc<(Gradient, Affine)>),
    /// A picture, how to sample it, and the transform from its pixels to the item's coordinates.
    Image(Arc<(Bitmap, ImageSampler, Affine)>),
}

impl Brush {
    /// The same paint, for a shape that has been put through the transform.
    pub fn transformed(self, by: Affine) -> Self {
        match self {
            Self::Solid(_) => self,
            Self::Gradient(paint) => Self::Gradient((paint.0.clone(), by * paint.1).into()),
            Self::Image(paint) => Self::Image((paint.0.clone(), paint.1, by * paint.2).into()),
        }
    }

    /// Whether drawing with it changes nothing.
    pub fn is_invisible(&self) -> bool {
        matches!(self, Self::Solid(color) if color.components[3] <= 0.0)
    }
}

/// A glyph at its origin on the baseline.
#[derive(Clone, Copy, Debug, PartialEq)]
#[allow(missing_docs, reason = "the fields name themselves")]
pub struct Glyph {
    pub id: u32,
    pub x: f32,
    pub y: f32,
}

/// Glyphs of one font.
#[derive(Clone, Debug, PartialEq)]
pub struct GlyphRun {
    /// The face.
    pub font: FontData,
    /// The em size.
    pub size: f32,
    /// The position in a variable font's design space.
    pub coords: Vec<i16>,
    /// Whether to thicken a face that has no bold of its own.
    pub embolden: bool,
    /// The slant, in degrees, for a face that has no italic of its own.
    pub skew: f32,
    /// Strokes the outlines in place of filling them.
    pub stroke: Option<Box<Stroke>>,
    /// The glyphs.
    pub glyphs: Vec<Glyph>,
}

/// A box shadow with equal corners, which needs no blur pass.
#[derive(Clone, Debug, PartialEq)]
pub struct Shadow {
    /// Where it may draw.
    pub region: Shape,
    /// The rectangle that casts it.
    pub rect: Rect,
    /// The radius of that rectangle's corners.
    pub radius: f32,
    /// The blur's standard deviation.
    pub sigma: f32,
    /// Whether the outside of the rectangle casts it, as for an inset shadow.
    pub inverted: bool,
    /// The colour.
    pub color: Color,
}

/// How a layer meets what is under it.
#[derive(Clone, Debug, PartialEq)]
pub struct Effects {
    /// From zero to one.
    pub opacity: f32,
    /// The blend mode. What is masked composes with its mask by `SrcIn` or `DestIn`.
    pub blend: BlendMode,
    /// Applied in order, before the opacity.
    pub filters: Vec<Filter>,
    /// Whether a backdrop inside it sees only what the layer holds.
    pub is_backdrop_root: bool,
}

impl Default for Effects {
    fn default() -> Self {
        Self {
            opacity: 1.0,
            blend: BlendMode::default(),
            filters: Vec::new(),
            is_backdrop_root: false,
        }
    }
}

impl Effects {
    /// A layer that only blends.
    pub fn blend(mode: impl Into<BlendMode>) -> Self {
        Self { blend: mode.into(), ..Self::default() }
    }

    /// A layer that only filters.
    pub fn filtered(filters: Vec<Filter>) -> Self {
        Self { filters, ..Self::default() }
    }

    /// Whether the layer changes its parent even where it draws nothing.
    pub fn erases(&self) -> bool {
        use peniko::Compose::{Clear, Copy, DestAtop, DestIn, SrcIn, SrcOut};
        matches!(self.blend.compose, Clear | Copy | SrcIn | DestIn | SrcOut | DestAtop)
    }
}
