//! Plays an animated picture, whose frames are decoded just before they are shown.

use std::collections::VecDeque;

use rvst_image::{Animation, File};

use super::level::Level;

/// A picture that falls so many milliseconds behind, as when it was out of view, goes on from
/// where it was.
const MAX_LAG: f64 = 250.0;
/// A batch ends at either of these, once it has two frames.
const BATCH_FRAMES: usize = 12;
const BATCH_BYTES: usize = 1 << 20;
/// An animation that is no larger, such as a spinner, is decoded only once.
const REPLAYED_BYTES: usize = 4 << 20;

/// With its duration in milliseconds.
type Frame = (Level, f64);

/// The side of an animation that goes to another thread.
pub(super) struct Player {
    animation: Animation,
    halvings: u8,
    /// How many frames of this pass have been handed out.
    position: usize,
    passes: u32,
    /// The frames from the first on, unless they have turned out too many.
    kept: Option<Vec<Frame>>,
    has_kept_all: bool,
    is_over: bool,
}

impl Player {
    fn new(file: &File, halvings: u8) -> Self {
        Self {
            animation: Animation::new(file.clone()),
            halvings,
            position: 0,
            passes: 0,
            kept: Some(Vec::new()),
            has_kept_all: false,
            is_over: false,
        }
    }

    /// A damaged frame ends the pass.
    fn decode(&mut self) -> Option<Frame> {
        let frame = self.animation.next_frame(self.halvings).ok()??;
        Some((Level::new(frame.pixels, self.halvings), frame.duration))
    }

    fn next_of_pass(&mut self) -> Option<Frame> {
        if self.has_kept_all {
            return self.kept.as_ref()?.get(self.position).cloned();
        }
        let frame = self.decode();
        match (&frame, &mut self.kept) {
            (Some(frame), Some(kept))
                if (kept.len() + 1) * frame.0.byte_size() <= REPLAYED_BYTES =>
            {
                kept.push(frame.clone());
            }
            (Some(_), kept) => *kept = None,
            (None, Some(_)) => self.has_kept_all = true,
            (None, kept) => *kept = Some(Vec::new()),
        }
        frame
    }

    fn resize(&mut self, halvings: u8) {
        (self.halvings, self.kept) = (halvings, None);
        if std::mem::take(&mut self.has_kept_all) {
            (0..self.position).for_each(|_| _ = self.decode());
        }
    }

    /// The next few frames.
    pub fn advance(&mut self, halvings: u8) -> Vec<Frame> {
        if self.is_over {
            self.halvings = halvings;
            return std::iter::from_fn(|| self.decode()).last().into_iter().collect();
        }
        if halvings != self.halvings {
            self.resize(halvings);
        }
        let (mut batch, mut bytes) = (Vec::new(), 0);
        while !self.is_over
            && batch.len() < BATCH_FRAMES
            && (batch.len() < 2 || bytes < BATCH_BYTES)
        {
            if let Some(frame) = self.next_of_pass() {
                (self.position, bytes) = (self.position + 1, bytes + frame.0.byte_size());
                batch.push(frame);
            } else {
                self.passes += 1;
                let is_played = self.animation.plays().is_some_and(|plays| self.passes >= plays);
                self.is_over = is_played || std::mem::take(&mut self.position) < 2;
            }
        }
        batch
    }
}

/// The side that stays with the page.
#[derive(Default)]
pub(super) struct Playback {
    player: Option<Box<Player>>,
    /// The first is the one that shows.
    frames: VecDeque<Frame>,
    first_ends_at: Option<f64>,
    is_over: bool,
}

impl Playback {
    /// The frame to show at a time, and when the next is due if that is at hand.
    pub fn at(&mut self, time: f64) -> Option<(Level, Option<f64>)> {
        let mut end = self.first_ends_at.unwrap_or(time + self.frames.front()?.1);
        if time - end > MAX_LAG {
            end = time;
        }
        while end <= time && self.frames.len() > 1 {
            self.frames.pop_front();
            end += self.frames[0].1;
        }
        self.first_ends_at = Some(end);
        Some((self.frames.front()?.0.clone(), (self.frames.len() > 1).then_some(end)))
    }

    pub fn needs_frames(&self, halvings: u8) -> bool {
        match self.is_over {
            true => self.frames.back().is_none_or(|last| last.0.halvings > halvings),
            false => self.frames.len() <= 2,
        }
    }

    pub fn lend(&mut self, file: &File, halvings: u8) -> Box<Player> {
        let fresh = || Box::new(Player { is_over: self.is_over, ..Player::new(file, halvings) });
        self.player.take().unwrap_or_else(fresh)
    }

    /// Answers whether what shows was waiting for these.
    pub fn receive(&mut self, player: Box<Player>, frames: Vec<Frame>) -> bool {
        let was_waiting = self.frames.len() < 2;
        self.frames.extend(frames);
        self.is_over = player.is_over;
        self.player = (!self.is_over).then_some(player);
        was_waiting
    }

    pub fn is_empty(&self) -> bool {
        self.frames.is_empty()
    }

    /// About what it holds, for a picture of this size.
    pub fn byte_size(&self, size: (u32, u32)) -> usize {
        let sum = |frames: &mut dyn Iterator<Item = &Frame>| -> usize {
            frames.map(|frame| frame.0.byte_size()).sum()
        };
        let decoder = self
            .player
            .as_ref()
            .map_or(0, |player| Level::bytes_at(size, 0) + sum(&mut player.kept.iter().flatten()));
        decoder + sum(&mut self.frames.iter())
    }

    /// Lets go of its pixels. One that has not ended starts again.
    pub fn release(&mut self) {
        *self = Self { is_over: self.is_over, ..Self::default() };
    }
}
