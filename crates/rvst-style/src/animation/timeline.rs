//! Holds every animation, moves their time, and lets go of those that are over.
//!
//! <https://drafts.csswg.org/web-animations-1/#update-animations-and-send-events>

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;
use rvst_core::NodeId;
use rvst_tree::Document;
use smallvec::SmallVec;

use super::keyframes::RecentTracks;
use super::{
    Animation, AnimationEvent, Origin, PendingEvents, PlaybackState, PlaybackStatus, Target,
};

#[derive(Default)]
pub(crate) struct Timeline {
    pub(super) now: f64,
    pub(super) animations: BTreeMap<u32, Animation>,
    by_node: FxHashMap<NodeId, SmallVec<[u32; 2]>>,
    last_id: u32,
    pub(super) recent_tracks: RecentTracks,
    pub(super) notices: PendingEvents,
    /// Elements whose animated values have changed since this was last taken.
    pub touched: Vec<NodeId>,
    /// Whether a style change has started, resumed or ended an animation since this was reset.
    pub has_news: bool,
    /// Whether any animation has ever followed scrolling.
    pub has_scroll_timelines: bool,
}

impl Timeline {
    pub fn len(&self) -> usize {
        self.animations.len()
    }

    /// The animations of an element and of its pseudo-elements.
    pub(super) fn of(&self, node: NodeId) -> SmallVec<[u32; 2]> {
        self.by_node.get(&node).cloned().unwrap_or_default()
    }

    #[inline]
    pub fn has_any(&self, node: NodeId) -> bool {
        !self.by_node.is_empty() && self.by_node.contains_key(&node)
    }

    pub(super) fn add(&mut self, mut animation: Animation) -> u32 {
        self.last_id = self.last_id.wrapping_add(1);
        let target = animation.target.take();
        self.animations.insert(self.last_id, animation);
        self.retarget(self.last_id, target);
        self.last_id
    }

    pub(super) fn retarget(&mut self, id: u32, target: Option<Target>) {
        let Some(animation) = self.animations.get_mut(&id) else { return };
        if let Some(old) = std::mem::replace(&mut animation.target, target) {
            self.touched.push(old.node);
            let ids = self.by_node.entry(old.node).or_default();
            ids.retain(|each| *each != id);
            if ids.is_empty() {
                self.by_node.remove(&old.node);
            }
        }
        if let Some(new) = target {
            self.by_node.entry(new.node).or_default().push(id);
        }
    }

    pub(super) fn state(&self, animation: &Animation) -> PlaybackState {
        let sample = animation.sample(self.now);
        PlaybackState {
            play_state: animation.status(self.now),
            current_time: match &animation.scrolling {
                Some(own) => own.progress.map(|progress| progress * 100.0),
                None => animation.playback.current_time(self.now),
            },
            start_time: animation.playback.start,
            playback_rate: animation.playback.rate,
            pending: animation.playback.is_pending,
            progress: sample.progress,
            iteration: sample.iteration,
            is_kept: true,
            is_replaced: false,
        }
    }

    /// Drops an animation, and has script told of its last state.
    pub(super) fn remove(&mut self, id: u32, is_replaced: bool) {
        self.retarget(id, None);
        if let Some(animation) = self.animations.remove(&id).filter(|each| each.reported.is_some())
        {
            self.notices.states.push((
                id,
                PlaybackState { is_kept: false, is_replaced, ..self.state(&animation) },
            ));
        }
    }

    pub(super) fn cancel(&mut self, id: u32) {
        if let Some(animation) = self.animations.get_mut(&id) {
            animation.cancel(self.now, &mut self.notices.events);
            self.has_news = true;
        }
        self.remove(id, false);
    }

    /// Ends the CSS animations and transitions of an element that is no longer displayed.
    pub fn stop_css(&mut self, node: NodeId) {
        if self.has_any(node) {
            for id in self.of(node) {
                if !matches!(self.animations[&id].origin, Origin::Script) {
                    self.cancel(id);
                }
            }
        }
    }

    /// Does [`Self::forget`] for every element that has left the document.
    pub fn forget_removed(&mut self, document: &Document) {
        for node in self.by_node.keys().copied().collect::<Vec<_>>() {
            self.forget(document, node);
        }
    }

    /// Parts animations from an element that has left the document. Script's own run on.
    pub fn forget(&mut self, document: &Document, node: NodeId) {
        let serial = document.node(node).map(|node| node.serial);
        for id in self.of(node) {
            let animation = &self.animations[&id];
            match animation.origin {
                _ if animation.target.map(|target| target.serial) == serial => {}
                Origin::Script if animation.status(self.now) == PlaybackStatus::Running => {
                    self.retarget(id, None)
                }
                Origin::Script => self.remove(id, false),
                _ => self.cancel(id),
            }
            self.has_news = true;
        }
    }

    fn is_running(&self) -> bool {
        self.animations.values().any(|each| {
            each.playback.is_pending
                || (each.scrolling.is_none() && each.status(self.now) == PlaybackStatus::Running)
        })
    }

    /// Whether another tick would do anything.
    pub fn needs_frames(&self) -> bool {
        let is_unheard = |each: &Animation| {
            each.announced.0 != each.sample(self.now).phase
                || each.reported.is_some_and(|seen| seen != (each.status(self.now), false))
        };
        self.is_running()
            || self.notices != PendingEvents::default()
            || self.animations.values().any(is_unheard)
    }

    /// Starts what has been waiting for a frame, at the time of this one.
    pub fn start_pending(&mut self, now: f64) {
        if !self
            .animations
            .values()
            .any(|each| each.playback.start.is_some() && each.playback.hold.is_none())
        {
            self.now = self.now.max(now);
        }
        for animation in self.animations.values_mut() {
            animation.playback.become_ready(self.now, animation.timing.end());
        }
    }

    /// Moves the time on, and returns what script must hear of.
    pub fn tick(&mut self, document: &Document, now: f64) -> PendingEvents {
        self.now = self.now.max(now);
        let now = self.now;
        let (mut changed, mut over, mut filling) = (Vec::new(), Vec::new(), Vec::new());
        for (&id, animation) in &mut self.animations {
            animation.playback.stop_at_end(now, animation.timing.end());
            animation.announce(now, &mut self.notices.events);
            let (progress, status) = (animation.sample(now).progress, animation.status(now));
            if std::mem::replace(&mut animation.drawn, progress) != progress {
                self.touched.extend(animation.target.map(|target| target.node));
            }
            let seen = (status, animation.playback.is_pending);
            let is_new = animation
                .reported
                .as_mut()
                .is_some_and(|reported| std::mem::replace(reported, seen) != seen);
            let is_done = status == PlaybackStatus::Finished && !animation.playback.is_pending;
            match (&animation.origin, animation.target) {
                (Origin::Script, Some(target)) if is_done && progress.is_some() => {
                    filling.extend(is_new.then_some(target))
                }
                (Origin::Script | Origin::Transition(_), _)
                    if is_done || status == PlaybackStatus::Idle =>
                {
                    over.push(id)
                }
                _ => {}
            }
            changed.extend(is_new.then_some(id));
        }
        for id in changed {
            self.notices.states.push((id, self.state(&self.animations[&id])));
        }
        over.into_iter().for_each(|id| self.remove(id, false));
        filling.into_iter().for_each(|target| self.remove_replaced(target));
        let mut notices = std::mem::take(&mut self.notices);
        let is_there = |event: &AnimationEvent| {
            document.node(event.node).is_some_and(|node| node.serial == event.serial)
        };
        notices.events.retain(is_there);
        notices.events.sort_by(|a, b| a.due.total_cmp(&b.due));
        notices
    }

    /// Drops the finished animations all of whose properties later finished ones cover.
    fn remove_replaced(&mut self, target: Target) {
        let mut covered = Vec::new();
        let mut ids = self.of(target.node);
        ids.sort_unstable();
        for id in ids.into_iter().rev() {
            let animation = &self.animations[&id];
            let is_filling =
                animation.status(self.now) == PlaybackStatus::Finished && animation.drawn.is_some();
            if !is_filling
                || animation.target != Some(target)
                || !matches!(animation.origin, Origin::Script)
            {
                continue;
            }
            let properties = || animation.keyframes.tracks.iter().map(|track| &track.property);
            if !animation.persists
                && !covered.is_empty()
                && properties().all(|each| covered.contains(each))
            {
                self.remove(id, true);
            } else {
                covered.extend(properties().cloned());
            }
        }
    }
}
