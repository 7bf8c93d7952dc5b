//! The engine's side of the services in `rvst-protocol`.

mod animations;
mod boundaries;
mod css;
mod fonts;
mod geometry;
mod html;
mod scroll;
mod svg;
mod tree;
mod view;

use rvst_protocol::{Call, ServiceId, services};
use serde::Serialize;
use serde::de::DeserializeOwned;

use crate::Engine;

/// The answer to a call.
#[derive(Debug, PartialEq)]
pub enum Reply {
    /// JSON text.
    Json(String),
    /// Raw bytes.
    Bytes(Vec<u8>),
}

/// An answer, or the message of the error that the bridge throws.
pub type Answer = Result<Reply, String>;

/// Answers with a value as JSON.
pub fn json(value: impl Serialize) -> Answer {
    serde_json::to_string(&value).map(Reply::Json).map_err(|error| error.to_string())
}

/// Reads a request: `{"method": arguments}`, or `"method"` for one that takes none.
pub fn parse<T: DeserializeOwned>(request: &str) -> Result<T, String> {
    serde_json::from_str(request).map_err(|error| format!("bad request to the engine: {error}"))
}

impl Engine {
    /// Serves one call from the bridge.
    pub fn serve(&mut self, call: Call<'_>) -> rvst_protocol::Result<rvst_protocol::Reply> {
        match call.method.service()? {
            ServiceId::Animations => services::animations::dispatch(self, call),
            ServiceId::Boundaries => services::boundaries::dispatch(self, call),
            ServiceId::Canvas => services::canvas::dispatch(self, call),
            ServiceId::Css => services::css::dispatch(self, call),
            ServiceId::Fonts => services::fonts::dispatch(self, call),
            ServiceId::Geometry => services::geometry::dispatch(self, call),
            ServiceId::Html => services::html::dispatch(self, call),
            ServiceId::Media => services::media::dispatch(self, call),
            ServiceId::Scroll => services::scroll::dispatch(self, call),
            ServiceId::Svg => services::svg::dispatch(self, call),
            ServiceId::Tree => services::tree::dispatch(self, call),
            ServiceId::View => services::view::dispatch(self, call),
        }
    }
}
