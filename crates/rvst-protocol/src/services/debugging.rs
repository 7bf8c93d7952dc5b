//! The line to the server of the Chrome DevTools Protocol.

use serde::{Deserialize, Serialize};

use crate::service::service;

service! {
    /// Carries JSON between a page and the command's debugging server, which alone know its shape.
    Debugging {
        /// Sends the server one message.
        json send(text: String);
        /// Takes the messages that have come. A page that is paused waits until there is one.
        json receive(waits: bool) -> Vec<String>;
    }
}

/// A step in the loading of a picture, a font, a sheet or a script.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[serde(tag = "type", rename_all = "camelCase", rename_all_fields = "camelCase")]
#[allow(missing_docs, reason = "the fields name themselves")]
pub enum LoadStep {
    /// The media type is a guess from the address. One that is held waits for `releaseLoad`.
    Began {
        url: String,
        media_type: String,
        is_held: bool,
    },
    Ended {
        media_type: String,
        size: usize,
    },
    /// It has a status if it was answered, with an error.
    Failed {
        cause: String,
        status: Option<u16>,
    },
}

/// What becomes of a load that was held.
#[derive(Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[serde(tag = "type", rename_all = "camelCase", rename_all_fields = "camelCase")]
#[allow(missing_docs, reason = "the fields name themselves")]
pub enum LoadVerdict {
    Proceed { url: String },
    Fulfil { media_type: String },
    Fail { cause: String },
}
