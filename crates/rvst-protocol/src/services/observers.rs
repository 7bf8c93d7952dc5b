//! What `ResizeObserver` and `IntersectionObserver` measure.

use crate::service::service;

service! {
    /// Finds the observations that have changed. The bytes are a table of doubles, with a row for
    /// each observation that ends with what was last answered for it. Answers start with the row.
    Observers {
        /// A row is a node, and the width and height of its content box and of its border box. An
        /// answer is the content box and the border box's size, which are empty for an inline box.
        json sizes() with bytes -> Vec<(u32, [f64; 6])>;
        /// A row is a node, a root, four margins in pixels and four in percent, and a ratio that is
        /// -1 where they do not meet. An answer is the ratio, and the rectangles of the node, of the
        /// root and of their intersection.
        json intersections() with bytes -> Vec<(u32, f64, [[f64; 4]; 3])>;
    }
}
