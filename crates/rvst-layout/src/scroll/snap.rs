//! Scroll snapping.
//!
//! <https://drafts.csswg.org/css-scroll-snap-1/#choosing>

use rvst_core::{Point, Rect};
use rvst_style::values::{SnapAlign, SnapStop, SnapType};

use super::ScrollAlign;
use crate::{BoxFlags, BoxId, BoxTree, transform_rect};

/// How near a position must be under `proximity`, as a fraction of the container.
const PROXIMITY: f32 = 1.0 / 3.0;

/// The offsets, along one axis, at which one box is in place. They differ if it is too large to fit.
#[derive(Clone, Copy)]
struct Stop {
    from: f32,
    to: f32,
    is_forced: bool,
}

fn choose(stops: &[Stop], wanted: f32, origin: Option<f32>) -> Option<f32> {
    let nearest = |stop: &Stop| wanted.min(stop.to).max(stop.from);
    let closer = |a: &f32, b: &f32| (a - wanted).abs().total_cmp(&(b - wanted).abs());
    let Some(origin) = origin.filter(|&origin| origin != wanted) else {
        return stops.iter().map(nearest).min_by(closer);
    };
    let progress = |at: f32| (at - origin) * (wanted - origin).signum();
    let ahead = || stops.iter().filter(|stop| progress(nearest(stop)) >= 1.0);
    let passed = ahead()
        .filter(|stop| stop.is_forced && progress(nearest(stop)) < progress(wanted))
        .map(nearest);
    let forced = passed.min_by(|&a, &b| progress(a).total_cmp(&progress(b)));
    forced
        .or_else(|| ahead().map(nearest).min_by(closer))
        .or_else(|| stops.iter().map(nearest).min_by(closer))
}

impl BoxTree {
    /// The boxes that snap in a scroll container, with their areas in its content.
    fn snap_areas(&self, scroller: BoxId) -> Vec<(BoxId, Rect)> {
        let to_content = self.content_to_viewport(scroller).inverse();
        let (mut areas, mut rest) = (Vec::new(), self[scroller].children.to_vec());
        while let Some(id) = rest.pop() {
            let own = &self[id];
            let align = own.style.scroll.scroll_snap_align;
            if (align.x, align.y) != (SnapAlign::None, SnapAlign::None)
                && self.scroller_of(id) == scroller
            {
                areas.push((
                    id,
                    transform_rect(to_content * self.to_viewport(id), own.scroll_area()),
                ));
            }
            if !own.is(BoxFlags::SCROLLS) {
                rest.extend(&own.children);
            }
        }
        areas
    }

    /// Where scrolling to `wanted` comes to rest. With `origin`, it goes on in its direction.
    pub fn snapped(&self, id: BoxId, wanted: Point, origin: Option<Point>) -> Point {
        let own = &self[id];
        let (kind, wanted) = (own.style.scroll.scroll_snap_type, own.clamp_scroll(wanted));
        if kind.is_empty() {
            return wanted;
        }
        let (areas, port, range) = (self.snap_areas(id), own.viewing_rect(), own.scroll_range());
        let along = |is_horizontal: bool| {
            let span = |rect: Rect| {
                if is_horizontal { (rect.x, rect.right()) } else { (rect.y, rect.bottom()) }
            };
            let part = |point: Point| if is_horizontal { point.x } else { point.y };
            let (port, range) = (span(port), span(range));
            let stop = |&(child, area): &(BoxId, Rect)| {
                let (scroll, area) = (&self[child].style.scroll, span(area));
                let align = match if is_horizontal {
                    scroll.scroll_snap_align.y
                } else {
                    scroll.scroll_snap_align.x
                } {
                    SnapAlign::None => return None,
                    SnapAlign::Start => ScrollAlign::Start,
                    SnapAlign::Center => ScrollAlign::Center,
                    SnapAlign::End => ScrollAlign::End,
                };
                let at = align.flipped_if(is_horizontal && own.is_rtl()).distance(area, port);
                let (from, to) = if area.1 - area.0 > port.1 - port.0 {
                    (area.0 - port.0, area.1 - port.1)
                } else {
                    (at, at)
                };
                let within = |offset: f32| offset.min(range.1).max(range.0);
                Some(Stop {
                    from: within(from),
                    to: within(to),
                    is_forced: scroll.scroll_snap_stop == SnapStop::Always,
                })
            };
            let axes = SnapType::BOTH
                | if is_horizontal {
                    SnapType::X | SnapType::INLINE
                } else {
                    SnapType::Y | SnapType::BLOCK
                };
            let stops: Vec<Stop> =
                areas.iter().filter(|_| kind.intersects(axes)).filter_map(stop).collect();
            let is_near = |at: &f32| {
                kind.contains(SnapType::MANDATORY)
                    || (at - part(wanted)).abs() <= (port.1 - port.0) * PROXIMITY
            };
            choose(&stops, part(wanted), origin.map(part)).filter(is_near).unwrap_or(part(wanted))
        };
        Point::new(along(true), along(false))
    }
}
