//! The faces behind `FontFace` and `document.fonts`.

use std::collections::BTreeMap;

use serde::Serialize;

use crate::service::service;

service! {
    /// Manages font faces by their ids. Changes of status arrive as `fontStatus` messages.
    Fonts {
        /// Makes or redefines a face, with a file unless it has a `src`. Answers whether it is valid.
        json define(id: u32, descriptors: BTreeMap<String, String>, base: String) with file -> bool;
        /// Lets text use a face, or stops it.
        numbers enable(id: u32, on: bool);
        /// Starts to load a face.
        numbers load(id: u32);
        /// The faces of `@font-face` rules.
        json rules() -> Vec<FaceRule>;
        /// Whether any face is loading, once layout has asked for all that it needs.
        numbers is_loading() -> bool;
        /// The faces that a text in a font would use; null if the font is not valid.
        json matching(font: String, text: String) -> Option<Vec<u32>>;
    }
}

/// The `status` of a `FontFace`.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
#[allow(missing_docs, reason = "the variants name themselves")]
pub enum FaceStatus {
    Unloaded,
    Loading,
    Loaded,
    Error,
}

/// The face of an `@font-face` rule.
#[derive(Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
#[allow(missing_docs, reason = "the fields carry their names in `FontFace`")]
pub struct FaceRule {
    pub id: u32,
    pub status: FaceStatus,
    pub family: String,
    pub style: &'static str,
    pub weight: String,
    pub stretch: String,
    pub unicode_range: String,
}
