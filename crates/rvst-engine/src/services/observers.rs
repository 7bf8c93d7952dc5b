//! Measures what observers watch, so that script looks only at what has changed.

use rvst_core::{NodeId, Rect};
use rvst_layout::{BoxFlags, BoxKind, transform_rect};
use rvst_paint::svg::root_of;
use rvst_protocol::Result;
use rvst_protocol::services::observers::Observers;

use super::geometry::numbers;
use crate::Engine;
use crate::stage::Stage;

const NO_INTERSECTION: f64 = -1.0;

fn rows<const WIDTH: usize>(bytes: &[u8]) -> impl Iterator<Item = (u32, [f64; WIDTH])> {
    let rows = bytes.as_chunks().0.as_chunks::<WIDTH>().0;
    (0..).zip(rows.iter().map(|row| row.map(f64::from_ne_bytes)))
}

fn size_of(stage: &Stage, node: NodeId) -> Option<[f64; 6]> {
    let tree = stage.layout.tree();
    let own = tree.box_of(node).map(|id| &tree[id]).filter(|own| own.kind != BoxKind::Inline);
    let (content, border) = match own {
        Some(own) => (
            Rect { x: own.padding.left, y: own.padding.top, ..own.content_box() },
            own.border_box(),
        ),
        None => {
            let bounds = stage.with_graphic(node, |it, _| it.local_rect())??;
            (Rect { x: 0.0, y: 0.0, ..bounds }, bounds)
        }
    };
    let ([x, y, width, height], [.., outer_width, outer_height]) =
        (numbers(content), numbers(border));
    let zoom = own.map_or(1.0, |own| own.style.zooms.effective.into());
    Some([x, y, width, height, outer_width, outer_height].map(|length| length / zoom))
}

/// `margins` go round from the top, in pixels and then again in percent.
fn expand([x, y, width, height]: [f64; 4], margins: &[f64; 8]) -> [f64; 4] {
    let [top, right, bottom, left] = [0, 1, 2, 3]
        .map(|side| margins[side] + margins[side + 4] * [height, width][side % 2] / 100.0);
    [x - left, y - top, width + left + right, height + top + bottom]
}

/// Rectangles that only touch have an empty overlap, which still counts.
fn overlap(a: [f64; 4], b: [f64; 4]) -> Option<[f64; 4]> {
    let [x, y] = [0, 1].map(|axis| a[axis].max(b[axis]));
    let [right, bottom] = [0, 1].map(|axis| (a[axis] + a[axis + 2]).min(b[axis] + b[axis + 2]));
    (right >= x && bottom >= y).then_some([x, y, right - x, bottom - y])
}

/// <https://w3c.github.io/IntersectionObserver/#calculate-intersection-rect-algo>
fn intersection(
    stage: &Stage,
    node: NodeId,
    root: NodeId,
    margins: &[f64; 8],
) -> Option<(f64, [[f64; 4]; 3])> {
    let tree = stage.layout.tree();
    let (id, target) = match tree.box_of(node) {
        Some(id) => (id, tree.bounding_rect(node)?),
        None => (tree.box_of(root_of(stage.document, node)?)?, stage.svg_rect(node)?),
    };
    let root = tree.box_of(root)?;
    tree.containers(id).find(|&each| each == root)?;
    let outer = &tree[root];
    let clips = outer.is(BoxFlags::CLIPS_X | BoxFlags::CLIPS_Y);
    let bounds = if clips { outer.padding_box() } else { outer.border_box() };
    let bounds = expand(numbers(transform_rect(tree.to_viewport(root), bounds)), margins);
    let seen =
        tree.clip_to_containers(id, target, root).and_then(|it| overlap(numbers(it), bounds));
    let target = numbers(target);
    let ratio = seen.map_or(NO_INTERSECTION, |seen| {
        let exact = seen[2] * seen[3] / (target[2] * target[3]);
        // Single-precision layout must not keep a box that is wholly inside from reaching 1.
        if exact < 0.99999 { exact } else { 1.0 }
    });
    Some((ratio, [target, bounds, seen.unwrap_or_default()]))
}

impl Observers for Engine {
    fn sizes(&mut self, bytes: &[u8]) -> Result<Vec<(u32, [f64; 6])>> {
        let stage = self.stage();
        let changed = rows::<5>(bytes).filter_map(|(row, [node, last @ ..])| {
            let size = NodeId::new(node as u32).and_then(|node| size_of(&stage, node));
            Some((row, size.unwrap_or_default())).filter(|(_, size)| size[2..] != last)
        });
        Ok(changed.collect())
    }

    fn intersections(&mut self, bytes: &[u8]) -> Result<Vec<(u32, f64, [[f64; 4]; 3])>> {
        let stage = self.stage();
        let changed = rows::<11>(bytes).filter_map(|(row, [node, root, margins @ .., last])| {
            let (ratio, rects) = NodeId::new(node as u32)
                .zip(NodeId::new(root as u32))
                .and_then(|(node, root)| intersection(&stage, node, root, &margins))
                .unwrap_or((NO_INTERSECTION, Default::default()));
            (ratio != last).then_some((row, ratio, rects))
        });
        Ok(changed.collect())
    }
}
