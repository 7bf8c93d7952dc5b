//! The HTML parser.

use serde::Serialize;

use crate::service::service;

service! {
    /// Parses markup into one flat list, in which each node is led by its DOM node type:
    /// `1, name, namespace, attribute count, name, value…`; `0` to close an element; `3, text`;
    /// `8, comment`; `10, doctype, public id, system id`; `9` if the document is in quirks mode.
    Html {
        /// Parses a whole document.
        json parse_document(markup: String) -> Vec<MarkupItem>;
        /// Parses markup as `innerHTML` does on an element of this namespace and name.
        json parse_fragment(markup: String, namespace: u32, context: String) -> Vec<MarkupItem>;
    }
}

/// One entry of parsed markup.
#[derive(Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[serde(untagged)]
pub enum MarkupItem {
    /// A node type, a namespace or a count.
    Number(usize),
    /// A name, a value or a node's data.
    Text(String),
}
