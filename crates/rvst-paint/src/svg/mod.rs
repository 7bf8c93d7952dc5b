//! Inline SVG, read from the live document and its computed styles.
//!
//! An `svg` element is one replaced box to layout. What is inside it becomes a tree of
//! [`Graphic`]s when it is first drawn, hit or measured, and stays so until the page changes.

mod attributes;
mod build;
mod draw;
mod hit;
mod markers;
mod paints;
mod references;
mod shapes;
mod text;
mod text_path;

use std::rc::Rc;
use std::sync::Arc;

pub use attributes::{natural_size, view_box};
pub(crate) use draw::SvgPainter;
use peniko::kurbo::{Affine, BezPath, Rect};
use rvst_core::{NodeId, Size};
use rvst_style::{ComputedStyle, StyleEngine};
use rvst_tree::{Document, Namespace};
pub(crate) use shapes::PathCache;
pub use shapes::{parse_path, polyline};

use crate::Assets;
use rvst_display_list::GlyphRun;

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
    /// The viewport that cuts it off, in its parent's coordinates.
    clip: Option<(Affine, Rect)>,
}

/// The kinds of graphic.
pub enum GraphicKind {
    /// Others, from the bottom up.
    Group(Vec<Graphic>),
    /// A shape.
    Path(Arc<BezPath>),
    /// Glyphs, which lie in `bounds`.
    Text(Vec<GlyphRun>),
    /// The picture at an address, and how it is fitted into `bounds`.
    Image(Option<crate::images::Picture>, svgtypes::AspectRatio),
}

/// Reads the SVG in one document.
pub struct Svg<'a, 'b> {
    document: &'a Document,
    styles: &'a StyleEngine,
    assets: &'a mut Assets<'b>,
    /// The references being followed, by which a cycle is found.
    following: Vec<NodeId>,
    /// How many more elements may be built, since a few nested `use`s can ask for billions.
    budget: u32,
    /// Whether the document is a picture's and not the page's.
    is_file: bool,
}

impl<'a, 'b> Svg<'a, 'b> {
    /// Starts reading.
    pub fn new(
        document: &'a Document,
        styles: &'a StyleEngine,
        assets: &'a mut Assets<'b>,
    ) -> Self {
        Self { document, styles, assets, following: Vec::new(), budget: 500_000, is_file: false }
    }

    /// As in a browser, SVG that is shown as an image may hold only inline pictures.
    pub(crate) fn without_outside_files(self) -> Self {
        Self { is_file: true, ..self }
    }
}

/// Whether the node is an `svg` element.
pub fn is_root(document: &Document, node: NodeId) -> bool {
    document
        .element(node)
        .is_some_and(|element| element.namespace == Namespace::Svg && &*element.name == "svg")
}

impl Graphic {
    /// Its `bounds`, as layout's kind of rectangle.
    pub fn local_rect(&self) -> Option<rvst_core::Rect> {
        self.bounds.map(|it| {
            rvst_core::Rect::new(it.x0 as f32, it.y0 as f32, it.width() as f32, it.height() as f32)
        })
    }

    /// The graphic of an element, and the transform from its coordinates to this one's parent's.
    pub fn find(&self, node: NodeId) -> Option<(&Self, Affine)> {
        if self.node == node {
            return Some((self, self.transform));
        }
        let GraphicKind::Group(children) = &self.kind else { return None };
        let (found, inner) = children.iter().find_map(|child| child.find(node))?;
        Some((found, self.transform * inner))
    }
}
