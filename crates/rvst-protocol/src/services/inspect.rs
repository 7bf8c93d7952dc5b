//! The harness's commands that only look.

use serde::Deserialize;

use crate::AnyJson;
use crate::service::service;

service! {
    /// Asks the inspector.
    Inspect {
        /// Answers a harness command, given what script knows of the elements.
        json ask(command: AnyJson, facts: Vec<ElementInfo>) -> AnyJson;
    }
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
