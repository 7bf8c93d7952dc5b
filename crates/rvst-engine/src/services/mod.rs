//! What the bridge can ask of the engine. Each service is a file with a `Request` enum.

mod animation;
mod css;
mod fonts;
mod geometry;
mod html;
mod scroll;
mod svg;
mod text;
mod tree;
mod view;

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
    /// Serves one call from the bridge. `bytes` carries binary arguments and is mostly empty.
    pub fn call(&mut self, service: &str, request: &str, bytes: &[u8]) -> Answer {
        match service {
            "fonts" => fonts::serve(self, parse(request)?, bytes),
            "geometry" => geometry::serve(self, parse(request)?),
            "scroll" => scroll::serve(self, parse(request)?),
            "text" => text::serve(parse(request)?),
            "animation" => animation::serve(self, parse(request)?),
            "css" => css::serve(self, parse(request)?),
            "view" => view::serve(self, parse(request)?),
            "svg" => svg::serve(self, parse(request)?),
            "media" => crate::media::loading::serve(self, parse(request)?),
            "canvas" => crate::media::canvas::serve(self, parse(request)?, bytes),
            "tree" => tree::serve(self, parse(request)?),
            "html" => html::serve(parse(request)?),
            _ => Err(format!("the engine has no service named {service}")),
        }
    }
}
