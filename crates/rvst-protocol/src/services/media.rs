//! Pictures, and the handles by which script holds them and canvases.

use serde::Serialize;

use crate::service::service;

service! {
    /// Loads pictures. Script holds each by a handle, since its element may not be in the page.
    Media {
        /// Answers the size if the picture is at hand, and otherwise sends it in an `image` message.
        /// A lazy load waits until the element that shows the handle is near the viewport.
        json load(handle: u32, url: String, density: f64, ticket: u32, is_lazy: bool) -> Option<PictureSize>;
        /// Decodes a picture whole, or to fit the viewport. If it answers true, `decoded` follows.
        numbers decode(handle: u32, is_whole: bool, ticket: u32) -> bool;
        /// Reads an address ahead of its use, and answers in a `preloaded` message.
        json preload(url: String, ticket: u32);
        /// Loads the pictures that styles name. If it answers true, `styledPicturesLoaded` follows.
        numbers await_styled_pictures() -> bool;
        /// Has an element show what a handle holds. Its ops need not have been applied yet.
        numbers attach(node: u32, handle: u32);
        /// Frees a picture or a canvas.
        numbers release(handle: u32);
    }
}

/// A picture's size in CSS pixels.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[allow(missing_docs, reason = "the fields name themselves")]
pub struct PictureSize {
    pub width: f64,
    pub height: f64,
}

/// The end of a load.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct LoadedPicture {
    /// What the picture was loaded for.
    pub handle: u32,
    /// Tells this load from the handle's others.
    pub ticket: u32,
    /// Null if it failed.
    pub size: Option<PictureSize>,
}
