//! Keeps an element's CSS animations in step with its `animation-*` properties.
//!
//! <https://drafts.csswg.org/css-animations-1/#animations>

use std::rc::Rc;

use super::keyframes::{Frame, Keyframes};
use super::timing::Timing;
use super::{Animation, Origin, PlaybackStatus, Restyle, Target, Timeline};
use crate::sheet::{Block, KeyframesRule, Target as Declared};
use crate::values::{Name, PlayState, layer};
use crate::{ComputedStyle, Longhand, Motion, Value};

pub(super) struct CssAnimation {
    pub name: Name,
    /// Its place in `animation-name`.
    pub position: usize,
    /// What the style last said. Only a change to these overrules what script has done.
    timing: Timing,
    play_state: PlayState,
}

fn timing(motion: &Motion, position: usize) -> Timing {
    Timing {
        delay: f64::from(*layer(&motion.animation_delay, position)),
        duration: f64::from(*layer(&motion.animation_duration, position)),
        iterations: f64::from(*layer(&motion.animation_iteration_count, position)),
        direction: *layer(&motion.animation_direction, position),
        fill: *layer(&motion.animation_fill_mode, position),
        ..Timing::default()
    }
}

fn keyframes(
    rule: &KeyframesRule,
    style: &ComputedStyle,
    position: usize,
    restyle: &Restyle,
) -> Keyframes {
    let declared = |block: &Block, id| {
        let found = block
            .declarations()
            .iter()
            .rfind(|each| matches!(each.target, Declared::Longhand([own, ..]) if own == id))?;
        Some(restyle.cascade.value(id, &found.value, &block.source.url, style, style))
    };
    let frame = |(offset, block): &(f32, Rc<Block>)| Frame {
        offset: f64::from(*offset),
        easing: match declared(block, Longhand::animation_timing_function) {
            Some(Value::animation_timing_function(list)) => list.first().cloned(),
            _ => None,
        },
        composite: match declared(block, Longhand::animation_composition) {
            Some(Value::animation_composition(list)) => list.first().copied(),
            _ => None,
        },
        block: block.clone(),
    };
    let easing = layer(&style.motion.animation_timing_function, position).clone();
    Keyframes::new(
        rule.frames.iter().map(frame).collect(),
        easing,
        *layer(&style.motion.animation_composition, position),
    )
}

impl Timeline {
    pub(super) fn update_css_animations(
        &mut self,
        target: Target,
        style: &ComputedStyle,
        restyle: &Restyle,
    ) {
        let is_own = |animation: &Animation| {
            animation.target == Some(target) && matches!(animation.origin, Origin::Css(_))
        };
        let mut old = self.of(target.node);
        old.retain(|id| is_own(&self.animations[id]));
        for (position, name) in style.motion.animation_name.iter().enumerate().rev() {
            let Some((name, rule)) =
                name.as_ref().and_then(|name| Some((name, (restyle.keyframes)(name)?)))
            else {
                continue;
            };
            let frames = keyframes(&rule, style, position, restyle);
            let (timing, play_state) = (
                timing(&style.motion, position),
                *layer(&style.motion.animation_play_state, position),
            );
            let origin = Origin::Css(CssAnimation {
                name: name.clone(),
                position,
                timing: timing.clone(),
                play_state,
            });
            let existing = old
                .iter()
                .rposition(|id| self.animations[id].name() == *name)
                .map(|at| old.remove(at));
            match existing.and_then(|id| self.animations.get_mut(&id)) {
                Some(animation) => {
                    self.has_news |= animation.follow_style(origin, frames, self.now);
                    animation.choose_timeline(&style.motion, position);
                    self.has_scroll_timelines |= animation.scrolling.is_some();
                }
                None => {
                    let mut animation = Animation::new(origin, Some(target), timing, frames);
                    animation.playback.hold = Some(0.0);
                    animation.playback.is_pending = play_state == PlayState::Running;
                    animation.choose_timeline(&style.motion, position);
                    self.has_scroll_timelines |= animation.scrolling.is_some();
                    self.add(animation);
                    self.has_news = true;
                }
            }
        }
        old.into_iter().for_each(|id| self.cancel(id));
    }
}

impl Animation {
    /// Returns whether its timing or its play state changed.
    fn follow_style(&mut self, origin: Origin, keyframes: Keyframes, now: f64) -> bool {
        self.keyframes = keyframes;
        let (Origin::Css(old), Origin::Css(new)) =
            (std::mem::replace(&mut self.origin, origin), &self.origin)
        else {
            return false;
        };
        if old.timing != new.timing || self.scrolling.is_some() {
            self.timing = new.timing.clone();
            self.playback.follow_end(now, self.timing.end());
        }
        match (new.play_state, self.status(now)) {
            _ if old.play_state == new.play_state => {}
            (PlayState::Running, PlaybackStatus::Paused) => self.playback.resume(),
            (PlayState::Paused, PlaybackStatus::Running | PlaybackStatus::Finished) => {
                self.playback.set_start(None, now)
            }
            _ => {}
        }
        old.timing != new.timing || old.play_state != new.play_state
    }
}
