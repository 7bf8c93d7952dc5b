//! The clipboard.

use base64::Engine;
use base64::prelude::BASE64_STANDARD;
use serde::{Deserialize, Serialize, Serializer};

use crate::service::service;

service! {
    /// Reads and writes the system's clipboard, or a private one where the app may not reach that.
    Clipboard {
        /// Empty when it holds something else.
        json read_text(board: Board) -> String;
        /// All that the clipboard holds.
        json read() -> Transfer;
        /// Replaces what it holds by these types and their texts, and a PNG unless that is empty.
        json write(board: Board, texts: Vec<(String, String)>) with picture;
    }
}

/// One of the desktop's clipboards.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[serde(rename_all = "lowercase")]
pub enum Board {
    /// The one of Copy and Paste.
    Clipboard,
    /// Linux's other: the text that was last selected, which the middle button pastes.
    Primary,
}

/// What is copied or dragged.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct Transfer {
    /// Media types, each with its text.
    pub texts: Vec<(String, String)>,
    /// Files.
    pub paths: Vec<String>,
    /// A PNG, which script gets as a `data:` address.
    #[serde(serialize_with = "as_address")]
    #[cfg_attr(feature = "typescript", ts(type = "string | null"))]
    pub picture: Option<Vec<u8>>,
}

fn as_address<S: Serializer>(picture: &Option<Vec<u8>>, to: S) -> Result<S::Ok, S::Error> {
    let address = |png| format!("data:image/png;base64,{}", BASE64_STANDARD.encode(png));
    picture.as_ref().map(address).serialize(to)
}

impl Transfer {
    /// The text of one media type.
    pub fn text(&self, media_type: &str) -> Option<&str> {
        self.texts.iter().find(|(its, _)| its == media_type).map(|(_, text)| &**text)
    }
}
