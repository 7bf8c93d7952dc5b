//! The framework that manages an app's windows, such as Tauri.

use serde::{Deserialize, Serialize};

use crate::Bytes;
use crate::service::service;

service! {
    /// Passes what a managed page does to its window's delegate.
    Delegate {
        /// The scripts that run before the page's own.
        json initialization_scripts() -> Vec<String>;
        /// Adds a Content Security Policy from the page's markup.
        json add_policy(policy: String);
        /// Fails if the policy forbids a request. Says whether the delegate answers it.
        json serves(url: String) -> bool;
        /// Answered by a `responded` message.
        json request(id: u32, request: RequestHead) with body;
        /// The body of that response.
        json take_body(id: u32) -> Bytes;
        /// `window.ipc.postMessage`.
        json post_message(text: String);
        /// The JSON of what an `evaluate` message has given.
        json evaluated(id: u32, result: String);
        /// Whether the page may be left for this address.
        json may_navigate(url: String) -> bool;
        /// The page wants a new window for this address.
        json open(url: String);
        /// The page has called `window.close`.
        numbers close();
        /// Notes where the page is in the session's history.
        numbers set_history(index: u32, length: u32);
        /// For the harness: drops the files that its command names. Says whether the delegate took them.
        json drop_files(x: f32, y: f32) -> bool;
    }
}

/// A request to a delegate, less its body.
#[derive(Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[allow(missing_docs, reason = "the fields name themselves")]
pub struct RequestHead {
    pub url: String,
    pub method: String,
    pub headers: Vec<(String, String)>,
}

/// Where a delegate sends its page.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[serde(tag = "type", content = "data", rename_all = "camelCase")]
pub enum Navigation {
    /// To this address.
    Load(String),
    /// To a fresh copy of itself.
    Reload,
    /// So many steps through its history.
    Traverse(i32),
}
