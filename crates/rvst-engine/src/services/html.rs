//! Parses markup for the bridge.

use rvst_protocol::Result;
use rvst_protocol::services::html::{Html, MarkupItem};
use rvst_tree::Namespace;
use rvst_tree::html::{self, Token};

use crate::Engine;

fn flatten(tokens: Vec<Token>) -> Vec<MarkupItem> {
    use MarkupItem::{Number, Text};
    let mut list = Vec::with_capacity(tokens.len() * 3);
    for token in tokens {
        match token {
            Token::Open { name, namespace, attributes } => {
                let namespace = namespace.code() as usize;
                list.extend([Number(1), Text(name), Number(namespace), Number(attributes.len())]);
                list.extend(
                    attributes.into_iter().flat_map(|(name, value)| [name, value].map(Text)),
                );
            }
            Token::Close => list.push(Number(0)),
            Token::Text(text) => list.extend([Number(3), Text(text)]),
            Token::Comment(text) => list.extend([Number(8), Text(text)]),
            Token::Doctype(parts) => list.extend([Number(10)].into_iter().chain(parts.map(Text))),
            Token::Quirks => list.push(Number(9)),
        }
    }
    list
}

impl Html for Engine {
    fn parse_document(&mut self, markup: String) -> Result<Vec<MarkupItem>> {
        Ok(flatten(html::parse_document(&markup)))
    }

    fn parse_fragment(
        &mut self,
        markup: String,
        namespace: u32,
        context: String,
    ) -> Result<Vec<MarkupItem>> {
        Ok(flatten(html::parse_fragment(&markup, Namespace::from_code(namespace), &context)))
    }
}
