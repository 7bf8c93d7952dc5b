//! Parses markup with html5ever into a plain tree, which the bridge turns into its own nodes.

mod sink;

use html5ever::tendril::TendrilSink;
use html5ever::{ParseOpts, QualName};

use self::sink::Sink;
use crate::Namespace;

/// One step of a walk over parsed markup. A flat list keeps deep markup off the stack.
#[derive(Clone, Debug, PartialEq)]
pub enum Token {
    /// An element starts. A `template`'s content follows as if it were its children.
    Open {
        /// The local name.
        name: String,
        /// The namespace.
        namespace: Namespace,
        /// Qualified names and values.
        attributes: Vec<(String, String)>,
    },
    /// The innermost open element ends.
    Close,
    /// Text, with entities decoded.
    Text(String),
    /// A comment's data.
    Comment(String),
    /// A doctype's name, public id and system id.
    Doctype(Box<[String; 3]>),
    /// The document is in quirks mode.
    Quirks,
}

/// Parses a whole document.
pub fn parse_document(markup: &str) -> Vec<Token> {
    html5ever::parse_document(Sink::default(), ParseOpts::default()).one(markup).tokens(false)
}

/// Parses markup as `innerHTML` does on an element of this namespace and name.
pub fn parse_fragment(markup: &str, namespace: Namespace, context: &str) -> Vec<Token> {
    let namespace = match namespace {
        Namespace::Svg => html5ever::ns!(svg),
        Namespace::MathMl => html5ever::ns!(mathml),
        Namespace::Html | Namespace::Other => html5ever::ns!(html),
    };
    let context = QualName::new(None, namespace, context.into());
    html5ever::parse_fragment(Sink::default(), ParseOpts::default(), context, Vec::new(), true)
        .one(markup)
        .tokens(true)
}
