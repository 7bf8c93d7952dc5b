//! Measures boxes and text for the bridge.

use rvst_core::{NodeId, Point, Rect};
use rvst_layout::{BoxId, BoxTree, Caret, DomPosition, transform_rect};
use rvst_protocol::Result;
use rvst_protocol::services::geometry::Geometry;
use rvst_tree::Document;

use crate::Engine;

/// Widened to doubles, whose digits say exactly where a 64th of a pixel is.
pub(super) fn numbers(rect: Rect) -> [f64; 4] {
    [rect.x, rect.y, rect.width, rect.height]
        .map(|number| if number.is_finite() { f64::from(number) } else { 0.0 })
}

fn all(rects: impl IntoIterator<Item = Rect>) -> Vec<f64> {
    rects.into_iter().flat_map(numbers).collect()
}

fn caret_numbers(Caret { position, upstream }: Caret) -> [f64; 3] {
    [position.node.get().into(), position.offset.into(), upstream.into()]
}

impl Engine {
    fn laid_out(&mut self, node: NodeId) -> (&Document, &BoxTree) {
        self.update_layout_of(node);
        (&self.document, self.layout.tree())
    }

    /// Measures a node's box, if it has one.
    fn with_box<T>(
        &mut self,
        node: NodeId,
        measure: impl FnOnce(&Document, &BoxTree, BoxId) -> Option<T>,
    ) -> Option<T> {
        let (document, tree) = self.laid_out(node);
        measure(document, tree, tree.box_of(node)?)
    }
}

/// A rectangle in a box's own pixels, which `zoom` enlarges.
fn unzoomed(tree: &BoxTree, id: BoxId, rect: Rect) -> [f64; 4] {
    numbers(rect).map(|length| length / f64::from(tree[id].style.zooms.effective))
}

impl Geometry for Engine {
    fn has_box(&mut self, node: NodeId) -> Result<bool> {
        Ok(self.laid_out(node).1.box_of(node).is_some())
    }

    fn zoom(&mut self, node: NodeId) -> Result<f64> {
        Ok(self
            .with_box(node, |_, tree, id| Some(tree[id].style.zooms.effective.into()))
            .unwrap_or(1.0))
    }

    fn bounding_rect(&mut self, node: NodeId) -> Result<Option<[f64; 4]>> {
        Ok(self.laid_out(node).1.bounding_rect(node).map(numbers))
    }

    fn client_rects(&mut self, node: NodeId) -> Result<Vec<f64>> {
        Ok(self.with_box(node, |_, tree, id| Some(all(tree.client_rects(id)))).unwrap_or_default())
    }

    fn offset_parent(&mut self, node: NodeId) -> Result<Option<NodeId>> {
        Ok(self.with_box(node, |document, tree, id| tree.offset_parent(document, id)))
    }

    fn offset_rect(&mut self, node: NodeId) -> Result<Option<[f64; 4]>> {
        Ok(self.with_box(node, |document, tree, id| {
            Some(unzoomed(tree, id, tree.offset_rect(document, id)))
        }))
    }

    fn client_rect(&mut self, node: NodeId) -> Result<Option<[f64; 4]>> {
        Ok(self.with_box(node, |_, tree, id| Some(unzoomed(tree, id, tree.client_rect(id)))))
    }

    fn scroll_rect(&mut self, node: NodeId) -> Result<Option<[f64; 4]>> {
        Ok(self.with_box(node, |_, tree, id| {
            let (offset, size) = (tree[id].scroll_offset(), tree.scroll_size(id));
            Some(unzoomed(tree, id, Rect::new(offset.x, offset.y, size.width, size.height)))
        }))
    }

    fn text_rects(&mut self, node: NodeId, start: u32, end: u32) -> Result<Vec<f64>> {
        Ok(all(self.laid_out(node).1.text_rects(node, start..end)))
    }

    fn caret_rect(
        &mut self,
        node: NodeId,
        offset: u32,
        upstream: bool,
    ) -> Result<Option<[f64; 4]>> {
        let (document, tree) = self.laid_out(node);
        let found = tree.caret_rect(document, DomPosition { node, offset }, upstream);
        Ok(found.map(|(block, rect)| numbers(transform_rect(tree.lines_to_viewport(block), rect))))
    }

    fn position_at(&mut self, node: NodeId, x: f32, y: f32) -> Result<Option<[f64; 3]>> {
        let point = Point::new(x, y);
        let found = self.with_box(node, |document, tree, id| tree.position_at(document, id, point));
        Ok(found.map(caret_numbers))
    }

    fn line_edge(
        &mut self,
        node: NodeId,
        offset: u32,
        upstream: bool,
        forward: bool,
    ) -> Result<Option<[f64; 3]>> {
        let (document, tree) = self.laid_out(node);
        let from = Caret { position: DomPosition { node, offset }, upstream };
        Ok(tree.line_edge(document, from, forward).map(caret_numbers))
    }

    fn caret_beside(
        &mut self,
        node: NodeId,
        offset: u32,
        upstream: bool,
        right: bool,
    ) -> Result<Option<[f64; 3]>> {
        let (document, tree) = self.laid_out(node);
        let from = Caret { position: DomPosition { node, offset }, upstream };
        Ok(tree.caret_beside(document, from, right).map(caret_numbers))
    }
}
