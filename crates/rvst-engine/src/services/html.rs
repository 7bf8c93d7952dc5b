//! Parses markup for the bridge.

use rvst_tree::{Namespace, html};
use serde::Deserialize;

use super::{Answer, json};

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) enum Request {
    ParseDocument { markup: String },
    ParseFragment { markup: String, namespace: u32, context: String },
}

pub(super) fn serve(request: Request) -> Answer {
    json(html::to_json(match request {
        Request::ParseDocument { markup } => html::parse_document(&markup),
        Request::ParseFragment { markup, namespace, context } => {
            html::parse_fragment(&markup, Namespace::from_code(namespace), &context)
        }
    }))
}
