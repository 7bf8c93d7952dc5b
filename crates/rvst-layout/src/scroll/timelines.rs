//! How far scrolling has come through the range of a scroll-driven animation.
//!
//! <https://drafts.csswg.org/scroll-animations-1/#view-timelines-ranges>

use rvst_core::{NodeId, Rect};
use rvst_style::Pseudo;
use rvst_style::values::{
    AnimationTimeline, LengthAuto, Name, Pair, ScrollAxis, ScrollDriver, Scroller, TimelineRange,
    layer,
};

use crate::{BoxFlags, BoxId, BoxTree};

/// A start and an end along the axis that is scrolled.
type Stretch = (f32, f32);

impl BoxTree {
    /// The timeline of this name that a box declares.
    fn declared_timeline(&self, id: BoxId, name: &Name) -> Option<(BoxId, AnimationTimeline)> {
        let own = &self[id].style.motion;
        let find = |names: &[Option<Name>]| names.iter().rposition(|it| it.as_ref() == Some(name));
        let scroll =
            |at| AnimationTimeline::Scroll(Scroller::Own, *layer(&own.scroll_timeline_axis, at));
        let view = |at| {
            AnimationTimeline::View(
                *layer(&own.view_timeline_axis, at),
                layer(&own.view_timeline_inset, at).clone(),
            )
        };
        Some((
            id,
            find(&own.scroll_timeline_name)
                .map(scroll)
                .or_else(|| find(&own.view_timeline_name).map(view))?,
        ))
    }

    fn timeline_inside(&self, id: BoxId, name: &Name) -> Option<(BoxId, AnimationTimeline)> {
        let children = self[id].children.iter().rev();
        let mut open =
            children.filter(|&&child| !self[child].style.motion.timeline_scope.contains(name));
        open.find_map(|&child| {
            self.timeline_inside(child, name).or_else(|| self.declared_timeline(child, name))
        })
    }

    /// From 0 at the start of the range to 1 at its end; none while the timeline is inactive.
    pub fn timeline_progress(
        &self,
        node: NodeId,
        pseudo: Option<Pseudo>,
        driver: &ScrollDriver,
    ) -> Option<f64> {
        let id =
            pseudo.map_or_else(|| self.box_of(node), |pseudo| self.pseudo_box(node, pseudo))?;
        let (subject, timeline) = match &driver.timeline {
            AnimationTimeline::Named(name) => self.ancestry(id).find_map(|each| {
                let is_scope = self[each].style.motion.timeline_scope.contains(name);
                self.declared_timeline(each, name)
                    .map(Some)
                    .or_else(|| is_scope.then(|| self.timeline_inside(each, name)))
            })??,
            anonymous => (id, anonymous.clone()),
        };
        let is_root = self[subject].depth == 1 && !self[subject].is(BoxFlags::TOP_LAYER);
        let (source, axis, inset) = match timeline {
            AnimationTimeline::Scroll(Scroller::Own, axis) if !is_root => (subject, axis, None),
            AnimationTimeline::Scroll(Scroller::Own | Scroller::Root, axis) => {
                (BoxId::ROOT, axis, None)
            }
            AnimationTimeline::Scroll(Scroller::Nearest, axis) => {
                (self.scroller_of(subject), axis, None)
            }
            AnimationTimeline::View(axis, inset) => (self.scroller_of(subject), axis, Some(inset)),
            _ => return None,
        };
        let scroller = &self[source];
        let vertical = match axis {
            ScrollAxis::X => false,
            ScrollAxis::Y => true,
            ScrollAxis::Block => !scroller.mode.is_vertical(),
            ScrollAxis::Inline => scroller.mode.is_vertical(),
        };
        let physical =
            |rect: Rect| if vertical { (rect.y, rect.bottom()) } else { (rect.x, rect.right()) };
        let is_flipped = physical(scroller.scroll_range()).0 < 0.0;
        let along = |rect: Rect| {
            let (start, end) = physical(rect);
            if is_flipped { (-end, -start) } else { (start, end) }
        };
        let most = Some(along(scroller.scroll_range()).1).filter(|&most| most > 0.0)?;
        let position = along(Rect::default().translate(scroller.scroll_offset())).0;
        let named = |range: Option<TimelineRange>| {
            let Some(inset) = &inset else { return (0.0, most) };
            let between = self.containers(subject).take_while(|&each| each != source);
            let rect = between
                .fold(self[subject].rect, |rect, each| rect.translate(self[each].rect.origin()));
            let port =
                inset_port(along(scroller.padding_box()), along(scroller.viewing_rect()), inset);
            view_range(range.unwrap_or(TimelineRange::Cover), along(rect), port)
        };
        let [start, end] = [0, 1].map(|at| match &driver.range[at] {
            Some(edge) => {
                let (from, to) = named(edge.range);
                from + edge.offset.resolve(to - from)
            }
            None => <[f32; 2]>::from(named(None))[at],
        });
        let progress = f64::from(position - start) / f64::from(end - start).max(1e-3);
        // An animation that ends where scrolling does stays in effect there.
        Some(if position >= most && (position - end).abs() < 0.5 { 1.0 - 1e-9 } else { progress })
    }
}

/// An inset of `auto` is the `scroll-padding`, which `padded` has taken off.
fn inset_port(port: Stretch, padded: Stretch, inset: &Pair<LengthAuto>) -> Stretch {
    let by = |side: &LengthAuto| side.value().map(|length| length.resolve(port.1 - port.0));
    (
        by(&inset.x).map_or(padded.0, |by| port.0 + by),
        by(&inset.y).map_or(padded.1, |by| port.1 - by),
    )
}

/// The scroll positions between which a subject passes through the port in some way.
fn view_range(range: TimelineRange, subject: Stretch, port: Stretch) -> Stretch {
    let (appears, vanishes) = (subject.0 - port.1, subject.1 - port.0);
    let (starts_meet, ends_meet) = (subject.0 - port.0, subject.1 - port.1);
    let (entered, leaving) = (starts_meet.min(ends_meet), starts_meet.max(ends_meet));
    match range {
        TimelineRange::Cover => (appears, vanishes),
        TimelineRange::Contain => (entered, leaving),
        TimelineRange::Entry => (appears, entered),
        TimelineRange::Exit => (leaving, vanishes),
        TimelineRange::EntryCrossing => (appears, ends_meet),
        TimelineRange::ExitCrossing => (starts_meet, vanishes),
    }
}
