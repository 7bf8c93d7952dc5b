//! The tree that screen readers are told of.

use rvst_core::NodeId;
use serde::{Deserialize, Serialize};

use super::inspect::ElementInfo;
use crate::service::service;

service! {
    /// Keeps screen readers told of the page.
    Accessibility {
        /// Tells them what has changed.
        json update(report: ReaderReport);
        /// Forgets the tree, now that nobody listens.
        numbers stop();
        /// The node that a reader knows by this id, if it is still there.
        numbers locate(id: u32) -> Option<NodeId>;
    }
}

/// What only script knows.
#[derive(Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[allow(missing_docs, reason = "the fields name themselves")]
pub struct ReaderReport {
    pub session: u64,
    pub title: String,
    pub facts: Vec<ElementInfo>,
    /// The anchor and the focus in the focused field, in UTF-16 units.
    pub selection: Option<(usize, usize)>,
}

/// What a screen reader asks for.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct ReaderAction {
    /// AccessKit's name for it.
    pub action: String,
    /// The reader's id of the node, or null for the window.
    pub id: Option<u32>,
    /// The text or the number to set, which is empty for other actions.
    pub value: String,
    /// The anchor and the focus, each as a line and the code points before it on that line.
    pub selection: Option<[(u32, usize); 2]>,
}
