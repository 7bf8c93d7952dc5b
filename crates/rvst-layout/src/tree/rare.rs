//! What few boxes need, kept apart so that the others stay small.

use rvst_core::{Point, Rect};

use crate::CollapsedBorder;

#[derive(Default)]
pub(crate) struct Rare {
    pub scroll_offset: Point,
    /// Whether `::-webkit-scrollbar` is styled away.
    pub hides_scrollbars: bool,
    /// The bands at the top and bottom of the border box that lie outside its background.
    pub undecorated: (f32, f32),
    pub collapsed_borders: Vec<CollapsedBorder>,
    /// What each run of `CHUNK` children may draw.
    pub chunks: Vec<Rect>,
    /// The cells that a sticky or absolute child of a grid is placed in.
    pub grid_area: Option<Rect>,
}

/// How many children of a long list are culled together.
pub(crate) const CHUNK: usize = 32;
