//! Scrolls for script and for the user. The document's id stands for the viewport.

use rvst_core::{CELL, Medium, NodeId, Point, Rect};
use rvst_layout::{BoxFlags, BoxId, BoxTree, ScrollAlign, transform_rect};
use rvst_style::values::{PointerEvents, ScrollBehavior};
use serde::{Deserialize, Serialize};

use super::{Answer, json};
use crate::Engine;

/// What an arrow key scrolls by, as in Chromium.
const LINE_STEP: f32 = 40.0;
/// How much of a container a page key scrolls by.
const PAGE_SHARE: f32 = 0.875;
/// A wheel's notch is at least this long. Shorter steps come from a touchpad, and snap at rest.
const NOTCH: f32 = 40.0;

#[derive(Clone, Copy, Deserialize, PartialEq)]
#[serde(rename_all = "camelCase")]
pub(super) enum Behavior {
    Auto,
    Instant,
    Smooth,
}

#[derive(Clone, Copy, Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) enum Unit {
    Pixel,
    Line,
    Page,
    End,
}

#[derive(Deserialize)]
#[serde(remote = "ScrollAlign", rename_all = "camelCase")]
enum AlignName {
    Start,
    Center,
    End,
    Nearest,
    CenterIfNeeded,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) enum Request {
    /// An axis that is left out stays as it is.
    To {
        id: NodeId,
        x: Option<f32>,
        y: Option<f32>,
        relative: bool,
        behavior: Behavior,
    },
    /// One step of a smooth scroll or of a drag, which does not snap.
    Step {
        id: NodeId,
        x: f32,
        y: f32,
    },
    /// `rect` is in the viewport's coordinates; without one, the element's box is revealed.
    Reveal {
        id: NodeId,
        rect: Option<Rect>,
        #[serde(with = "AlignName")]
        inline: ScrollAlign,
        #[serde(with = "AlignName")]
        block: ScrollAlign,
        behavior: Behavior,
    },
    ByUser {
        id: NodeId,
        x: f32,
        y: f32,
        unit: Unit,
    },
    /// The scrollbar at a point, among those of an element and the boxes around it.
    BarAt {
        id: NodeId,
        x: f32,
        y: f32,
    },
}

/// What a request came to.
#[derive(Default, Serialize)]
struct Outcome {
    /// Who was asked to scroll at once, and so gives up any smooth scroll.
    stopped: Vec<NodeId>,
    scrolled: Vec<NodeId>,
    /// The smooth scrolls that the bridge is to run: who, from where and to where.
    smooth: Vec<(NodeId, Point, Point)>,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Bar {
    id: NodeId,
    vertical: bool,
    offset: Point,
    /// How far the content moves for each pixel that the thumb does.
    rate: f32,
    /// What a press beside the thumb scrolls by; zero on the thumb.
    page: f32,
}

/// The box of a node, or of the nearest element around it that has one.
fn box_near(engine: &Engine, node: NodeId) -> BoxId {
    let tree = engine.layout.tree();
    let mut around = std::iter::successors(Some(node), |&each| engine.document.flat_parent(each));
    around.find_map(|each| tree.box_of(each)).unwrap_or(BoxId::ROOT)
}

fn bar_at(tree: &BoxTree, start: BoxId, point: Point) -> Option<Bar> {
    let chain: Vec<BoxId> = std::iter::once(start).chain(tree.containers(start)).collect();
    // The bars of an outer box lie over those of an inner one.
    chain.into_iter().rev().filter(|&id| tree[id].is(BoxFlags::SCROLLS)).find_map(|id| {
        let own = &tree[id];
        let local =
            transform_rect(tree.to_viewport(id).inverse(), Rect::new(point.x, point.y, 0.0, 0.0))
                .origin();
        let bar = own.scrollbars().find(|bar| {
            bar.track.contains(local) && own.style.ui.pointer_events != PointerEvents::None
        })?;
        let length = |rect: Rect| if bar.vertical { rect.height } else { rect.width };
        let is_before = if bar.vertical { local.y < bar.thumb.y } else { local.x < bar.thumb.x };
        let page = length(own.padding_box()) * PAGE_SHARE * if is_before { -1.0 } else { 1.0 };
        let rate = length(own.scroll_range()) / (length(bar.track) - length(bar.thumb)).max(1.0);
        let page = if bar.thumb.contains(local) { 0.0 } else { page };
        Some(Bar { id: own.node, vertical: bar.vertical, offset: own.scroll_offset(), rate, page })
    })
}

fn by_user(tree: &BoxTree, start: BoxId, delta: Point, unit: Unit) -> Option<(BoxId, Point)> {
    let id = tree.scroller_for(start, delta)?;
    let own = &tree[id];
    let line = if Medium::is_terminal() { CELL.height } else { LINE_STEP };
    let step = |count: f32, port: f32, may: bool| match unit {
        _ if !may => 0.0,
        Unit::Pixel => count,
        Unit::Line => count * line,
        Unit::Page => count * (port * PAGE_SHARE).max(1.0),
        Unit::End => count * 1e9,
    };
    let ((along_x, along_y), port, origin) =
        (own.user_scrollable(), own.padding_box(), own.scroll_offset());
    let step = Point::new(step(delta.x, port.width, along_x), step(delta.y, port.height, along_y));
    let snaps = step.x.abs().max(step.y.abs()) >= NOTCH;
    Some((id, if snaps { tree.snapped(id, origin + step, Some(origin)) } else { origin + step }))
}

pub(super) fn serve(engine: &mut Engine, request: Request) -> Answer {
    engine.update_layout();
    let tree = engine.layout.tree();
    let (moves, behavior): (Vec<(BoxId, Point)>, _) = match request {
        Request::To { id, x, y, relative, behavior } => {
            let target = tree.box_of(id).map(|id| {
                let now = tree[id].scroll_offset();
                let along = |given: Option<f32>, now: f32| {
                    given.map_or(now, |given| if relative { now + given } else { given })
                };
                (
                    id,
                    tree.snapped(
                        id,
                        Point::new(along(x, now.x), along(y, now.y)),
                        relative.then_some(now),
                    ),
                )
            });
            (target.into_iter().collect(), behavior)
        }
        Request::Step { id, x, y } => (
            tree.box_of(id).map(|id| (id, Point::new(x, y))).into_iter().collect(),
            Behavior::Instant,
        ),
        Request::Reveal { id, rect, inline, block, behavior } => {
            let mut moves = match (rect, tree.box_of(id)) {
                (Some(rect), _) => {
                    let id = box_near(engine, id);
                    tree.reveal(
                        id,
                        transform_rect(tree.to_viewport(id).inverse(), rect),
                        true,
                        (inline, block),
                    )
                }
                (None, Some(id)) => tree.reveal(id, tree[id].scroll_area(), false, (inline, block)),
                (None, None) => Vec::new(),
            };
            moves.iter_mut().for_each(|(id, offset)| *offset = tree.snapped(*id, *offset, None));
            (moves, behavior)
        }
        Request::ByUser { id, x, y, unit } => (
            by_user(tree, box_near(engine, id), Point::new(x, y), unit).into_iter().collect(),
            Behavior::Instant,
        ),
        Request::BarAt { id, x, y } => {
            return json(bar_at(tree, box_near(engine, id), Point::new(x, y)));
        }
    };
    let mut outcome = Outcome::default();
    for (id, offset) in moves {
        let own = &engine.layout.tree()[id];
        let prefers_smooth = own.style.scroll.scroll_behavior == ScrollBehavior::Smooth;
        let is_smooth =
            behavior == Behavior::Smooth || (behavior == Behavior::Auto && prefers_smooth);
        if is_smooth && offset != own.scroll_offset() {
            outcome.smooth.push((own.node, own.scroll_offset(), offset));
        } else {
            outcome.stopped.push(own.node);
            engine.layout.scroll_to(id, offset);
        }
    }
    outcome.scrolled = engine.layout.take_scrolled();
    json(outcome)
}
