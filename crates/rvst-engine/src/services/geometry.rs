//! Measures boxes and text for the bridge.

use rvst_core::{NodeId, Point, Rect};
use rvst_layout::{BoxFlags, BoxId, BoxKind, BoxTree, Caret, DomPosition, transform_rect};
use rvst_paint::svg::root_of;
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

fn clipped_rect(tree: &BoxTree, id: BoxId, target: Rect, root: NodeId) -> Option<Vec<f64>> {
    let root = tree.box_of(root)?;
    tree.containers(id).find(|&each| each == root)?;
    let outer = &tree[root];
    let bounds = if outer.is(BoxFlags::CLIPS_X | BoxFlags::CLIPS_Y) {
        outer.padding_box()
    } else {
        outer.border_box()
    };
    let bounds = transform_rect(tree.to_viewport(root), bounds);
    Some(all([target, bounds].into_iter().chain(tree.clip_to_containers(id, target, root))))
}

impl Engine {
    fn laid_out(&mut self) -> (&Document, &BoxTree) {
        self.update_layout();
        (&self.document, self.layout.tree())
    }

    /// Measures a node's box, if it has one.
    fn with_box<T>(
        &mut self,
        node: NodeId,
        measure: impl FnOnce(&Document, &BoxTree, BoxId) -> Option<T>,
    ) -> Option<T> {
        let (document, tree) = self.laid_out();
        measure(document, tree, tree.box_of(node)?)
    }
}

impl Geometry for Engine {
    fn has_box(&mut self, node: NodeId) -> Result<bool> {
        Ok(self.laid_out().1.box_of(node).is_some())
    }

    fn bounding_rect(&mut self, node: NodeId) -> Result<Option<[f64; 4]>> {
        Ok(self.laid_out().1.bounding_rect(node).map(numbers))
    }

    fn client_rects(&mut self, node: NodeId) -> Result<Vec<f64>> {
        Ok(self.with_box(node, |_, tree, id| Some(all(tree.client_rects(id)))).unwrap_or_default())
    }

    fn offset_parent(&mut self, node: NodeId) -> Result<Option<NodeId>> {
        Ok(self.with_box(node, |document, tree, id| tree.offset_parent(document, id)))
    }

    fn offset_rect(&mut self, node: NodeId) -> Result<Option<[f64; 4]>> {
        Ok(self.with_box(node, |document, tree, id| Some(numbers(tree.offset_rect(document, id)))))
    }

    fn client_rect(&mut self, node: NodeId) -> Result<Option<[f64; 4]>> {
        Ok(self.with_box(node, |_, tree, id| Some(numbers(tree.client_rect(id)))))
    }

    fn scroll_rect(&mut self, node: NodeId) -> Result<Option<[f64; 4]>> {
        Ok(self.with_box(node, |_, tree, id| {
            let (offset, size) = (tree[id].scroll_offset(), tree.scroll_size(id));
            Some(numbers(Rect::new(offset.x, offset.y, size.width, size.height)))
        }))
    }

    fn text_rects(&mut self, node: NodeId, start: u32, end: u32) -> Result<Vec<f64>> {
        Ok(all(self.laid_out().1.text_rects(node, start..end)))
    }

    fn observed_size(&mut self, node: NodeId) -> Result<Option<[f64; 6]>> {
        let size = self.with_box(node, |_, tree, id| {
            let own = Some(&tree[id]).filter(|own| own.kind != BoxKind::Inline)?;
            let [x, y, width, height] =
                numbers(Rect { x: own.padding.left, y: own.padding.top, ..own.content_box() });
            let [.., outer_width, outer_height] = numbers(own.border_box());
            Some([x, y, width, height, outer_width, outer_height])
        });
        Ok(size.or_else(|| {
            let [.., width, height] =
                numbers(self.stage().with_graphic(node, |it, _| it.local_rect())??);
            Some([0.0, 0.0, width, height, width, height])
        }))
    }

    fn clipped_rect(&mut self, node: NodeId, root: NodeId) -> Result<Option<Vec<f64>>> {
        let stage = self.stage();
        let tree = stage.layout.tree();
        let found = match tree.box_of(node) {
            Some(id) => Some(id).zip(tree.bounding_rect(node)),
            None => root_of(stage.document, node)
                .and_then(|svg| tree.box_of(svg))
                .zip(stage.svg_rect(node)),
        };
        Ok(found.and_then(|(id, target)| clipped_rect(tree, id, target, root)))
    }

    fn caret_rect(
        &mut self,
        node: NodeId,
        offset: u32,
        upstream: bool,
    ) -> Result<Option<[f64; 4]>> {
        let (document, tree) = self.laid_out();
        let found = tree.caret_rect(document, DomPosition { node, offset }, upstream);
        Ok(found
            .map(|(block, rect)| numbers(transform_rect(tree.content_to_viewport(block), rect))))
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
        let (document, tree) = self.laid_out();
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
        let (document, tree) = self.laid_out();
        let from = Caret { position: DomPosition { node, offset }, upstream };
        Ok(tree.caret_beside(document, from, right).map(caret_numbers))
    }
}
