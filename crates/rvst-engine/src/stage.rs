//! A document at rest, for questions that change nothing.

use std::cell::RefCell;

use peniko::kurbo::Affine;
use rvst_core::{NodeId, Point, Rect, Viewport};
use rvst_layout::{Layout, transform_rect};
use rvst_paint::svg::{self, Graphic, Svg};
use rvst_paint::{Assets, HitMode, Page};
use rvst_style::StyleEngine;
use rvst_tree::{Document, Namespace};

use crate::Engine;

/// An engine whose styles and boxes are up to date.
#[allow(missing_docs, reason = "the fields are the engine's")]
pub struct Stage<'a> {
    pub document: &'a Document,
    pub styles: &'a StyleEngine,
    pub layout: &'a Layout,
    pub viewport: Viewport,
    assets: RefCell<Assets<'a>>,
}

impl Engine {
    /// The same as [`Self::stage`], with a node laid out even if it is in skipped content.
    pub(crate) fn stage_for(&mut self, node: NodeId) -> Stage<'_> {
        self.update_layout_of(node);
        self.stage()
    }

    /// Runs the passes up to layout, and holds the result still.
    pub fn stage(&mut self) -> Stage<'_> {
        self.update_layout();
        let assets = RefCell::new(Assets { text: &mut self.text, images: &mut self.media.images });
        Stage {
            document: &self.document,
            styles: &self.styles,
            layout: &self.layout,
            viewport: self.viewport,
            assets,
        }
    }
}

impl Stage<'_> {
    fn page(&self) -> Page<'_> {
        Page {
            document: self.document,
            styles: self.styles,
            boxes: self.layout.tree(),
            viewport: self.viewport,
        }
    }

    /// The elements and text at a point of the viewport, topmost first.
    pub fn hit_test(&self, point: Point, mode: HitMode) -> Vec<NodeId> {
        self.page().hit_test(point, mode, self.assets.borrow_mut().reborrow())
    }

    /// The elements and text in the viewport, from the bottom up.
    pub fn paint_order(&self) -> Vec<NodeId> {
        self.page().paint_order(self.assets.borrow_mut().reborrow())
    }

    /// Whether an element has a picture to show.
    pub fn has_picture(&self, node: NodeId) -> bool {
        self.assets.borrow().images.of_node(node).is_some()
    }

    /// Looks at an SVG element that is drawn, with the transform from it to the viewport.
    pub fn with_graphic<T>(
        &self,
        node: NodeId,
        look: impl FnOnce(&Graphic, Affine) -> T,
    ) -> Option<T> {
        let tree = self.layout.tree();
        self.document.element(node).filter(|element| element.namespace == Namespace::Svg)?;
        let root = svg::root_of(self.document, node)?;
        let id = tree.box_of(root)?;
        let content = tree[id].content_box();
        let drawing = Svg::new(self.document, self.styles, &mut self.assets.borrow_mut())
            .root(root, content.size())?;
        let (graphic, transform) = drawing.find(self.document, node)?;
        Some(look(
            graphic,
            tree.to_viewport(id)
                * Affine::translate((f64::from(content.x), f64::from(content.y)))
                * transform,
        ))
    }

    /// Where an element inside an `svg` is in the viewport.
    pub fn svg_rect(&self, node: NodeId) -> Option<Rect> {
        self.with_graphic(node, |graphic, transform| {
            Some(transform_rect(transform, graphic.local_rect()?))
        })?
    }
}
