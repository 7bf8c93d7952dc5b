//! A canvas's pixels, which change in place.
//!
//! A frame shows copies of the tiles that are in view. A tile is copied again only when something has
//! been drawn on it, so the rest are equal to the last frame's and damage nothing.

use std::cell::RefCell;
use std::ops::Range;

use rustc_hash::FxHashMap;
use rvst_display_list::{Bitmap, ListBuilder, PixelRect};
use rvst_image::{Pixels, shrunk_side};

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

    /// A list that `is_kept` lasts until the next frame, and so must not share the pixels.
    pub(super) fn draw(&self, list: &mut ListBuilder, target: &Target, is_kept: bool) {
        let (halvings, (width, height)) = (target.halvings(self.size()), self.size());
        let size = (shrunk_side(width, halvings), shrunk_side(height, halvings));
        let whole = PixelRect::from_size(size.0, size.1);
        if !is_kept && halvings == 0 {
            return Tile { bitmap: self.bitmap(), own: whole, held: whole }
                .draw(list, target, size);
        }
        let side =
            if is_kept && target.is_upright() { TILE_SIDE } else { MAX_TILE_SIDE as i32 / 2 };
        let to_level = (target.transform * target.place(size)).inverse();
        let seen = list.visible().inflate(1).transformed(to_level);
        let mut tiles = self.tiles.borrow_mut();
        if is_kept {
            tiles.retain(|key, tile| key.0 != halvings || tile.own.overlaps(seen));
        }
        for own in Tile::grid(side, seen, whole) {
            let key = (halvings, [own.left, own.top, own.right, own.bottom]);
            if !tiles.contains_key(&key) {
                let tile = Tile::new(own, whole, |columns, rows| self.cut(columns, rows, halvings));
                tiles.extend(tile.map(|tile| (key, tile)));
            }
            tiles.get(&key).inspect(|tile| tile.draw(list, target, size));
        }
    }
}
