//! Searches the mirrored document, where that is quicker than the bridge walking its own.

use rvst_core::NodeId;
use serde::Deserialize;

use super::{Answer, json};
use crate::Engine;

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) enum Request {
    /// The first element with this id in a subtree, or null.
    ById { root: u32, id: String },
}

pub(super) fn serve(engine: &Engine, request: Request) -> Answer {
    let Request::ById { root, id } = request;
    json(NodeId::new(root).and_then(|root| engine.document.element_by_id(root, &id.into())))
}
