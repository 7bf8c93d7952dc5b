//! What an action is aimed at.

use serde_json::{Value, json};

/// A node or a point. An id from a snapshot and a pair of coordinates convert to one.
#[derive(Clone, Debug)]
pub struct Target(pub(crate) Value);

impl Target {
    /// The first match of a CSS selector.
    pub fn selector(selector: &str) -> Self {
        Self(json!({ "selector": selector }))
    }

    /// The innermost element that holds this text.
    pub fn text(text: &str) -> Self {
        Self(json!({ "text": text }))
    }

    /// The element with this role whose accessible name holds `name`.
    pub fn role(role: &str, name: &str) -> Self {
        Self(json!({ "role": role, "name": name }))
    }

    /// The node with this `semantic_id`.
    pub fn semantic_id(id: &str) -> Self {
        Self(json!({ "semantic_id": id }))
    }
}

impl From<u32> for Target {
    fn from(id: u32) -> Self {
        Self(json!({ "id": id }))
    }
}

impl From<(f64, f64)> for Target {
    fn from((x, y): (f64, f64)) -> Self {
        Self(json!({ "x": x, "y": y }))
    }
}
