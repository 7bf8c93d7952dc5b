//! What few boxes need, kept apart so that the others stay small.

use rvst_core::{Point, Rect};

use crate::scroll::StyledBars;
use crate::solve::{BaselineShim, GridTracks, SubgridTracks, TableState};
use crate::{CollapsedBorder, ColumnPart, NaturalSize};

#[derive(Default)]
pub(crate) struct RareData {
    pub scroll_offset: Point,
    pub styled_bars: Option<Box<StyledBars>>,
    /// Whether a field's spinner adds to the width of its columns.
    pub has_spinner: bool,
    /// The bands at the top and bottom of the border box that lie outside its background.
    pub undecorated: (f32, f32),
    pub collapsed_borders: Vec<CollapsedBorder>,
    pub column_parts: Vec<ColumnPart>,
    /// What each run of `CHUNK` children may draw.
    pub chunks: Vec<Rect>,
    /// Where an absolute or fixed box would have been in its parent's flow.
    pub static_position: Rect,
    /// Whether the text there runs against the direction of its parent.
    pub static_is_reversed: bool,
    pub natural: NaturalSize,
    pub foreign_object: Option<Box<crate::ForeignObject>>,
    /// How many columns and rows a cell spans or a control shows.
    pub span: Option<(u16, u16)>,
    pub table: Option<Box<TableState>>,
    /// Its style as a vertical flow sees it.
    pub turned: Option<Box<super::flow::TurnedStyle>>,
    /// What its padding was last a percentage of, if it is an orthogonal flow.
    pub padding_basis: f32,
    /// Its style on a first line that `::first-line` styles.
    pub first_line: Option<std::rc::Rc<rvst_style::ComputedStyle>>,
    pub initial_letter: Option<Box<crate::inline::FittedLetter>>,
    /// How far it is moved to share a baseline in its grid column, and in its row.
    pub baseline_shims: [BaselineShim; 2],
    /// The element that opened a popover, and the parent of an element in the top layer.
    pub invoker: Option<rvst_core::NodeId>,
    pub flat_parent: Option<rvst_core::NodeId>,
    /// The place among its position options of the one that last fitted.
    pub position_option: usize,
    pub tracks: Option<Box<GridTracks>>,
    /// The columns and the rows that a subgrid takes from its parent.
    pub inherited: [Option<Box<SubgridTracks>>; 2],
}

/// How many children of a long list are culled together.
pub(crate) const CHUNK: usize = 32;
