//! Scrolling, for script and for the user.

use rvst_core::{NodeId, Point, Rect};
use serde::{Deserialize, Serialize};

use crate::Json;
use crate::service::service;

service! {
    /// Scrolls boxes. The document stands for the viewport.
    Scroll {
        /// Scrolls to an offset or by one. An axis that is null stays as it is.
        json to(
            node: NodeId,
            x: Option<f32>,
            y: Option<f32>,
            relative: bool,
            behavior: ScrollBehavior,
        ) -> ScrollOutcome;
        /// One step of a smooth scroll or of a drag, which does not snap.
        numbers step(node: NodeId, x: f32, y: f32) -> Json<ScrollOutcome>;
        /// Brings a rectangle of the viewport into view, or without one the element's box.
        json reveal(
            node: NodeId,
            rect: Option<Rect>,
            inline: ScrollAlignment,
            block: ScrollAlignment,
            behavior: ScrollBehavior,
        ) -> ScrollOutcome;
        /// Scrolls the nearest box around a node that the user can move that way.
        json by_user(node: NodeId, x: f32, y: f32, unit: ScrollUnit) -> ScrollOutcome;
        /// The scrollbar at a point, among those of an element and the boxes around it.
        numbers bar_at(node: NodeId, x: f32, y: f32) -> Option<Json<Scrollbar>>;
        /// Tells styled scrollbars where the mouse is. Answers whether one must be drawn again.
        numbers point_at_bar(node: NodeId, x: f32, y: f32, is_pressed: bool) -> bool;
    }
}

/// The `behavior` of the scrolling methods.
#[derive(Clone, Copy, Deserialize, PartialEq)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
#[allow(missing_docs, reason = "the variants carry their names in CSSOM View")]
pub enum ScrollBehavior {
    Auto,
    Instant,
    Smooth,
}

/// What the user scrolls by.
#[derive(Clone, Copy, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
#[allow(missing_docs, reason = "the variants name themselves")]
pub enum ScrollUnit {
    Pixel,
    Line,
    Page,
    End,
}

/// Where in a container something is to be shown.
#[derive(Clone, Copy, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
#[allow(missing_docs, reason = "the first four are those of `scrollIntoView`")]
pub enum ScrollAlignment {
    Start,
    Center,
    End,
    Nearest,
    /// The centre if it is out of view, and the nearest edge if it is partly in view.
    CenterIfNeeded,
}

/// What a request to scroll came to.
#[derive(Default, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct ScrollOutcome {
    /// Who was asked to scroll at once, and so gives up any smooth scroll.
    pub stopped: Vec<NodeId>,
    /// Who has moved.
    pub scrolled: Vec<NodeId>,
    /// The smooth scrolls that the bridge is to run: who, from where and to where.
    pub smooth: Vec<(NodeId, Point, Point)>,
}

/// A scrollbar under the mouse.
#[derive(Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct Scrollbar {
    /// The element that it scrolls.
    pub node: NodeId,
    /// Whether it scrolls up and down.
    pub vertical: bool,
    /// The element's scroll offset.
    pub offset: Point,
    /// How far the content moves for each pixel that the thumb does.
    pub rate: f32,
    /// What a press beside the thumb scrolls by; zero on the thumb.
    pub page: f32,
}
