//! Playing, pausing, seeking and finishing, as Web Animations defines them.
//!
//! <https://drafts.csswg.org/web-animations-1/#animations>

use super::PlaybackStatus;

/// The command needs an end, and the animation has none or never reaches it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct PlaybackError;

#[derive(Clone, Copy, Debug)]
pub(super) struct Playback {
    /// The timeline's time at which its own was zero.
    pub start: Option<f64>,
    /// Its own time, while that stands still.
    pub hold: Option<f64>,
    pub rate: f64,
    /// Whether it starts to run in the next frame.
    pub is_pending: bool,
}

impl Default for Playback {
    fn default() -> Self {
        Self { start: None, hold: None, rate: 1.0, is_pending: false }
    }
}

impl Playback {
    pub fn current_time(&self, now: f64) -> Option<f64> {
        self.hold.or_else(|| Some((now - self.start?) * self.rate))
    }

    pub fn status(&self, now: f64, end: f64) -> PlaybackStatus {
        match self.current_time(now) {
            None => PlaybackStatus::Idle,
            Some(_) if self.start.is_none() && !self.is_pending => PlaybackStatus::Paused,
            Some(time) if self.is_past(time, end) => PlaybackStatus::Finished,
            Some(_) => PlaybackStatus::Running,
        }
    }

    fn is_past(&self, time: f64, end: f64) -> bool {
        (self.rate > 0.0 && time >= end) || (self.rate < 0.0 && time <= 0.0)
    }

    /// Stops the time at the end that it has run past.
    pub fn stop_at_end(&mut self, now: f64, end: f64) {
        if self.hold.is_none() && self.current_time(now).is_some_and(|time| self.is_past(time, end))
        {
            self.hold = Some(if self.rate > 0.0 { end } else { 0.0 });
        }
    }

    /// Lets a finished animation run on if its end has moved.
    pub fn follow_end(&mut self, now: f64, end: f64) {
        if self
            .start
            .is_some_and(|start| self.rate != 0.0 && !self.is_past((now - start) * self.rate, end))
        {
            self.hold = None;
        }
    }

    pub fn seek(&mut self, time: f64, now: f64, end: f64) {
        self.hold = Some(time);
        if self.start.is_some() && self.rate != 0.0 {
            self.start = Some(now - time / self.rate);
            self.hold = self.hold.filter(|_| self.is_past(time, end));
        }
    }

    pub fn set_start(&mut self, start: Option<f64>, now: f64) {
        self.hold = self.current_time(now).filter(|_| start.is_none() || self.rate == 0.0);
        (self.start, self.is_pending) = (start, false);
    }

    pub fn set_rate(&mut self, rate: f64, now: f64, end: f64) {
        let time = self.current_time(now);
        self.rate = rate;
        if let Some(time) = time {
            self.seek(time, now, end);
        }
    }

    /// Where it begins in the direction that it runs.
    fn beginning(&self, end: f64) -> Result<f64, PlaybackError> {
        if self.rate >= 0.0 {
            Ok(0.0)
        } else {
            Some(end).filter(|end| end.is_finite()).ok_or(PlaybackError)
        }
    }

    pub fn play(&mut self, now: f64, end: f64) -> Result<(), PlaybackError> {
        let is_inside = |time: &f64| {
            !self.is_past(*time, end) && (self.rate == 0.0 || (0.0..=end).contains(time))
        };
        if self.current_time(now).filter(is_inside).is_none() {
            self.hold = Some(self.beginning(end)?);
        }
        self.resume();
        Ok(())
    }

    /// Plays on from where it is held, without rewinding.
    pub fn resume(&mut self) {
        if self.hold.is_some() {
            (self.start, self.is_pending) = (None, true);
        }
    }

    pub fn pause(&mut self, now: f64, end: f64) -> Result<(), PlaybackError> {
        let time = self.current_time(now).map_or_else(|| self.beginning(end), Ok)?;
        (self.start, self.hold, self.is_pending) = (None, Some(time), false);
        Ok(())
    }

    pub fn finish(&mut self, now: f64, end: f64) -> Result<(), PlaybackError> {
        let limit = if self.rate > 0.0 { end } else { 0.0 };
        if self.rate == 0.0 || limit.is_infinite() {
            return Err(PlaybackError);
        }
        (self.start, self.hold, self.is_pending) =
            (Some(now - limit / self.rate), Some(limit), false);
        Ok(())
    }

    pub fn cancel(&mut self) {
        *self = Self { rate: self.rate, ..Self::default() };
    }

    /// Starts it if it was waiting for a frame.
    pub fn become_ready(&mut self, now: f64, end: f64) {
        if let Some(time) = self.hold.filter(|_| std::mem::take(&mut self.is_pending)) {
            self.start = Some(now);
            self.seek(time, now, end);
        }
    }
}
