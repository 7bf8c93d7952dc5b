//! `TextEncoder`, `TextDecoder`, `atob` and `btoa`.

use serde::Deserialize;

use crate::Bytes;
use crate::service::service;

service! {
    /// Turns text into bytes, and bytes into text.
    Encoding {
        /// As UTF-8.
        json encode(text: String) -> Bytes;
        /// As a form is sent: what the encoding lacks becomes a character reference.
        json encode_legacy(label: String, text: String) -> Bytes;
        /// With padding.
        json to_base64() with bytes -> String;
        /// Answers one character for each byte, or null.
        json from_base64(text: String) -> Option<String>;
        /// The canonical name for a label, or null.
        json name(label: String) -> Option<String>;
        /// Answers null when `fatal` and the bytes are malformed. A stream goes on under its id.
        json decode(id: u32, options: DecodeOptions) with bytes -> Option<String>;
    }
}

/// How to decode.
#[derive(Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
#[allow(missing_docs, reason = "the fields carry their names in `TextDecoder`")]
pub struct DecodeOptions {
    pub label: String,
    pub fatal: bool,
    pub ignore_bom: bool,
    pub stream: bool,
}
