//! What the user sees and points at.

use rvst_core::NodeId;
use serde::Deserialize;

use crate::service::service;

service! {
    /// Finds what the user points at, and shows what they have selected.
    View {
        /// The topmost node at a point, its cursor's number, and 1 where `app-region` is `drag`.
        numbers hit_test(x: f32, y: f32) -> Option<[f64; 3]>;
        /// Every node at a point, topmost first.
        numbers hit_test_all(x: f32, y: f32) -> Vec<NodeId>;
        /// The CSS keyword for a cursor's number.
        json cursor_name(cursor: usize) -> &'static str;
        /// Sets what is painted as selected and as unfinished input, and where the caret is.
        json set_selection(highlights: Highlights);
        /// Makes the frame, which starts loading the backgrounds in it.
        numbers paint();
        /// What the sheets say that is not honoured, each with its place.
        json sheet_problems() -> Vec<String>;
        /// Sets the ranges that `::highlight()` styles under each name, from the bottom up.
        json set_highlights(highlights: Vec<(String, Vec<[BoundaryPoint; 2]>)>);
    }
}

/// A place in the mirrored document.
#[derive(Clone, Copy, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct BoundaryPoint {
    /// Zero for a node that is not mirrored.
    pub node: u32,
    /// UTF-16 units into a text node, or children into an element.
    pub offset: u32,
}

/// What is painted over and behind text.
#[derive(Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct Highlights {
    /// The start and the end of the selection.
    pub range: Option<[BoundaryPoint; 2]>,
    /// Those of the input method's unfinished text.
    pub composing: Option<[BoundaryPoint; 2]>,
    /// The caret while it is lit, and whether it is at the end of a wrapped line.
    pub caret: Option<(BoundaryPoint, bool)>,
}
