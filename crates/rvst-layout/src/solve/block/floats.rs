//! The floats of one block formatting context, in the coordinates of its root.
//!
//! <https://drafts.csswg.org/css2/#float-position>

use rvst_core::Rect;
use rvst_style::values::Clear;

use super::shapes::FloatShape;
use crate::units::snap_near;

struct Placed {
    shape: Option<FloatShape>,
    /// The margin box.
    rect: Rect,
    is_right: bool,
    /// The lowest edge of this float and all before it, which lets a search stop early.
    reach: f32,
    /// The lowest edge of any initial letter so far, on the left and on the right.
    letters: [f32; 2],
}

/// The room between floats over some height.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Band {
    pub left: f32,
    pub right: f32,
    /// Where the first of the floats that narrow it ends; none if no float does.
    pub next: Option<f32>,
}

impl Band {
    pub fn width(&self) -> f32 {
        self.right - self.left
    }
}

#[derive(Default)]
pub(crate) struct Floats {
    placed: Vec<Placed>,
}

impl Floats {
    pub fn count(&self) -> usize {
        self.placed.len()
    }

    /// Takes back the floats that were placed since there were `count`.
    pub fn rewind(&mut self, count: usize) {
        self.placed.truncate(count);
    }

    pub fn bottom(&self) -> f32 {
        self.placed.last().map_or(f32::NEG_INFINITY, |last| last.reach)
    }

    /// No float may begin above an earlier one, nor beside an initial letter on its side.
    pub fn ceiling(&self, is_right: bool) -> f32 {
        let top = self.placed.last().map_or(f32::NEG_INFINITY, |last| last.rect.y);
        top.max(self.below_initial_letters(is_right))
    }

    /// <https://drafts.csswg.org/css-inline-3/#initial-letter-floats>
    pub fn below_initial_letters(&self, is_right: bool) -> f32 {
        self.placed.last().map_or(f32::NEG_INFINITY, |last| last.letters[usize::from(is_right)])
    }

    /// Says that the last float is one.
    pub(super) fn mark_initial_letter(&mut self) {
        if let Some(last) = self.placed.last_mut() {
            last.letters[usize::from(last.is_right)] = last.rect.bottom();
        }
    }

    pub(super) fn add(&mut self, rect: Rect, is_right: bool, shape: Option<FloatShape>) {
        let letters = [false, true].map(|side| self.below_initial_letters(side));
        let reach = self.bottom().max(rect.bottom());
        self.placed.push(Placed { shape, rect, is_right, reach, letters });
    }

    fn below(&self, y: f32) -> impl Iterator<Item = &Placed> {
        self.placed.iter().rev().take_while(move |each| each.reach > y)
    }

    /// The first height from `y` on that is clear of the floats of some side.
    pub fn clear(&self, clear: Clear, y: f32) -> f32 {
        let is_cleared = |each: &&Placed| match clear {
            Clear::Both => true,
            Clear::Left => !each.is_right,
            Clear::Right => each.is_right,
            _ => false,
        };
        if clear == Clear::None {
            return y;
        }
        self.below(y).filter(is_cleared).fold(y, |lowest, each| lowest.max(each.rect.bottom()))
    }

    /// Only a line follows the shapes of floats.
    pub fn band(&self, left: f32, right: f32, y: f32, height: f32, is_line: bool) -> Band {
        let mut band = Band { left, right, next: None };
        for each in self.below(y) {
            let mut rect = each.rect;
            let is_beside = rect.bottom() > y && (rect.y < y + height || rect.y <= y);
            if let Some(shape) = each.shape.as_ref().filter(|_| is_line && is_beside) {
                let Some((from, to)) = shape.extent(y.max(rect.y), (y + height).min(rect.bottom()))
                else {
                    continue;
                };
                let within = |x: f32| snap_near(x).min(rect.right()).max(rect.x);
                // A line that does not fit is tried a little lower.
                let bottom = (y + (rect.height / 1024.0).max(1.0)).min(rect.bottom());
                rect = Rect::from_edges(within(from), rect.y, within(to), bottom);
            }
            let intrudes = if each.is_right { rect.x < right } else { rect.right() > left };
            if !is_beside || !intrudes {
                continue;
            }
            if each.is_right {
                band.right = band.right.min(rect.x);
            } else {
                band.left = band.left.max(rect.right());
            }
            band.next = Some(band.next.map_or(rect.bottom(), |next| next.min(rect.bottom())));
        }
        band
    }
}
