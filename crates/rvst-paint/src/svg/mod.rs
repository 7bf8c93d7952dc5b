//! SVG, read from a live document and its computed styles.
//!
//! An `svg` element is one replaced box to layout. What is inside it becomes a tree of
//! [`Graphic`]s when it is first drawn, hit or measured. [`Drawings`] keeps those trees, and a
//! change makes only the graphics that it touches anew.

mod attributes;
mod build;
mod children;
mod clip;
mod conditions;
mod crisp;
mod draw;
mod drawings;
mod effects;
mod filter;
mod foreign;
mod hit;
mod markers;
mod paints;
mod references;
mod shapes;
pub mod smil;
mod text;

use std::rc::Rc;
use std::sync::Arc;

pub use attributes::{natural_size, view_box};
pub use children::Children;
pub(crate) use draw::PaintState;
pub use drawings::Drawings;
pub(crate) use effects::Target;
pub use foreign::place_foreign_objects;
use peniko::kurbo::{Affine, BezPath, Rect};
use rvst_core::{NodeId, Size};
use rvst_style::{ComputedStyle, StyleEngine};
use rvst_tree::{Document, atom};
pub use shapes::{parse_path, polyline};
pub use text::{Letter, TextPiece};

use self::drawings::Marks;
use crate::Assets;

/// One element as it is drawn.
pub struct Graphic {
    /// The element; inside a `use`, that `use`.
    pub node: NodeId,
    /// From its own coordinates to its parent's.
    pub transform: Affine,
    /// Around its geometry, without the stroke, in its own coordinates.
    pub bounds: Option<Rect>,
    /// What it is.
    pub kind: GraphicKind,
    pub(crate) style: Rc<ComputedStyle>,
    /// What percentages are of.
    viewport: Size,
    /// The viewport that cuts it off, and the transform from that to its parent's coordinates.
    clip: Option<Box<(Affine, Rect)>>,
}

/// The kinds of graphic.
pub enum GraphicKind {
    /// Others.
    Group(Box<Children>),
    /// A shape.
    Shape(Outline),
    /// A stretch of text in one style.
    Text(Box<TextPiece>),
    /// A picture, and how it is fitted into `bounds`.
    Image(Option<crate::images::Picture>, svgtypes::AspectRatio),
    /// The box of a `foreignObject`, which lies at `bounds`.
    Foreign,
}

/// The geometry of a shape.
pub struct Outline {
    /// It is empty for a shape of no size.
    pub path: Arc<BezPath>,
    /// What dashes are multiplied by, for `pathLength`.
    length_scale: f32,
    /// A path with a part for each stretch between two markers, if it has any.
    marked: Option<Arc<BezPath>>,
}

/// Reads the SVG in one document.
pub struct Svg<'a, 'b> {
    document: &'a Document,
    styles: &'a StyleEngine,
    assets: &'a mut Assets<'b>,
    /// What has changed in the drawing that is being brought up to date.
    marks: Marks,
}

impl<'a, 'b> Svg<'a, 'b> {
    /// Starts reading.
    pub fn new(
        document: &'a Document,
        styles: &'a StyleEngine,
        assets: &'a mut Assets<'b>,
    ) -> Self {
        Self { document, styles, assets, marks: Marks::default() }
    }

    fn drawings(&mut self) -> &mut Drawings {
        &mut self.assets.images.drawings
    }
}

/// Whether the node is an `svg` element.
pub fn is_root(document: &Document, node: NodeId) -> bool {
    document.element(node).is_some_and(|element| element.is_svg(&atom!("svg")))
}

/// The outermost `svg` that an element is drawn in, which may be itself.
pub fn root_of(document: &Document, node: NodeId) -> Option<NodeId> {
    drawings::lineage(document, node).last().filter(|&root| is_root(document, root))
}

impl Graphic {
    /// Its `bounds`, as layout's kind of rectangle.
    pub fn local_rect(&self) -> Option<rvst_core::Rect> {
        self.bounds.map(|it| {
            rvst_core::Rect::new(it.x0 as f32, it.y0 as f32, it.width() as f32, it.height() as f32)
        })
    }

    /// Its bounds with the stroke, as `stroke-box` has them.
    pub fn stroke_bounds(&self) -> Option<Rect> {
        if let GraphicKind::Group(children) = &self.kind {
            let each = children.list.iter().filter(|child| !child.is_disabled());
            let each =
                each.filter_map(|it| Some(it.transform.transform_rect_bbox(it.stroke_bounds()?)));
            return each.reduce(|all, each| all.union(each));
        }
        let is_stroked = matches!(self.kind, GraphicKind::Shape(_) | GraphicKind::Text(_))
            && self.style.svg.stroke != rvst_style::values::SvgPaint::None;
        let half = if is_stroked { paints::stroke_width(self) / 2.0 } else { 0.0 };
        Some(self.bounds?.inflate(half, half))
    }

    /// Whether it has no size, and so is no part of its group's bounds.
    fn is_disabled(&self) -> bool {
        match &self.kind {
            GraphicKind::Shape(outline) => outline.path.elements().is_empty(),
            GraphicKind::Image(..) | GraphicKind::Foreign => {
                self.bounds.is_none_or(|bounds| bounds.area() <= 0.0)
            }
            GraphicKind::Group(_) | GraphicKind::Text(_) => false,
        }
    }

    /// The graphic of an element, and the transform from its coordinates to this one's parent's.
    pub fn find(&self, document: &Document, node: NodeId) -> Option<(&Self, Affine)> {
        let below: Vec<_> =
            drawings::lineage(document, node).take_while(|&each| each != self.node).collect();
        below.into_iter().rev().try_fold((self, self.transform), |(parent, outer), each| {
            let GraphicKind::Group(children) = &parent.kind else { return None };
            let child = &children.list[children.position(each)?];
            Some((child, outer * child.transform))
        })
    }
}
