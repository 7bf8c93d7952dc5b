//! The measures of boxes and text.

use rvst_core::NodeId;

use crate::service::service;

service! {
    /// Measures boxes and text. A rectangle is x, y, width and height, and several follow one
    /// another in one list. Null is the answer for a node that has no box.
    Geometry {
        /// Whether an element is laid out.
        numbers has_box(node: NodeId) -> bool;
        /// The product of `zoom` on an element and around it, or one if it has no box.
        numbers zoom(node: NodeId) -> f64;
        /// The bounds of all of an element's fragments, in the viewport.
        numbers bounding_rect(node: NodeId) -> Option<[f64; 4]>;
        /// The rectangle of each fragment.
        numbers client_rects(node: NodeId) -> Vec<f64>;
        /// The element that `offsetRect` is measured from.
        numbers offset_parent(node: NodeId) -> Option<NodeId>;
        /// The border box, from the offset parent's padding edge and without transforms.
        numbers offset_rect(node: NodeId) -> Option<[f64; 4]>;
        /// The padding box without scrollbars. The document stands for the viewport.
        numbers client_rect(node: NodeId) -> Option<[f64; 4]>;
        /// The scroll offset and the scrollable size. The document stands for the viewport.
        numbers scroll_rect(node: NodeId) -> Option<[f64; 4]>;
        /// The rectangles of a part of a text node.
        numbers text_rects(node: NodeId, start: u32, end: u32) -> Vec<f64>;
        /// Where a caret is drawn. An upstream one is at the end of a wrapped line.
        numbers caret_rect(node: NodeId, offset: u32, upstream: bool) -> Option<[f64; 4]>;
        /// The caret inside an element that is nearest to a point: its node, offset and `upstream`.
        numbers position_at(node: NodeId, x: f32, y: f32) -> Option<[f64; 3]>;
        /// The caret at the start or the end of another's line, in the same form.
        numbers line_edge(node: NodeId, offset: u32, upstream: bool, forward: bool)
            -> Option<[f64; 3]>;
        /// The caret one step to the left or the right of another on its line, in the same form.
        numbers caret_beside(node: NodeId, offset: u32, upstream: bool, right: bool)
            -> Option<[f64; 3]>;
    }
}
