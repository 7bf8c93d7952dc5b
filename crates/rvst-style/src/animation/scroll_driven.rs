//! Animations whose time is a scroll position.
//!
//! <https://drafts.csswg.org/scroll-animations-1/#attaching-animations>

use rvst_core::NodeId;
use rvst_protocol::services::animations::TimelineText;

use super::{Animation, Timeline};
use crate::values::{AnimationTimeline, PlayState, ScrollDriver, layer};
use crate::{ComputedStyle, Motion, Pseudo, cssom};

/// Stands for `animation-duration: auto`. Only its share of the whole matters.
const WHOLE: f64 = 1000.0;

pub(super) struct Scrolling {
    driver: ScrollDriver,
    /// The element whose timeline script has given it. Otherwise that is its target.
    subject: Option<NodeId>,
    /// How far through its range it is; none while the timeline is inactive.
    pub progress: Option<f64>,
    pub is_paused: bool,
}

impl From<&TimelineText> for ScrollDriver {
    fn from(text: &TimelineText) -> Self {
        let declarations = [
            ("animation-timeline", &*text.timeline),
            ("animation-range-start", &text.range[0]),
            ("animation-range-end", &text.range[1]),
        ];
        let style =
            text.node.and_then(|_| cssom::style_from(&declarations, &ComputedStyle::initial()));
        style.map_or(Self { timeline: AnimationTimeline::None, range: [None, None] }, |style| {
            driver_of(&style.motion, 0)
        })
    }
}

fn driver_of(motion: &Motion, position: usize) -> ScrollDriver {
    let range = [&motion.animation_range_start, &motion.animation_range_end];
    let timeline = layer(&motion.animation_timeline, position).clone();
    ScrollDriver { timeline, range: range.map(|it| layer(it, position).clone()) }
}

impl Animation {
    /// Puts an animation on the timeline that script names, or back on the clock.
    pub(super) fn follow_timeline(&mut self, text: Option<&TimelineText>, now: f64) {
        let is_paused = self.status(now) == super::PlaybackStatus::Paused;
        let progress = self.scrolling.take().and_then(|old| old.progress);
        if let Some(text) = text {
            self.start_scrolling(Scrolling {
                driver: text.into(),
                subject: text.node,
                progress,
                is_paused,
            });
        }
    }

    /// Puts a CSS animation on the timeline that its style names, or back on the clock.
    pub(super) fn choose_timeline(&mut self, motion: &Motion, position: usize) {
        let driver = driver_of(motion, position);
        let is_paused = *layer(&motion.animation_play_state, position) == PlayState::Paused;
        let old = self.scrolling.take();
        if driver.timeline == AnimationTimeline::Auto {
            self.playback.is_pending |= old.is_some() && !is_paused;
            return;
        }
        let progress = old.and_then(|old| old.progress);
        self.start_scrolling(Scrolling { driver, subject: None, progress, is_paused });
    }

    fn start_scrolling(&mut self, scrolling: Scrolling) {
        self.scrolling = Some(Box::new(scrolling));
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
            let (node, pseudo) = own.subject.map_or((target.node, target.pseudo), |it| (it, None));
            own.progress = progress_of(node, pseudo, &own.driver);
            let sample = animation.sample(self.now);
            self.has_news |= sample.phase != animation.announced.0;
            if std::mem::replace(&mut animation.drawn, sample.progress) != sample.progress {
                self.touched.push(target.node);
            }
        }
        self.touched.len() > known
    }
}
