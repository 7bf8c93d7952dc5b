//! Decides which pictures are decoded, at what size and in what order.
//!
//! Painting draws the pixels that are at hand and asks for better ones. The engine takes those
//! wishes as jobs for other threads.

use std::rc::Rc;

use peniko::kurbo::{Rect, Size};
use rustc_hash::FxHashMap;
use rvst_image::File;

use super::budget::{Budget, SPARE_BYTES};
use super::decode::Allowance;
use super::level::{Level, Target, halvings_for};
use super::playback::Player;
use super::raster::{Raster, Use};
use super::{Picture, PictureError};

const MAX_THREADS: usize = 4;
/// A decoder holds all of a picture's pixels for a moment, so no more start while this many are.
const MAX_PIXELS_AT_ONCE: usize = 32 << 20;

/// What pictures are being drawn for.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Purpose {
    /// A window's frame, which waits for nothing.
    #[default]
    Frame,
    /// A terminal's, which may be the only one.
    Terminal,
    /// A canvas, which needs the pixels now and shows only the first frame of an animation.
    Canvas,
    /// Nothing yet: they lie near this viewport.
    Ahead(Rect),
}

#[derive(Clone)]
struct Wish {
    raster: Rc<Raster>,
    halvings: u8,
    /// Whether it is for an animation's next frames.
    plays: bool,
}

impl Wish {
    fn is_met(&self) -> bool {
        let Self { raster, halvings, plays } = self;
        raster.has_failed.get() || (!plays && raster.has(*halvings))
    }
}

/// Decoding for another thread to do.
pub struct DecodeJob {
    file: File,
    halvings: u8,
    player: Option<Box<Player>>,
}

/// What has come of a job.
pub struct Decoded(Outcome);

enum Outcome {
    Levels(Vec<Level>),
    Frames(Box<Player>, Vec<(Level, f64)>),
}

impl DecodeJob {
    /// About how much memory it needs while it runs, and then frees.
    pub fn scratch_bytes(&self) -> usize {
        if self.player.is_some() { 0 } else { Level::bytes_at(self.file.size(), 0) }
    }

    /// Does the work.
    pub fn run(self) -> Result<Decoded, PictureError> {
        let Self { file, halvings, player } = self;
        Ok(Decoded(match player {
            None => Outcome::Levels(Level::with_preview(file.decode(halvings)?, halvings)),
            Some(mut player) => {
                let frames = player.advance(halvings);
                Outcome::Frames(player, frames)
            }
        }))
    }
}

/// The decoding of one page's pictures.
#[derive(Default)]
pub struct Decoding {
    /// It holds until it is set again.
    pub purpose: Purpose,
    /// How many times a frame has had nothing to show of a picture that had loaded.
    pub left_blank: u64,
    frame: u64,
    budget: Budget,
    /// What the latest frame lacked.
    in_view: Vec<Wish>,
    /// What script waits for, with its tickets.
    promised: Vec<(Wish, u32)>,
    /// With how far from the viewport each is.
    ahead: Vec<(Wish, f64)>,
    running: FxHashMap<u32, Wish>,
    last_job: u32,
    warnings: Vec<String>,
}

impl Decoding {
    pub(super) fn begin_frame(&mut self) {
        self.budget.enforce(self.frame);
        self.frame += 1;
        self.in_view.clear();
    }

    /// The bytes of all that has been decoded, but for previews.
    pub fn held_bytes(&self) -> usize {
        self.budget.held_bytes()
    }

    /// What loading may decode.
    pub fn allowance(&self) -> Allowance {
        self.budget.allowance.clone()
    }

    /// Whether a picture that is out of view may lack its pixels.
    pub fn has_run_short(&self) -> bool {
        self.budget.has_run_short
    }

    pub(super) fn add(&mut self, raster: &Rc<Raster>, levels: Vec<Level>) {
        self.budget.has_run_short |= levels.is_empty();
        for level in levels {
            self.budget.note(raster, level.byte_size());
            raster.add(level, Use { order: self.budget.next_use(), ..Use::default() });
        }
    }

    fn fail(&mut self, raster: &Raster, cause: impl std::fmt::Display) {
        raster.has_failed.set(true);
        self.warnings.push(format!("cannot show {}: {cause}", raster.name));
    }

    /// The pixels to draw now, if there are any, and when an animation moves on.
    pub(super) fn pixels(
        &mut self,
        raster: &Rc<Raster>,
        target: &Target,
        time: f64,
    ) -> Option<(Level, Option<f64>)> {
        let halvings = target.halvings(raster.file.size());
        let wish = Wish { raster: raster.clone(), halvings, plays: false };
        if let Purpose::Ahead(viewport) = self.purpose {
            let distance = distance(viewport, target.device_rect());
            self.ahead.extend((distance <= viewport.height()).then_some((wish, distance)));
            return None;
        }
        if raster.file.is_animated() && self.purpose != Purpose::Canvas {
            let shown = self.play(Wish { plays: true, ..wish.clone() }, time);
            if shown.is_some() || self.purpose == Purpose::Frame {
                return shown.or_else(|| Some((raster.nearest(halvings)?, None)));
            }
        }
        Some((self.still(wish)?, None))
    }

    fn play(&mut self, wish: Wish, time: f64) -> Option<(Level, Option<f64>)> {
        let (raster, order) = (wish.raster.clone(), self.budget.next_use());
        raster.playback_use.set(Use { order, shown_in: Some(self.frame), drawn_in: None });
        let mut playback = raster.playback.borrow_mut();
        let shown = playback.at(time);
        if playback.needs_frames(wish.halvings) {
            self.want(wish);
        }
        shown
    }

    fn still(&mut self, wish: Wish) -> Option<Level> {
        let Wish { raster, halvings, .. } = wish.clone();
        if !wish.is_met() && self.purpose == Purpose::Frame {
            self.want(wish);
        } else if !wish.is_met() {
            match raster.file.decode(halvings) {
                Ok(pixels) => self.add(&raster, Level::with_preview(pixels, halvings)),
                Err(cause) => self.fail(&raster, cause),
            }
        }
        let Some(mut level) = raster.nearest(halvings) else {
            self.left_blank += 1;
            return None;
        };
        if level.halvings < halvings {
            level = level.shrunk_to(halvings);
            self.add(&raster, vec![level.clone()]);
        }
        let (order, frame) = (self.budget.next_use(), Some(self.frame));
        raster.mark(level.halvings, |used| match self.purpose {
            Purpose::Canvas => (used.order, used.drawn_in) = (order, frame),
            _ => (used.order, used.shown_in) = (order, frame),
        });
        if self.purpose == Purpose::Canvas {
            self.budget.enforce(self.frame);
        }
        Some(level)
    }

    fn want(&mut self, wish: Wish) {
        match self.in_view.iter_mut().find(|other| Rc::ptr_eq(&other.raster, &wish.raster)) {
            Some(other) => other.halvings = other.halvings.min(wish.halvings),
            None => self.in_view.push(wish),
        }
    }

    pub(crate) fn begin_looking_ahead(&mut self, viewport: Rect) {
        self.purpose = Purpose::Ahead(viewport);
        self.ahead.clear();
    }

    /// Keeps the nearest, as far as the budget will hold them.
    pub(crate) fn end_looking_ahead(&mut self) {
        self.purpose = Purpose::Frame;
        self.ahead.sort_by(|a, b| a.1.total_cmp(&b.1));
        let mut room = SPARE_BYTES * 2 / 3;
        self.ahead.retain(|(Wish { raster, halvings, .. }, _)| {
            if self.in_view.iter().any(|wish| Rc::ptr_eq(&wish.raster, raster)) {
                return false;
            }
            let known = raster.mark(*halvings, |_| {});
            let is_shown = known.is_some_and(|used| used.shown_in == Some(self.frame));
            let bytes = if is_shown { 0 } else { Level::bytes_at(raster.file.size(), *halvings) };
            let Some(left) = room.checked_sub(bytes) else { return false };
            room = left;
            raster.mark(*halvings, |used| used.order = self.budget.next_use()).is_none()
        });
    }

    /// Decodes a picture for script, to cover a size in pixels or else whole.
    pub fn promise(&mut self, picture: &Picture, shown: Option<Size>, ticket: u32) -> bool {
        let Some(raster) = picture.raster() else { return false };
        let (width, height) = raster.file.size();
        let fitted =
            shown.map(|room| super::Natural::of(width.into(), height.into()).fitted(room, false));
        let halvings = fitted.map_or(0, |size| halvings_for((width, height), size));
        self.promised.push((Wish { raster: raster.clone(), halvings, plays: false }, ticket));
        true
    }

    /// The tickets that script need wait for no longer, and whether each picture is sound.
    pub fn take_settled(&mut self) -> Vec<(u32, bool)> {
        let settled = self.promised.extract_if(.., |(wish, _)| wish.is_met());
        settled.map(|(wish, ticket)| (ticket, !wish.raster.has_failed.get())).collect()
    }

    /// What has gone wrong since the last call.
    pub fn take_warnings(&mut self) -> Vec<String> {
        std::mem::take(&mut self.warnings)
    }

    /// Whether no still picture is being decoded.
    pub fn is_idle(&self) -> bool {
        self.running.values().all(|wish| wish.plays)
    }

    fn has_room(&self) -> bool {
        let stills = || self.running.values().filter(|wish| !wish.plays);
        let pixels = |wish: &Wish| Level::bytes_at(wish.raster.file.size(), 0) / 4;
        let threads = || std::thread::available_parallelism().map_or(1, usize::from);
        self.is_idle()
            || (stills().map(pixels).sum::<usize>() < MAX_PIXELS_AT_ONCE
                && stills().count() < threads().min(MAX_THREADS))
    }

    /// The most urgent job that can start, with its number.
    pub fn next_job(&mut self) -> Option<(u32, DecodeJob)> {
        let has_room = self.has_room();
        let can_start =
            |wish: &Wish| (has_room || wish.plays) && !wish.raster.is_busy.get() && !wish.is_met();
        let wish = if let Some(at) = self.in_view.iter().position(can_start) {
            if self.in_view[at].plays { self.in_view.remove(at) } else { self.in_view[at].clone() }
        } else if let Some((wish, _)) = self.promised.iter().find(|it| can_start(&it.0)) {
            wish.clone()
        } else {
            self.ahead.remove(self.ahead.iter().position(|it| can_start(&it.0))?).0
        };
        let (raster, halvings) = (&wish.raster, wish.halvings);
        let player = wish.plays.then(|| raster.playback.borrow_mut().lend(&raster.file, halvings));
        let job = DecodeJob { file: raster.file.clone(), halvings, player };
        raster.is_busy.set(true);
        self.last_job = self.last_job.wrapping_add(1);
        self.running.insert(self.last_job, wish);
        Some((self.last_job, job))
    }

    /// Takes in what a job has made, and answers whether the frame is to be painted again.
    pub fn finish(&mut self, job: u32, outcome: Result<Decoded, impl std::fmt::Display>) -> bool {
        let Some(Wish { raster, halvings, plays }) = self.running.remove(&job) else {
            return false;
        };
        raster.is_busy.set(false);
        let is_done = |wish: &mut Wish| Rc::ptr_eq(&wish.raster, &raster) && wish.plays == plays;
        let mut is_awaited = self.in_view.extract_if(.., is_done).count() > 0 && !plays;
        match outcome.map(|decoded| decoded.0) {
            Ok(Outcome::Levels(levels)) => self.add(&raster, levels),
            Ok(Outcome::Frames(player, frames)) => {
                self.budget.note(&raster, frames.iter().map(|frame| frame.0.byte_size()).sum());
                is_awaited = raster.playback.borrow_mut().receive(player, frames);
                if raster.playback.borrow().is_empty() {
                    self.fail(&raster, "its first frame is damaged");
                }
            }
            Err(cause) => self.fail(&raster, cause),
        }
        if is_awaited {
            raster.mark(halvings, |used| used.shown_in = Some(self.frame));
        }
        self.budget.enforce(self.frame);
        is_awaited
    }
}

/// How far apart two rectangles are, along the axis on which that is most.
fn distance(a: Rect, b: Rect) -> f64 {
    [a.x0 - b.x1, b.x0 - a.x1, a.y0 - b.y1, b.y0 - a.y1].into_iter().fold(0.0, f64::max)
}
