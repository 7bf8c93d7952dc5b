//! The measures of SVG elements.

use rvst_core::NodeId;

use crate::service::service;

service! {
    /// Measures SVG elements. Null is the answer for one that is not drawn.
    Svg {
        /// The bounds in its own coordinates, then the matrix from those to the viewport's.
        numbers measure(node: NodeId) -> Option<[f64; 10]>;
        /// The length of a shape's outline, then the x and y of the point at a distance along it.
        numbers along_shape(node: NodeId, distance: f64) -> Option<[f64; 3]>;
        /// The same for path data.
        json along_path(data: String, distance: f64) -> [f64; 3];
        /// Whether a point in a shape's own coordinates is in its stroke, or else in its fill.
        numbers contains(node: NodeId, x: f64, y: f64, stroke: bool) -> bool;
        /// Path data as a canvas holds it.
        json parse(data: String) -> Vec<f64>;
        /// For each UTF-16 unit of a text: its rectangle, start, end, angle and advance.
        numbers letters(node: NodeId) -> Vec<f64>;
        /// The seconds of the timeline that a node is on, then 1 if that is paused.
        numbers animation_time(node: NodeId, now: f64) -> Option<[f64; 2]>;
        /// Sets those two.
        numbers seek_animations(node: NodeId, now: f64, time: f64, paused: bool);
        /// Has an animation begin, or else end, so many seconds from now.
        numbers schedule_animation(node: NodeId, now: f64, offset: f64, begins: bool);
    }
}
