//! Finds the anchors of boxes, and the position option that fits each.
//!
//! <https://drafts.csswg.org/css-anchor-position-1/#target>

use std::ops::Range;
use std::rc::Rc;

use rustc_hash::FxHashMap;
use rvst_core::{Point, Rect};
use rvst_style::values::{AnchorScope, AreaTracks, Name, PositionVisibility, TryOrder, Visibility};
use rvst_style::{AnchorMeasure, PositionOption};

use super::Solver;
use super::positioned::Placing;
use crate::tree::State;
use crate::units::snap_near;
use crate::{BoxFlags, BoxId, BoxTree, project_rect};

/// The anchors and the anchored boxes of a document, each in tree order.
#[derive(Default)]
pub(super) struct Anchors {
    pub anchored: Vec<BoxId>,
    /// By name, and by the box whose `anchor-scope` holds that.
    named: FxHashMap<(Name, BoxId), Vec<BoxId>>,
    /// The place in tree order of each of them and of their ancestors, up to the end of its subtree.
    order: FxHashMap<BoxId, Range<usize>>,
}

fn scope_of(tree: &BoxTree, id: BoxId, name: &Name) -> BoxId {
    let parent = |&each: &BoxId| {
        let own = &tree[each];
        own.rare.as_ref().and_then(|rare| tree.box_of(rare.flat_parent?)).or(own.parent)
    };
    let limits = |&each: &BoxId| match &tree[each].style.anchoring.anchor_scope {
        AnchorScope::All => true,
        AnchorScope::Names(names) => names.contains(name),
    };
    std::iter::successors(Some(id), parent).find(limits).unwrap_or(BoxId::ROOT)
}

impl Anchors {
    pub fn collect(&mut self, tree: &BoxTree, id: BoxId) {
        let (own, start) = (&tree[id], self.order.len());
        if !own.has(State::ANCHORING) {
            return;
        }
        self.order.insert(id, start..start);
        self.anchored.extend(own.has(State::ANCHORED).then_some(id));
        for name in own.style.anchoring.anchor_name.iter() {
            self.named.entry((name.clone(), scope_of(tree, id, name))).or_default().push(id);
        }
        own.children.iter().for_each(|&child| self.collect(tree, child));
        self.order.insert(id, start..self.order.len());
    }

    /// Whether `anchor` is in the containing block of a box, and is laid out before it.
    fn is_acceptable(&self, tree: &BoxTree, anchor: BoxId, id: BoxId) -> bool {
        let mut chain = std::iter::once(anchor).chain(tree.containers(anchor));
        chain
            .find(|&each| each != BoxId::ROOT && tree[each].container == tree[id].container)
            .is_some_and(|last| {
                !tree[last].is(BoxFlags::OUT_OF_FLOW)
                    || self.order.get(&last).is_none_or(|it| it.start < self.order[&id].start)
            })
    }

    /// The anchor of a name, or without one the implicit anchor.
    fn find(&self, tree: &BoxTree, id: BoxId, name: Option<&Name>) -> Option<BoxId> {
        let is_acceptable = |&anchor: &BoxId| self.is_acceptable(tree, anchor, id);
        let Some(name) = name else {
            let own = &tree[id];
            let node = if own.pseudo.is_some() { own.node } else { own.rare.as_ref()?.invoker? };
            return tree.box_of(node).filter(is_acceptable);
        };
        let all = self.named.get(&(name.clone(), scope_of(tree, id, name)))?;
        let place = |at: usize| all.partition_point(|each| self.order[each].start < at);
        let within = self.order.get(&tree[id].container)?;
        let ancestor = tree.ancestry(id).skip(1).find(|each| {
            all.get(place(self.order[each].start)) == Some(each) && is_acceptable(each)
        });
        ancestor.or_else(|| {
            all[place(within.start)..place(within.end)].iter().copied().rfind(is_acceptable)
        })
    }
}

/// Where an anchor now lies in the coordinates that a box is placed in.
fn anchor_rect(tree: &BoxTree, anchor: BoxId, id: BoxId) -> Rect {
    let container = tree[id].container;
    let scrolled =
        if tree.is_fixed_to_viewport(id) { Point::ZERO } else { tree[container].scroll_offset() };
    project_rect(tree.projection_to(anchor, container), tree[anchor].border_box())
        .translate(scrolled)
}

/// <https://drafts.csswg.org/css-anchor-position-1/#position-area-grid-resolution>
fn area_of(block: Rect, anchor: Rect, [columns, rows]: [AreaTracks; 2]) -> Rect {
    let whole = block.union(anchor);
    let xs = [whole.x, anchor.x, anchor.right(), whole.right()].map(snap_near);
    let ys = [whole.y, anchor.y, anchor.bottom(), whole.bottom()].map(snap_near);
    let line = |lines: [f32; 4], at: u8| lines[usize::from(at)];
    Rect::from_edges(line(xs, columns.0), line(ys, rows.0), line(xs, columns.1), line(ys, rows.1))
}

fn is_hidden(tree: &BoxTree, anchor: BoxId, id: BoxId) -> bool {
    let rect = tree.rect_in_viewport(anchor, tree[anchor].border_box());
    let shown = tree.clip_to_containers(anchor, rect, tree[id].container);
    shown.is_none_or(|shown| shown.is_empty() && !rect.is_empty())
        || tree[anchor].style.ui.visibility != Visibility::Visible
        || tree.ancestry(anchor).any(|each| tree[each].is(BoxFlags::CLAMPED_AWAY))
}

impl Solver<'_> {
    /// What a position option comes to, with its default anchor.
    fn placing_for(
        &self,
        id: BoxId,
        option: &PositionOption,
        anchors: &Anchors,
    ) -> (Placing, Option<BoxId>) {
        let (tree, container) = (&*self.tree, self.tree[id].container);
        let default = option.default_anchor().and_then(|name| anchors.find(tree, id, name));
        let anchor = default.map(|anchor| anchor_rect(tree, anchor, id));
        let mut outer = self.containing_rect(id);
        if anchor.is_some()
            && tree[container].is(BoxFlags::SCROLLS)
            && !tree.is_fixed_to_viewport(id)
            && outer == tree[container].padding_box()
        {
            outer = tree.reachable(container, outer.union(tree.padded_flow(container)));
        }
        let area = option.area().filter(|_| anchor.is_some());
        let block = anchor.zip(area).map_or(outer, |(anchor, area)| area_of(outer, anchor, area));
        let style = option.resolve(&|name, measure| {
            let rect = match name {
                Some(_) => anchor_rect(tree, anchors.find(tree, id, name)?, id),
                None => anchor?,
            };
            Some(snap_near(match measure {
                AnchorMeasure::Size(true) => rect.height,
                AnchorMeasure::Size(false) => rect.width,
                AnchorMeasure::Inset(0, share) => rect.y - block.y + share * rect.height,
                AnchorMeasure::Inset(1, share) => block.right() - rect.right() + share * rect.width,
                AnchorMeasure::Inset(2, share) => {
                    block.bottom() - rect.bottom() + share * rect.height
                }
                AnchorMeasure::Inset(_, share) => rect.x - block.x + share * rect.width,
            }))
        });
        (Placing { style: Rc::new(style), block, outer, anchor, area }, default)
    }

    /// <https://drafts.csswg.org/css-anchor-position-1/#fallback-apply>
    pub(super) fn place_anchored(&mut self, id: BoxId, anchors: &Anchors) {
        let base = self.tree[id].style.clone();
        let (own, flow) = (&base.anchoring, self.tree[self.tree[id].container].writing_direction());
        let fallbacks = own.position_try_fallbacks.iter().flat_map(|list| list.iter()).map(Some);
        let options = [None]
            .into_iter()
            .chain(fallbacks)
            .filter_map(|fallback| PositionOption::new(&base, fallback, flow));
        let placings: Vec<_> =
            options.map(|option| self.placing_for(id, &option, anchors)).collect();
        let by_height = match own.position_try_order {
            TryOrder::Normal => None,
            TryOrder::Width => Some(false),
            TryOrder::Height => Some(true),
            TryOrder::BlockSize => Some(!flow.mode.is_vertical()),
            TryOrder::InlineSize => Some(flow.mode.is_vertical()),
        };
        let mut order: Vec<usize> = (0..placings.len()).collect();
        // The option that last fitted stays for as long as it does.
        let last = self.tree[id].rare_mut().position_option.min(placings.len() - 1);
        match by_height {
            Some(vertical) => {
                let room = |at: usize| self.room_in(id, &placings[at].0, vertical);
                order.sort_by(|&a, &b| room(b).total_cmp(&room(a)));
            }
            None => order[..=last].rotate_right(1),
        }
        let fitting = order.into_iter().find(|&at| self.place_by(id, &placings[at].0));
        let chosen = fitting.unwrap_or(last);
        if fitting.is_none() && placings.len() > 1 {
            self.place_by(id, &placings[chosen].0);
        }
        let hides = |condition| own.position_visibility.contains(condition);
        let is_hidden = (hides(PositionVisibility::NO_OVERFLOW) && fitting.is_none())
            || (hides(PositionVisibility::ANCHORS_VISIBLE)
                && placings[chosen].1.is_some_and(|it| is_hidden(self.tree, it, id)));
        self.tree[id].flags.set(BoxFlags::CLAMPED_AWAY, is_hidden);
        self.tree[id].rare_mut().position_option = chosen;
    }
}
