//! Searches of the mirrored document.

use rvst_core::NodeId;

use crate::service::service;

service! {
    /// Searches the mirrored document, where that is quicker than the bridge walking its own.
    Tree {
        /// The first element with this id in a subtree.
        json by_id(root: NodeId, id: String) -> Option<NodeId>;
    }
}
