//! The arena that mirrors the connected document, and HTML and XML parsing.
//!
//! Ops are the only doorway for changes. Each is recorded in a journal, which the style and layout
//! passes read to find what they must redo.

mod builder;
mod document;
pub mod html;
mod ids;
mod journal;
mod mutate;
mod node;
mod svg_index;
mod templates;
pub mod xml;

pub use builder::Builder;
pub use document::Document;
pub use html5ever::{LocalName as Atom, local_name as atom};
pub use journal::{Change, Journal};
pub use mutate::{MAX_DEPTH, MAX_NODES, TreeError};
pub use node::{Attribute, Element, Namespace, Node, NodeKind};
