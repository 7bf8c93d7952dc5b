//! Grid tracks, areas and placements.

use std::ops::Range;

use super::{LengthPercentage, Name};

/// The most tracks along one axis; counts and line numbers are clamped to it.
pub const MAX_GRID_TRACKS: u16 = 10_000;

#[derive(Clone, Debug, PartialEq)]
pub enum TrackBreadth {
    Auto,
    MinContent,
    MaxContent,
    Length(LengthPercentage),
    Fraction(f32),
}

#[derive(Clone, Debug, PartialEq)]
pub enum TrackSize {
    Breadth(TrackBreadth),
    MinMax(TrackBreadth, TrackBreadth),
    FitContent(LengthPercentage),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum RepeatCount {
    Count(u16),
    AutoFill,
    AutoFit,
}

#[derive(Clone, Debug, PartialEq)]
pub enum TrackEntry {
    Track(TrackSize),
    /// `line_names` has one more entry than `tracks`.
    Repeat {
        count: RepeatCount,
        tracks: Vec<TrackSize>,
        line_names: Vec<Vec<Name>>,
    },
}

/// `grid-template-rows` or `-columns`, when it is not `none`.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct TrackList {
    pub entries: Vec<TrackEntry>,
    /// The names before each entry and after the last.
    pub line_names: Vec<Vec<Name>>,
    /// Whether it is `subgrid`, which has no entries.
    pub subgrid: bool,
    /// Those of a subgrid's `line_names` that repeat as often as there are lines.
    pub filling_names: Range<usize>,
}

/// A named area, over tracks counted from zero.
#[derive(Clone, Debug, PartialEq)]
pub struct GridArea {
    pub name: Name,
    pub rows: Range<u16>,
    pub columns: Range<u16>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct GridAreas {
    pub areas: Vec<GridArea>,
    pub rows: u16,
    pub columns: u16,
}

#[derive(Clone, Debug, PartialEq)]
pub enum GridLine {
    Auto,
    /// A bare name: an area's edge, or else the first line of that name.
    Area(Name),
    /// A line number, never zero, counting only lines of the name if there is one.
    Line(i16, Option<Name>),
    Span(u16, Option<Name>),
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct GridAutoFlow {
    pub column: bool,
    pub dense: bool,
}
