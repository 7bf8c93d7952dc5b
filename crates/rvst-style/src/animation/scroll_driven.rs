//! Animations whose time is a scroll position.
//!
//! <https://drafts.csswg.org/scroll-animations-1/#attaching-animations>

use rvst_core::NodeId;

use super::{Animation, Timeline};
use crate::values::{AnimationTimeline, PlayState, ScrollDriver, layer};
use crate::{Motion, Pseudo};

/// Stands for `animation-duration: auto`. Only its share of the whole matters.
const WHOLE: f64 = 1000.0;

pub(super) struct Scrolling {
    driver: ScrollDriver,
    /// How far through its range it is; none while the timeline is inactive.
    pub progress: Option<f64>,
    pub is_paused: bool,
}

impl Animation {
    /// Puts a CSS animation on the timeline that its style names, or back on the clock.
    pub(super) fn choose_timeline(&mut self, motion: &Motion, position: usize) {
        let timeline = layer(&motion.animation_timeline, position).clone();
        let is_paused = *layer(&motion.animation_play_state, position) == PlayState::Paused;
        let old = self.scrolling.take();
        if timeline == AnimationTimeline::Auto {
            self.playback.is_pending |= old.is_some() && !is_paused;
            return;
        }
        let range = [&motion.animation_range_start, &motion.animation_range_end];
        let driver = ScrollDriver { timeline, range: range.map(|it| layer(it, position).clone()) };
        self.scrolling = Some(Box::new(Scrolling {
            driver,
            progress: old.and_then(|old| old.progress),
            is_paused,
        }));
        (self.playback.start, self.playback.hold, self.playback.is_pending) =
            (None, Some(0.0), false);
        if self.timing.iterations.is_infinite() {
            (self.timing.duration, self.timing.delay) = (0.0, 0.0);
        } else if self.timing.duration == 0.0 {
            (self.timing.duration, self.timing.delay) = (WHOLE, 0.0);
        }
    }
}

impl Timeline {
    /// Moves each scroll-driven animation to where `progress_of` says. Returns whether any moved.
    pub fn follow_scrolling(
        &mut self,
        progress_of: impl Fn(NodeId, Option<Pseudo>, &ScrollDriver) -> Option<f64>,
    ) -> bool {
        let known = self.touched.len();
        for animation in self.animations.values_mut() {
            let (Some(own), Some(target)) = (&mut animation.scrolling, animation.target) else {
                continue;
            };
            if own.is_paused && own.progress.is_some() {
                continue;
            }
            own.progress = progress_of(target.node, target.pseudo, &own.driver);
            let sample = animation.sample(self.now);
            self.has_news |= sample.phase != animation.announced.0;
            if std::mem::replace(&mut animation.drawn, sample.progress) != sample.progress {
                self.touched.push(target.node);
            }
        }
        self.touched.len() > known
    }
}
