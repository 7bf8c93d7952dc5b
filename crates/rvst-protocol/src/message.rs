//! What Rust tells script without being asked.

use rvst_core::NodeId;
use serde::Serialize;

use crate::services::fonts::FaceStatus;
use crate::services::media::LoadedPicture;

/// A message, which reaches the bridge's `onMessage(topic)` in a task of its own.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[serde(tag = "topic", content = "data", rename_all = "camelCase")]
pub enum Message {
    /// Tells the developer of something that was skipped.
    Warning(String),
    /// Something that the page shows has loaded, so it needs a frame.
    Repaint,
    /// A picture that script asked for has loaded or failed.
    Image(LoadedPicture),
    /// Layout has moved the scroll offsets of these nodes.
    Scrolled(Vec<NodeId>),
    /// A font face has a new status.
    FontStatus(u32, FaceStatus),
    /// A sheet has been read, and takes effect when styles are next updated.
    SheetArrived,
    /// A link's sheet and its imports have loaded, or with false have failed.
    LinkSettled(NodeId, bool),
    /// A change of style has started or ended an animation.
    AnimationsChanged,
}
