//! One timeline for CSS transitions, CSS animations and the animations that script makes.
//!
//! The timing model is all here, so that a running animation costs script nothing. Script's
//! `Animation` objects send commands, and hear of changes when the timeline ticks.

mod css_animations;
mod easing;
mod effects;
mod events;
mod keyframes;
mod playback;
mod script;
mod scroll_driven;
mod timeline;
mod timing;
mod transitions;

use rvst_core::NodeId;

pub(crate) use effects::Restyle;
pub use events::{AnimationEvent, PendingEvents};
pub use playback::PlaybackError;
pub use rvst_protocol::services::animations::{
    AnimationInfo, EffectInit, KeyframeText, PlaybackCommand, PlaybackState, PlaybackStatus,
    TimingText,
};
pub(crate) use timeline::Timeline;

use self::keyframes::Keyframes;
use self::playback::Playback;
use self::timing::{Phase, Sample, Timing};
use crate::Pseudo;
use crate::values::Name;

#[derive(Clone, Copy, Debug, PartialEq)]
struct Target {
    node: NodeId,
    /// Tells the element from a later one that has its id.
    serial: u32,
    pseudo: Option<Pseudo>,
}

/// What made an animation.
enum Origin {
    Transition(Box<transitions::Transition>),
    Css(css_animations::CssAnimation),
    Script,
}

struct Animation {
    origin: Origin,
    target: Option<Target>,
    timing: Timing,
    keyframes: Keyframes,
    playback: Playback,
    /// The phase and the iteration as of the last events.
    announced: (Phase, Option<f64>),
    /// The progress that its element was last marked for.
    drawn: Option<f64>,
    /// What script last heard of it; none if script has no object for it.
    reported: Option<(PlaybackStatus, bool)>,
    /// Whether it stays even when later animations hide all that it does.
    persists: bool,
    /// What it follows in place of the clock.
    scrolling: Option<Box<scroll_driven::Scrolling>>,
}

impl Animation {
    fn new(origin: Origin, target: Option<Target>, timing: Timing, keyframes: Keyframes) -> Self {
        let playback = Playback::default();
        Self {
            origin,
            target,
            timing,
            keyframes,
            playback,
            announced: (Phase::Idle, None),
            drawn: None,
            reported: None,
            persists: false,
            scrolling: None,
        }
    }

    fn sample(&self, now: f64) -> Sample {
        match &self.scrolling {
            Some(own) => self.timing.sample(own.progress.map(|it| it * self.timing.end()), 1.0),
            None => self.timing.sample(self.playback.current_time(now), self.playback.rate),
        }
    }

    fn status(&self, now: f64) -> PlaybackStatus {
        match &self.scrolling {
            Some(own) if !own.is_paused => PlaybackStatus::Running,
            _ => self.playback.status(now, self.timing.end()),
        }
    }

    /// The name of its keyframes, or of the property that it transitions.
    fn name(&self) -> Name {
        match &self.origin {
            Origin::Transition(transition) => transition.property.name(),
            Origin::Css(css) => css.name.clone(),
            Origin::Script => "".into(),
        }
    }

    /// Orders the effects on one element: a later one goes on top.
    fn rank(&self, id: u32) -> (u8, usize, u32) {
        match &self.origin {
            Origin::Transition(_) => (0, 0, id),
            Origin::Css(css) => (1, css.position, id),
            Origin::Script => (2, 0, id),
        }
    }
}
