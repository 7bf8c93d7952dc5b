//! A canvas's pixels, which change in place.
//!
//! A frame shows copies of the tiles that are in view. A tile is copied again only when something has
//! been drawn on it, so the rest are equal to the last frame's and damage nothing.

use std::cell::RefCell;
use std::collections::hash_map::Entry;
use std::ops::Range;

use peniko::kurbo::Affine;
use rustc_hash::FxHashMap;
use rvst_display_list::{Bitmap, ListBuilder, PixelRect};
use rvst_image::{Pixels, shrunk_side};
use vello_cpu::Pixmap;

use super::level::{MAX_TILE_SIDE, Target, Tile};

const TILE_SIDE: i32 = 256;

/// The halvings, and the pixels of that level.
type Key = (u8, [i32; 4]);

/// The pixels of a canvas that has some.
pub struct CanvasPixels {
    bitmap: RefCell<Bitmap>,
    tiles: RefCell<FxHashMap<Key, Tile>>,
}

impl CanvasPixels {
    /// Takes over the pixels.
    pub fn new(bitmap: Bitmap) -> Self {
        Self { bitmap: bitmap.into(), tiles: RefCell::default() }
    }

    /// The pixels as they are now.
    pub fn bitmap(&self) -> Bitmap {
        self.bitmap.borrow().clone()
    }

    /// Changes some of the pixels.
    pub fn edit(&self, area: PixelRect, change: impl FnOnce(&mut Pixmap)) {
        self.tiles.borrow_mut().retain(|&(halvings, _), tile| {
            let shrink = Affine::scale(0.5_f64.powi(halvings.into()));
            // The last pixel of a level also stands for what halving left over.
            !tile.held.overlaps(area.transformed(shrink).inflate(i32::from(halvings > 0)))
        });
        change(self.bitmap.borrow_mut().edit());
    }

    pub(super) fn size(&self) -> (u32, u32) {
        let bitmap = self.bitmap.borrow();
        (bitmap.width().into(), bitmap.height().into())
    }

    fn cut(&self, columns: Range<u32>, rows: Range<u32>, halvings: u8) -> Pixels {
        let source = |range: Range<u32>, length: u32| {
            let is_last = range.end == shrunk_side(length, halvings);
            range.start << halvings..if is_last { length } else { range.end << halvings }
        };
        let (columns, rows) = (source(columns, self.size().0), source(rows, self.size().1));
        Pixels::of_part(self.bitmap.borrow().pixmap(), columns, rows, halvings)
    }

    fn tile<T>(&self, halvings: u8, own: PixelRect, look: impl FnOnce(&Tile) -> T) -> Option<T> {
        let (key, mut tiles) =
            ((halvings, [own.left, own.top, own.right, own.bottom]), self.tiles.borrow_mut());
        let cut = |columns, rows| self.cut(columns, rows, halvings);
        Some(look(match tiles.entry(key) {
            Entry::Occupied(known) => known.into_mut(),
            Entry::Vacant(place) => place.insert(Tile::new(own, self.area(halvings), cut)?),
        }))
    }

    fn area(&self, halvings: u8) -> PixelRect {
        let (width, height) = self.size();
        PixelRect::from_size(shrunk_side(width, halvings), shrunk_side(height, halvings))
    }

    /// All of a level, for another canvas to draw at once.
    pub(super) fn whole(&self, halvings: u8) -> Option<Bitmap> {
        match halvings {
            0 => Some(self.bitmap()),
            _ => self.tile(halvings, self.area(halvings), |tile| tile.bitmap.clone()),
        }
    }

    pub(super) fn draw(&self, list: &mut ListBuilder, target: &Target) {
        let halvings = target.halvings(self.size());
        let whole = self.area(halvings);
        let size = (whole.width(), whole.height());
        let side = if target.is_upright() { TILE_SIDE } else { MAX_TILE_SIDE as i32 / 2 };
        let seen = list
            .visible()
            .inflate(1)
            .transformed((target.transform * target.place(size)).inverse());
        self.tiles.borrow_mut().retain(|key, tile| key.0 != halvings || tile.own.overlaps(seen));
        for own in Tile::grid(side, seen, whole) {
            self.tile(halvings, own, |tile| tile.draw(list, target, size));
        }
    }
}
