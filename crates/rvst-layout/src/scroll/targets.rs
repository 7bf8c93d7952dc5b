//! Which of several targets has been scrolled to.
//!
//! <https://drafts.csswg.org/css-overflow-5/#active-scroll-markers-calculation>

use rvst_core::{NodeId, Point, Rect};
use rvst_style::StyleEngine;
use rvst_style::values::{AutoOrNone, SnapAlign};

use super::ScrollAlign;
use crate::{BoxFlags, BoxId, BoxTree, Layout};

/// How much of the scrollport, at each end of the range, is shared by targets that lie beyond it.
const SHARED_PART: f32 = 1.0 / 8.0;
/// Offsets are whole device pixels, and targets are not.
const TOLERANCE: f32 = 1.0;

/// One axis of a scroll container, counted from where scrolling begins.
struct Track {
    position: f32,
    range: f32,
    port: f32,
    /// The position that shows each target.
    stops: Vec<f32>,
}

impl Track {
    fn rests_at(&self, index: usize) -> bool {
        (self.stops[index].min(self.range).max(0.0) - self.position).abs() <= TOLERANCE
    }

    /// Gives those of `chosen` that cannot be reached a stop of their own inside the range.
    fn spread(&mut self, chosen: &[usize]) {
        let shared = (self.port * SHARED_PART).min(self.range / 2.0);
        let stops = || chosen.iter().map(|&index| self.stops[index]);
        let (least, most) = (stops().fold(0.0, f32::min), stops().fold(self.range, f32::max));
        let last_part = self.range - shared;
        for stop in &mut self.stops {
            if *stop < shared {
                *stop = (*stop - least) / (shared - least) * shared;
            } else if *stop > last_part {
                *stop = last_part + (*stop - last_part) / (most - last_part) * shared;
            }
        }
    }

    /// Keeps those of `chosen` that scrolling has come to.
    fn narrow(mut self, chosen: &mut Vec<usize>) {
        if self.range <= 0.0 {
            return;
        }
        self.spread(chosen);
        let mut stops: Vec<f32> = chosen.iter().map(|&index| self.stops[index]).collect();
        stops.sort_by(f32::total_cmp);
        let (at, half) = (self.position, self.port / 2.0);
        // As in Chromium, one in the first half of the view counts once it is the nearer.
        let reached = stops
            .windows(2)
            .rfind(|pair| pair[1] <= at || (pair[0].midpoint(pair[1]) < at && pair[1] < at + half));
        let selected = reached.map(|pair| pair[1]).or(stops.first().copied());
        chosen.retain(|&index| Some(self.stops[index]) == selected);
    }
}

impl BoxTree {
    fn track(&self, scroller: BoxId, targets: &[BoxId], is_block: bool) -> Track {
        let own = &self[scroller];
        let is_vertical = is_block != own.mode.is_vertical();
        let physical =
            |rect: Rect| if is_vertical { (rect.y, rect.bottom()) } else { (rect.x, rect.right()) };
        let is_flipped = physical(own.scroll_range()).0 < 0.0;
        let along = |rect: Rect| {
            let (start, end) = physical(rect);
            if is_flipped { (-end, -start) } else { (start, end) }
        };
        let port = along(own.viewing_rect());
        let stop = |&target: &BoxId| {
            let chain = std::iter::once(target).chain(self.containers(target));
            let origin = (chain.take_while(|&each| each != scroller))
                .fold(Point::ZERO, |origin, each| origin + self[each].rect.origin());
            let snap = self[target].style.scroll.scroll_snap_align;
            let align = match if is_block { snap.x } else { snap.y } {
                SnapAlign::None | SnapAlign::Start => ScrollAlign::Start,
                SnapAlign::Center => ScrollAlign::Center,
                SnapAlign::End => ScrollAlign::End,
            };
            align.distance(along(self[target].scroll_area().translate(origin)), port)
        };
        Track {
            position: along(Rect::default().translate(own.scroll_offset())).0,
            range: along(own.scroll_range()).1,
            port: port.1 - port.0,
            stops: targets.iter().map(stop).collect(),
        }
    }

    /// The index of the target that the scroll container around them all has come to. The one that
    /// was `sought` counts for as long as the container rests where seeking it has led.
    pub fn current_target(&self, targets: &[BoxId], sought: Option<usize>) -> Option<usize> {
        let holds_all = |&outer: &BoxId| {
            self[outer].is(BoxFlags::SCROLLS)
                && targets.iter().all(|&target| self.containers(target).any(|it| it == outer))
        };
        let scroller = self.containers(*targets.first()?).find(holds_all).unwrap_or(BoxId::ROOT);
        let [block, inline] = [true, false].map(|is_block| self.track(scroller, targets, is_block));
        let leading = if block.range > 0.0 { &block } else { &inline };
        if sought.is_some_and(|index| leading.rests_at(index)) {
            return sought;
        }
        let mut chosen: Vec<usize> = (0..targets.len()).collect();
        block.narrow(&mut chosen);
        inline.narrow(&mut chosen);
        chosen.first().copied()
    }
}

impl Layout {
    /// The elements that have `scroll-target-group: auto`.
    pub fn target_groups(&mut self, styles: &StyleEngine) -> Vec<NodeId> {
        self.data.target_groups.retain(|&node| {
            styles.style(node).is_some_and(|it| it.scroll.scroll_target_group == AutoOrNone::Auto)
        });
        self.data.target_groups.iter().copied().collect()
    }
}
