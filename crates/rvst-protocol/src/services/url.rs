//! The URL Standard's parser.

use serde::{Deserialize, Serialize};

use crate::service::service;

service! {
    /// Parses and changes addresses.
    Url {
        /// Answers null for an invalid address.
        json parse(input: String, base: Option<String>) -> Option<UrlParts>;
        /// Sets one part of a valid address. A value that does not fit is ignored.
        json set(href: String, part: UrlPart, value: String) -> UrlParts;
    }
}

/// A parsed address.
#[derive(Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[allow(missing_docs, reason = "the fields carry their names in `URL`")]
pub struct UrlParts {
    pub href: String,
    pub origin: String,
    pub protocol: String,
    pub username: String,
    pub password: String,
    pub host: String,
    pub hostname: String,
    pub port: String,
    pub pathname: String,
    pub search: String,
    pub hash: String,
}

/// A part that can be set.
#[derive(Clone, Copy, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
#[allow(missing_docs, reason = "the variants name themselves")]
pub enum UrlPart {
    Protocol,
    Username,
    Password,
    Host,
    Hostname,
    Port,
    Pathname,
    Search,
    Hash,
}
