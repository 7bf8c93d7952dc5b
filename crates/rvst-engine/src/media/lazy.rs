//! The loads of `loading="lazy"`, which wait for their elements to come near the viewport.
//!
//! <https://html.spec.whatwg.org/multipage/urls-and-fetching.html#lazy-loading-attributes>

use rustc_hash::FxHashMap;
use rvst_core::NodeId;

use super::loading::Waiter;

#[derive(Default)]
pub(super) struct LazyLoads {
    by_handle: FxHashMap<u32, (String, Waiter)>,
    handles: FxHashMap<NodeId, u32>,
}

impl LazyLoads {
    pub fn put_off(&mut self, url: String, waiter: Waiter) {
        self.by_handle.insert(waiter.0, (url, waiter));
    }

    pub fn cancel(&mut self, handle: u32) {
        self.by_handle.remove(&handle);
    }

    /// Hears that an element shows a handle.
    pub fn attach(&mut self, node: NodeId, handle: u32) {
        match self.by_handle.contains_key(&handle) {
            true => self.handles.insert(node, handle),
            false => self.handles.remove(&node),
        };
    }

    pub fn forget(&mut self, nodes: &[NodeId]) {
        if !self.handles.is_empty() {
            nodes.iter().for_each(|node| _ = self.handles.remove(node));
        }
    }

    /// Whether no element in the page waits.
    pub fn is_empty(&self) -> bool {
        self.handles.is_empty()
    }

    pub fn take(&mut self, node: NodeId) -> Option<(String, Waiter)> {
        self.by_handle.remove(&self.handles.remove(&node)?)
    }
}
