//! Scrolls for script and for the user. The document's id stands for the viewport.

use rvst_core::{CELL, Medium, NodeId, Point, Rect};
use rvst_layout::{BoxFlags, BoxId, BoxTree, LayoutBox, PointedPart, ScrollAlign, transform_rect};
use rvst_protocol::services::scroll::{
    Scroll, ScrollAlignment, ScrollBehavior, ScrollOutcome, ScrollUnit, Scrollbar,
};
use rvst_protocol::{Json, Result};
use rvst_style::values::{self, PointerEvents};
use rvst_style::{ScrollbarPart, ScrollbarState};

use crate::Engine;

/// What an arrow key scrolls by, as in Chromium.
const LINE_STEP: f32 = 40.0;
/// How much of a container a page key scrolls by.
const PAGE_SHARE: f32 = 0.875;
/// A wheel's notch is at least this long. Shorter steps come from a touchpad, and snap at rest.
const NOTCH: f32 = 40.0;

fn align(alignment: ScrollAlignment) -> ScrollAlign {
    match alignment {
        ScrollAlignment::Start => ScrollAlign::Start,
        ScrollAlignment::Center => ScrollAlign::Center,
        ScrollAlignment::End => ScrollAlign::End,
        ScrollAlignment::Nearest => ScrollAlign::Nearest,
        ScrollAlignment::CenterIfNeeded => ScrollAlign::CenterIfNeeded,
    }
}

/// The box of a node, or of the nearest element around it that has one.
fn box_near(engine: &Engine, node: NodeId) -> BoxId {
    let tree = engine.layout.tree();
    let mut around = std::iter::successors(Some(node), |&each| engine.document.flat_parent(each));
    around.find_map(|each| tree.box_of(each)).unwrap_or(BoxId::ROOT)
}

/// The scrollbar at a point of the viewport, its box, and the part of it that is there.
fn find_bar(
    tree: &BoxTree,
    start: BoxId,
    point: Point,
) -> Option<(&LayoutBox, rvst_layout::Scrollbar, PointedPart)> {
    let chain: Vec<BoxId> = std::iter::once(start).chain(tree.containers(start)).collect();
    // The bars of an outer box lie over those of an inner one.
    chain.into_iter().rev().filter(|&id| tree[id].is(BoxFlags::SCROLLS)).find_map(|id| {
        let own =
            Some(&tree[id]).filter(|own| own.style.ui.pointer_events != PointerEvents::None)?;
        let local =
            transform_rect(tree.to_viewport(id).inverse(), Rect::new(point.x, point.y, 0.0, 0.0))
                .origin();
        let bar = own.scrollbars().find(|bar| bar.whole.contains(local))?;
        let (part, state, _) = bar.parts().into_iter().rfind(|part| part.2.contains(local))?;
        Some((own, bar, PointedPart { node: own.node, part, state }))
    })
}

fn bar_at(tree: &BoxTree, start: BoxId, point: Point) -> Option<Scrollbar> {
    let (own, bar, PointedPart { node, part, state }) = find_bar(tree, start, point)?;
    let length = |rect: Rect| if bar.vertical { rect.height } else { rect.width };
    let step = match part {
        ScrollbarPart::Thumb => 0.0,
        ScrollbarPart::Button => LINE_STEP,
        _ => length(own.padding_box()) * PAGE_SHARE,
    };
    // The margins of the track do nothing.
    let is_idle = part == ScrollbarPart::Bar;
    let rate = length(own.scroll_range()) / (length(bar.track) - length(bar.thumb)).max(1.0);
    let page = if state.contains(ScrollbarState::START) { -step } else { step };
    let (rate, page) = if is_idle { (0.0, 0.0) } else { (rate, page) };
    Some(Scrollbar { node, vertical: bar.vertical, offset: own.scroll_offset(), rate, page })
}

fn by_user(tree: &BoxTree, start: BoxId, delta: Point, unit: ScrollUnit) -> Option<(BoxId, Point)> {
    let id = tree.scroller_for(start, delta)?;
    let own = &tree[id];
    let line = if Medium::is_terminal() { CELL.height } else { LINE_STEP };
    let step = |count: f32, port: f32, may: bool| match unit {
        _ if !may => 0.0,
        ScrollUnit::Pixel => count,
        ScrollUnit::Line => count * line,
        ScrollUnit::Page => count * (port * PAGE_SHARE).max(1.0),
        ScrollUnit::End => count * 1e9,
    };
    let ((along_x, along_y), port, origin) =
        (own.user_scrollable(), own.padding_box(), own.scroll_offset());
    let step = Point::new(step(delta.x, port.width, along_x), step(delta.y, port.height, along_y));
    let snaps = step.x.abs().max(step.y.abs()) >= NOTCH;
    Some((id, if snaps { tree.snapped(id, origin + step, Some(origin)) } else { origin + step }))
}

/// Makes the moves that are instant, and leaves the smooth ones to the bridge.
fn carry_out(
    engine: &mut Engine,
    moves: impl IntoIterator<Item = (BoxId, Point)>,
    behavior: ScrollBehavior,
) -> ScrollOutcome {
    let mut outcome = ScrollOutcome::default();
    for (id, offset) in moves {
        let own = &engine.layout.tree()[id];
        let is_smooth = match behavior {
            ScrollBehavior::Auto => {
                own.style.scroll.scroll_behavior == values::ScrollBehavior::Smooth
            }
            chosen => chosen == ScrollBehavior::Smooth,
        };
        if is_smooth && offset != own.scroll_offset() {
            outcome.smooth.push((own.node, own.scroll_offset(), offset));
        } else {
            outcome.stopped.push(own.node);
            engine.layout.scroll_to(id, offset);
        }
    }
    outcome.scrolled = engine.layout.take_scrolled();
    outcome
}

impl Scroll for Engine {
    fn to(
        &mut self,
        node: NodeId,
        x: Option<f32>,
        y: Option<f32>,
        relative: bool,
        behavior: ScrollBehavior,
    ) -> Result<ScrollOutcome> {
        self.update_layout_of(node);
        let tree = self.layout.tree();
        let along = |given: Option<f32>, now: f32| {
            given.map_or(now, |given| if relative { now + given } else { given })
        };
        let target = tree.box_of(node).map(|id| {
            let now = tree[id].scroll_offset();
            let [x, y] = [x, y].map(|given| Some(given? * tree[id].style.zooms.effective));
            let wanted = Point::new(along(x, now.x), along(y, now.y));
            (id, tree.snapped(id, wanted, relative.then_some(now)))
        });
        Ok(carry_out(self, target, behavior))
    }

    fn step(&mut self, node: NodeId, x: f32, y: f32) -> Result<Json<ScrollOutcome>> {
        self.update_layout();
        let target = self.layout.tree().box_of(node).map(|id| (id, Point::new(x, y)));
        Ok(Json(carry_out(self, target, ScrollBehavior::Instant)))
    }

    fn reveal(
        &mut self,
        node: NodeId,
        rect: Option<Rect>,
        inline: ScrollAlignment,
        block: ScrollAlignment,
        behavior: ScrollBehavior,
    ) -> Result<ScrollOutcome> {
        let stage = self.stage_for(node);
        let is_graphic = rect.is_none() && stage.layout.tree().box_of(node).is_none();
        let rect = if is_graphic { stage.svg_rect(node) } else { rect };
        let (tree, aligns) = (self.layout.tree(), (align(inline), align(block)));
        let mut moves = match (rect, tree.box_of(node)) {
            (Some(rect), _) => {
                let id = box_near(self, node);
                tree.reveal(id, transform_rect(tree.to_viewport(id).inverse(), rect), true, aligns)
            }
            (None, Some(id)) => tree.reveal(id, tree[id].scroll_area(), false, aligns),
            (None, None) => Vec::new(),
        };
        moves.iter_mut().for_each(|(id, offset)| *offset = tree.snapped(*id, *offset, None));
        Ok(carry_out(self, moves, behavior))
    }

    fn by_user(&mut self, node: NodeId, x: f32, y: f32, unit: ScrollUnit) -> Result<ScrollOutcome> {
        self.update_layout();
        let target = by_user(self.layout.tree(), box_near(self, node), Point::new(x, y), unit);
        Ok(carry_out(self, target, ScrollBehavior::Instant))
    }

    fn point_at_bar(&mut self, node: NodeId, x: f32, y: f32, is_pressed: bool) -> Result<bool> {
        self.update_layout();
        let found = find_bar(self.layout.tree(), box_near(self, node), Point::new(x, y));
        let mut part = found.filter(|(own, ..)| own.scrollbar_source().is_some()).map(|it| it.2);
        if let Some(PointedPart { state, .. }) = &mut part {
            state.insert(ScrollbarState::HOVER);
            state.set(ScrollbarState::ACTIVE, is_pressed);
        }
        Ok(self.layout.point_at_scrollbar(part))
    }

    fn bar_at(&mut self, node: NodeId, x: f32, y: f32) -> Result<Option<Json<Scrollbar>>> {
        self.update_layout();
        Ok(bar_at(self.layout.tree(), box_near(self, node), Point::new(x, y)).map(Json))
    }
}
