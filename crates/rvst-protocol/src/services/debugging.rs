//! The line to the server of the Chrome DevTools Protocol.

use serde::Serialize;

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
    /// The media type is a guess from the address.
    Began {
        url: String,
        media_type: String,
    },
    Ended {
        media_type: String,
        size: usize,
    },
    Failed {
        cause: String,
    },
}
