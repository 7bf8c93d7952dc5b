//! The events of CSS animations and transitions, which follow from changes of phase.
//!
//! <https://drafts.csswg.org/css-animations-2/#event-dispatch>

use rvst_core::NodeId;

use super::timing::Phase::{Active, After, Before, Idle};
use super::{Animation, Origin, PlaybackState};
use crate::values::Name;

/// An `AnimationEvent` or a `TransitionEvent` for script to dispatch.
#[derive(Clone, Debug, PartialEq)]
pub struct AnimationEvent {
    /// Its target.
    pub node: NodeId,
    pub(super) serial: u32,
    /// The name of the target's pseudo-element, without colons.
    pub pseudo: Option<String>,
    /// Such as `transitionend`.
    pub kind: &'static str,
    /// The name of the keyframes or of the property.
    pub name: Name,
    /// In seconds.
    pub elapsed: f64,
    /// The timeline's time at which it was due, which orders it among others.
    pub(super) due: f64,
}

/// What script must hear of after a tick.
#[derive(Debug, Default, PartialEq)]
pub struct PendingEvents {
    /// In the order of their dispatch.
    pub events: Vec<AnimationEvent>,
    /// The animations with an object in script whose state has changed, by their ids.
    pub states: Vec<(u32, PlaybackState)>,
}

impl Animation {
    fn event(&self, kind: &'static str, elapsed: f64, now: f64) -> Option<AnimationEvent> {
        let target = self.target?;
        let (start, rate) =
            (self.playback.start.filter(|_| !kind.ends_with("cancel")), self.playback.rate);
        let due =
            start.map_or(now, |start| (start + (self.timing.delay + elapsed) / rate).min(now));
        let pseudo = target.pseudo.map(|pseudo| pseudo.full_name());
        Some(AnimationEvent {
            node: target.node,
            serial: target.serial,
            pseudo,
            kind,
            name: self.name(),
            elapsed: elapsed / 1000.0,
            due,
        })
    }

    /// Adds the events for what has happened since the last call.
    pub(super) fn announce(&mut self, now: f64, events: &mut Vec<AnimationEvent>) {
        let (sample, timing) = (self.sample(now), &self.timing);
        let (before, earlier_iteration) =
            std::mem::replace(&mut self.announced, (sample.phase, sample.iteration));
        let (start, end) = match self.origin {
            Origin::Transition(_) => ("transitionstart", "transitionend"),
            Origin::Css(_) => ("animationstart", "animationend"),
            Origin::Script => return,
        };
        let within = |time: f64| time.min(timing.active_duration()).max(0.0);
        let (first, last) = (within(-timing.delay), within(timing.end() - timing.delay));
        let is_transition = matches!(self.origin, Origin::Transition(_));
        let run = (is_transition && before == Idle && sample.phase != Idle)
            .then_some(("transitionrun", first));
        let crossed: &[_] = match (before, sample.phase) {
            (Idle | Before, Active) => &[(start, first)],
            (Idle | Before, After) => &[(start, first), (end, last)],
            (Active, After) => &[(end, last)],
            (Active, Before) => &[(end, first)],
            (After, Active) => &[(start, last)],
            (After, Before) => &[(start, last), (end, first)],
            (Active, Active) if sample.iteration != earlier_iteration && !is_transition => {
                let reached = sample.iteration.unwrap_or(0.0)
                    + f64::from(sample.iteration < earlier_iteration);
                &[("animationiteration", (reached - timing.iteration_start) * timing.duration)]
            }
            _ => &[],
        };
        events.extend(
            run.iter().chain(crossed).filter_map(|&(kind, elapsed)| self.event(kind, elapsed, now)),
        );
    }

    /// Stops it, and adds the event for that if it had been announced and had not ended.
    pub(super) fn cancel(&mut self, now: f64, events: &mut Vec<AnimationEvent>) {
        let kind = match self.origin {
            Origin::Transition(_) => Some("transitioncancel"),
            Origin::Css(_) => Some("animationcancel"),
            Origin::Script => None,
        };
        let elapsed = (self.playback.current_time(now).unwrap_or(0.0) - self.timing.delay)
            .min(self.timing.active_duration())
            .max(0.0);
        if matches!(std::mem::take(&mut self.announced).0, Before | Active) {
            events.extend(kind.and_then(|kind| self.event(kind, elapsed, now)));
        }
        self.playback.cancel();
    }
}
