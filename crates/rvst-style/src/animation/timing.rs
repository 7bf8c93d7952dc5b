//! From an animation's current time to its progress: delays, iterations, direction and fill.
//!
//! <https://drafts.csswg.org/web-animations-1/#core-animation-effect-calculations>

use crate::values::{Easing, FillMode, PlaybackDirection};

#[derive(Clone, Debug, PartialEq)]
pub(super) struct Timing {
    pub delay: f64,
    pub end_delay: f64,
    pub duration: f64,
    pub iterations: f64,
    pub iteration_start: f64,
    pub direction: PlaybackDirection,
    pub fill: FillMode,
    pub easing: Easing,
}

impl Default for Timing {
    fn default() -> Self {
        Self {
            delay: 0.0,
            end_delay: 0.0,
            duration: 0.0,
            iterations: 1.0,
            iteration_start: 0.0,
            direction: PlaybackDirection::Normal,
            fill: FillMode::None,
            easing: Easing::Linear,
        }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) enum Phase {
    #[default]
    Idle,
    Before,
    Active,
    After,
}

/// Where an animation is at one moment.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Sample {
    pub phase: Phase,
    /// How far through its keyframes it is; none while it has no effect.
    pub progress: Option<f64>,
    /// Which iteration it is in, counted from zero.
    pub iteration: Option<f64>,
}

impl Timing {
    pub fn active_duration(&self) -> f64 {
        if self.duration == 0.0 || self.iterations == 0.0 {
            0.0
        } else {
            self.duration * self.iterations
        }
    }

    pub fn end(&self) -> f64 {
        (self.delay + self.active_duration() + self.end_delay).max(0.0)
    }

    pub fn sample(&self, time: Option<f64>, rate: f64) -> Sample {
        let Some(time) = time else { return Sample::default() };
        let (active, end) = (self.active_duration(), self.end());
        let (begins, ends) =
            (self.delay.min(end).max(0.0), (self.delay + active).min(end).max(0.0));
        // The phase, from the before-active and active-after boundary times.
        let (phase, applies) = if time < begins || (rate < 0.0 && time == begins) {
            (Phase::Before, matches!(self.fill, FillMode::Backwards | FillMode::Both))
        } else if time > ends || (rate >= 0.0 && time == ends) {
            (Phase::After, matches!(self.fill, FillMode::Forwards | FillMode::Both))
        } else {
            (Phase::Active, true)
        };
        if !applies {
            return Sample { phase, ..Sample::default() };
        }
        // The active time, and the overall progress.
        let elapsed = (time - self.delay).min(active).max(0.0);
        let overall = self.iteration_start
            + match phase {
                _ if self.duration > 0.0 => elapsed / self.duration,
                Phase::Before => 0.0,
                _ => self.iterations,
            };
        // The current iteration, and the simple iteration progress.
        let (mut iteration, mut part) = (
            overall.floor(),
            if overall.is_finite() { overall } else { self.iteration_start }.fract(),
        );
        if part == 0.0 && phase != Phase::Before && elapsed == active && self.iterations != 0.0 {
            (iteration, part) = (iteration - 1.0, 1.0);
        }
        // The directed progress, and the transformed progress.
        let is_odd = iteration % 2.0 == 1.0;
        let forwards = match self.direction {
            PlaybackDirection::Normal => true,
            PlaybackDirection::Reverse => false,
            PlaybackDirection::Alternate => !is_odd,
            PlaybackDirection::AlternateReverse => is_odd,
        };
        let is_before = phase == if forwards { Phase::Before } else { Phase::After };
        let progress = self.easing.at(if forwards { part } else { 1.0 - part }, is_before);
        Sample { phase, progress: Some(progress), iteration: Some(iteration) }
    }
}
