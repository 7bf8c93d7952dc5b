//! Starts, replaces, reverses and cancels transitions when an element's style changes.
//!
//! <https://drafts.csswg.org/css-transitions-1/#starting>

use super::keyframes::{Animated, Computed, Keyframes};
use super::timing::Timing;
use super::{Animation, Origin, Target, Timeline};
use crate::grammar::Weights;
use crate::sheet::Registry;
use crate::values::{FillMode, TransitionBehavior, layer};
use crate::{ComputedStyle, Property};

pub(super) struct Transition {
    pub property: Animated,
    end: Computed,
    /// A change back to this value reverses it, and takes only as long as it has run.
    reversal: Computed,
    shortening: f64,
}

/// The place in `transition-property` that applies to a property.
fn position(style: &ComputedStyle, property: &Animated) -> Option<usize> {
    let side = style.writing_direction().index();
    style.motion.transition_property.iter().rposition(|name| match property {
        _ if &**name == "all" => true,
        Animated::Custom(own) => own == name,
        Animated::Longhand(id) => Property::named(name)
            .is_some_and(|it| it.slots.iter().any(|slot| slot.longhands[side] == *id)),
    })
}

fn changed_properties(
    before: &ComputedStyle,
    after: &ComputedStyle,
    registry: &Registry,
) -> Vec<Animated> {
    let mut changed: Vec<_> = after
        .differences(before)
        .into_iter()
        .map(Animated::Longhand)
        .filter(Animated::is_animatable)
        .collect();
    if before.custom != after.custom {
        let differs =
            |name: &&crate::values::Name| before.custom.get(name) != after.custom.get(name);
        changed.extend(registry.keys().filter(differs).cloned().map(Animated::Custom));
    }
    changed.sort_by_cached_key(Animated::name);
    changed
}

impl Timeline {
    pub(super) fn transitions_of(&self, target: Target) -> Vec<(u32, &Transition)> {
        let each = self.of(target.node).into_iter().filter_map(|id| match &self.animations[&id] {
            Animation { origin: Origin::Transition(transition), target: own, .. }
                if *own == Some(target) =>
            {
                Some((id, &**transition))
            }
            _ => None,
        });
        each.collect()
    }

    pub(super) fn update_transitions(
        &mut self,
        target: Target,
        before: &ComputedStyle,
        after: &ComputedStyle,
        registry: &Registry,
    ) {
        let unlisted = self
            .transitions_of(target)
            .into_iter()
            .filter(|(_, running)| position(after, &running.property).is_none());
        for id in unlisted.map(|each| each.0).collect::<Vec<_>>() {
            self.cancel(id);
        }
        for property in changed_properties(before, after, registry) {
            if let Some(position) = position(after, &property) {
                self.transition(target, property, position, [before, after], registry);
            }
        }
    }

    fn transition(
        &mut self,
        target: Target,
        property: Animated,
        position: usize,
        [before, after]: [&ComputedStyle; 2],
        registry: &Registry,
    ) {
        let (mut start, end) = (property.read(before, registry), property.read(after, registry));
        let (mut reversal, mut shortening) = (start.clone(), 1.0);
        // Step 4: a running transition with another end value is replaced.
        if let Some((id, running)) =
            self.transitions_of(target).into_iter().find(|each| each.1.property == property)
        {
            if running.end == end {
                return;
            }
            let animation = &self.animations[&id];
            if let Some((progress, track)) =
                animation.sample(self.now).progress.zip(animation.keyframes.tracks.first())
            {
                start = track.at(progress, &start, before, registry);
                reversal = start.clone();
                // Step 4.3: one that turns back is shortened by the reversing shortening factor.
                if running.reversal == end {
                    shortening =
                        (progress * running.shortening + 1.0 - running.shortening).abs().min(1.0);
                    reversal = running.end.clone();
                }
            }
            self.cancel(id);
        }
        let motion = &after.motion;
        let (duration, delay) = (
            *layer(&motion.transition_duration, position),
            *layer(&motion.transition_delay, position),
        );
        let can_mix = || {
            *layer(&motion.transition_behavior, position) == TransitionBehavior::AllowDiscrete
                || property.mix(&start, &end, Weights::At(0.5), after, registry).is_some()
        };
        // Step 1: start one if the values differ, can be mixed, and the combined duration is positive.
        if start == end || duration + delay <= 0.0 || !can_mix() {
            return;
        }
        let timing = Timing {
            delay: f64::from(delay) * if delay < 0.0 { shortening } else { 1.0 },
            duration: f64::from(duration) * shortening,
            fill: FillMode::Backwards,
            easing: layer(&motion.transition_timing_function, position).clone(),
            ..Timing::default()
        };
        let keyframes = Keyframes::between(property.clone(), start, end.clone());
        let origin =
            Origin::Transition(Box::new(Transition { property, end, reversal, shortening }));
        let mut animation = Animation::new(origin, Some(target), timing, keyframes);
        (animation.playback.hold, animation.playback.is_pending) = (Some(0.0), true);
        self.add(animation);
        self.has_news = true;
    }
}
