//! Searches the mirrored document, where that is quicker than the bridge walking its own.

use rvst_core::NodeId;
use rvst_protocol::Result;
use rvst_protocol::services::tree::Tree;

use crate::Engine;

impl Tree for Engine {
    fn by_id(&mut self, root: NodeId, id: String) -> Result<Option<NodeId>> {
        Ok(self.document.element_by_id(root, &id.into()))
    }
}
