//! The harness's commands that only look.

use rvst_core::Rect;
use serde::Deserialize;

use crate::service::service;
use crate::{AnyJson, Bytes};

service! {
    /// Asks the inspector.
    Inspect {
        /// Answers a harness command, given what script knows of the elements.
        json ask(command: AnyJson, facts: Vec<ElementInfo>) -> AnyJson;
        /// A picture of the page, as a file.
        json capture(shot: Shot) -> Bytes;
    }
}

/// What a picture of the page is to show.
#[derive(Clone, Copy, Debug, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub struct Shot {
    /// From the viewport's corner. It may reach past the right and the bottom.
    pub area: Rect,
    /// Pixels of the picture to one CSS pixel.
    pub scale: f32,
    /// Whether the window's own colour is left out.
    pub transparent: bool,
    /// From 1 to 100 for a JPEG, and none for a PNG.
    pub jpeg_quality: Option<u8>,
}

/// What only script knows of an element.
#[derive(Clone, Debug, Default, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[serde(default)]
#[cfg_attr(feature = "typescript", ts(optional_fields))]
pub struct ElementInfo {
    /// The engine's id of the element.
    pub id: u32,
    /// The types of event that it handles.
    #[cfg_attr(feature = "typescript", ts(as = "Option<Vec<String>>", optional))]
    pub handlers: Vec<String>,
    /// A control's value.
    pub value: Option<String>,
    /// Where it is written.
    pub source: Option<String>,
}
