//! The store behind `localStorage`.

use serde::Serialize;

use crate::service::service;

service! {
    /// Keeps items. Keys and values are JSON literals, since a Rust string holds no lone surrogate.
    Storage {
        /// Reads the store.
        json load() -> StoredItems;
        /// Removes a key that has no value, and every key if there is none. Other windows get a
        /// `storage` message with the `event`. Answers with the cause if the change cannot be kept.
        json change(key: Option<String>, value: Option<String>, event: Option<String>) -> Option<String>;
    }
}

/// What a page has yet to hear of the store.
#[derive(Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub struct StoredItems {
    /// Every item, or null if nobody else has changed any since the last call.
    pub items: Option<Vec<(String, String)>>,
    /// What the app and its user should hear of, each once.
    pub problems: Vec<String>,
    /// Whether another process made some of the changes, which nothing has announced.
    pub is_foreign: bool,
}
