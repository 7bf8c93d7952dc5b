//! Measures boxes and text for the bridge. Rectangles are `[x, y, width, height]`.

use rvst_core::{NodeId, Point, Rect};
use rvst_layout::{BoxFlags, BoxId, BoxKind, BoxTree, Caret, DomPosition, transform_rect};
use serde::{Deserialize, Serialize};

use super::{Answer, json};
use crate::Engine;

/// A caret as the bridge writes it.
#[derive(Clone, Copy, Deserialize, Serialize)]
pub(super) struct Position {
    node: NodeId,
    offset: u32,
    upstream: bool,
}

impl From<Caret> for Position {
    fn from(Caret { position: DomPosition { node, offset }, upstream }: Caret) -> Self {
        Self { node, offset, upstream }
    }
}

impl From<Position> for Caret {
    fn from(Position { node, offset, upstream }: Position) -> Self {
        Self { position: DomPosition { node, offset }, upstream }
    }
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) enum Request {
    HasBox {
        id: NodeId,
    },
    BoundingRect {
        id: NodeId,
    },
    ClientRects {
        id: NodeId,
    },
    OffsetParent {
        id: NodeId,
    },
    OffsetRect {
        id: NodeId,
    },
    /// The client rectangle, then the scroll offset and size. The document stands for the viewport.
    Port {
        id: NodeId,
    },
    TextRects {
        id: NodeId,
        start: u32,
        end: u32,
    },
    /// The content box and the border box of each.
    ObservedSizes {
        ids: Vec<NodeId>,
    },
    /// The target's bounds, what is left of them inside the root, and the root's own.
    ClippedRect {
        id: NodeId,
        root: NodeId,
    },
    CaretRect(Position),
    PositionAt {
        id: NodeId,
        x: f32,
        y: f32,
    },
    LineEdge {
        from: Position,
        forward: bool,
    },
}

/// Widened to doubles, whose digits say exactly where a 64th of a pixel is.
fn numbers(rect: Rect) -> [f64; 4] {
    [rect.x, rect.y, rect.width, rect.height]
        .map(|number| if number.is_finite() { f64::from(number) } else { 0.0 })
}

fn all(rects: Vec<Rect>) -> Vec<[f64; 4]> {
    rects.into_iter().map(numbers).collect()
}

fn port(tree: &BoxTree, id: BoxId) -> [[f64; 4]; 2] {
    let (offset, size) = (tree[id].scroll_offset(), tree.scroll_size(id));
    [tree.client_rect(id), Rect::new(offset.x, offset.y, size.width, size.height)].map(numbers)
}

fn observed_size(tree: &BoxTree, node: NodeId) -> Option<[[f64; 4]; 2]> {
    let own = Some(&tree[tree.box_of(node)?]).filter(|own| own.kind != BoxKind::Inline)?;
    Some(
        [Rect { x: own.padding.left, y: own.padding.top, ..own.content_box() }, own.border_box()]
            .map(numbers),
    )
}

fn clipped_rect(tree: &BoxTree, node: NodeId, root: NodeId) -> Option<[Option<[f64; 4]>; 3]> {
    let (id, root) = (tree.box_of(node)?, tree.box_of(root)?);
    tree.containers(id).find(|&each| each == root)?;
    let (target, outer) = (tree.bounding_rect(node)?, &tree[root]);
    let bounds = if outer.is(BoxFlags::CLIPS_X | BoxFlags::CLIPS_Y) {
        outer.padding_box()
    } else {
        outer.border_box()
    };
    let rects = [
        Some(target),
        tree.clip_to_containers(id, target, root),
        Some(transform_rect(tree.to_viewport(root), bounds)),
    ];
    Some(rects.map(|rect| rect.map(numbers)))
}

pub(super) fn serve(engine: &mut Engine, request: Request) -> Answer {
    engine.update_layout();
    let (document, tree) = (&engine.document, engine.layout.tree());
    match request {
        Request::HasBox { id } => json(tree.box_of(id).is_some()),
        Request::BoundingRect { id } => json(tree.bounding_rect(id).map(numbers)),
        Request::ClientRects { id } => {
            json(all(tree.box_of(id).map(|id| tree.client_rects(id)).unwrap_or_default()))
        }
        Request::OffsetParent { id } => {
            json(tree.box_of(id).and_then(|id| tree.offset_parent(document, id)))
        }
        Request::OffsetRect { id } => {
            json(tree.box_of(id).map(|id| numbers(tree.offset_rect(document, id))))
        }
        Request::Port { id } => json(tree.box_of(id).map(|id| port(tree, id))),
        Request::TextRects { id, start, end } => json(all(tree.text_rects(id, start..end))),
        Request::ObservedSizes { ids } => {
            json(ids.into_iter().map(|id| observed_size(tree, id)).collect::<Vec<_>>())
        }
        Request::ClippedRect { id, root } => json(clipped_rect(tree, id, root)),
        Request::CaretRect(position) => {
            let Caret { position, upstream } = position.into();
            let found = tree.caret_rect(document, position, upstream);
            json(found.map(|(block, rect)| {
                numbers(transform_rect(tree.content_to_viewport(block), rect))
            }))
        }
        Request::PositionAt { id, x, y } => json(
            tree.box_of(id)
                .and_then(|id| tree.position_at(document, id, Point::new(x, y)))
                .map(Position::from),
        ),
        Request::LineEdge { from, forward } => {
            json(tree.line_edge(document, from.into(), forward).map(Position::from))
        }
    }
}
