//! The coders behind `CompressionStream` and `DecompressionStream`.

use serde::Deserialize;

use crate::Bytes;
use crate::service::service;

service! {
    /// Packs and unpacks bytes, a piece at a time.
    Compression {
        /// Answers the id of a new coder.
        json create(format: CompressionFormat, unpacks: bool) -> u32;
        /// Takes more input, and answers the output that is ready.
        json write(coder: u32) with piece -> Bytes;
        /// Whether input has gone on past the end of the packed data.
        numbers has_excess(coder: u32) -> bool;
        /// Answers the rest of the output. It fails if the packed data is cut short.
        json finish(coder: u32) -> Bytes;
        /// Frees a coder.
        numbers close(coder: u32);
    }
}

/// <https://compression.spec.whatwg.org/#supported-formats>
#[derive(Clone, Copy, PartialEq, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[serde(rename_all = "kebab-case")]
#[allow(missing_docs, reason = "the variants name themselves")]
pub enum CompressionFormat {
    Gzip,
    Deflate,
    DeflateRaw,
}
