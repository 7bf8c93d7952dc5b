//! `<iframe>`. A frame's page has a realm of its own, and a window that the desktop never sees.

use rvst_core::{NodeId, Viewport};
use serde::{Deserialize, Serialize};

use super::windows::WindowId;
use crate::service::service;
use crate::{AnyJson, RealmId};

service! {
    /// Starts, shows and ends a page's frames. What a frame and its parent say is the bridge's affair.
    Frames {
        /// Starts a realm for a frame.
        json open(url: String, name: String, viewport: Viewport, rights: FrameRights) -> WindowId;
        /// Takes a frame's picture away, and lets its page unload.
        numbers close(frame: WindowId);
        /// Makes a frame's latest picture the content of an element.
        numbers show(frame: WindowId, node: NodeId);
        /// Sends a note to one of the caller's frames, or with null to its parent.
        json tell(frame: Option<WindowId>, note: AnyJson);
        /// Sends a note to a frame that runs no script, and waits for its answer.
        json ask(frame: WindowId, note: AnyJson) -> AnyJson;
        /// Answers the parent, which is waiting.
        json answer(answer: AnyJson);
        /// Sends a note, ahead of all others, to the realm of the caller's parent or of one of its
        /// frames. Answers false if there is none such, or if a sandbox lies between them.
        json reach(realm: RealmId, note: AnyJson) -> bool;
        /// Takes the next such note. Given a realm, it waits for as long as that may still answer.
        json hear(awaited: Option<RealmId>) -> Option<Call>;
    }
}

/// One step of a call between a page and its frame.
#[derive(Debug, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS), ts(rename = "FrameCall"))]
#[allow(missing_docs, reason = "the fields name themselves")]
pub struct Call {
    pub from: RealmId,
    pub note: AnyJson,
}

/// What a frame's page may do.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub struct FrameRights {
    /// Whether it loads one of the app's pages. Otherwise it shows the nodes that its parent sends.
    pub runs_script: bool,
    /// The keywords of `sandbox`, if it is sandboxed.
    pub sandbox: Option<Vec<String>>,
}

/// The frame that a page is in.
#[derive(Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[allow(missing_docs, reason = "the fields name themselves")]
#[serde(rename_all = "camelCase")]
pub struct FrameSettings {
    pub parent: WindowId,
    pub parent_realm: RealmId,
    pub top: WindowId,
    pub rights: FrameRights,
}
