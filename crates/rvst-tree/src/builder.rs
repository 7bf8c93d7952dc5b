//! Edits a document from Rust through the same ops that the bridge sends.

use rvst_core::NodeId;
use rvst_core::ops::Op;

use crate::html::{self, Token};
use crate::{Document, Namespace, TreeError};

/// Stands in for the bridge where there is no script, as in the tests of the passes.
pub struct Builder<'a> {
    document: &'a mut Document,
    next_id: u32,
}

impl<'a> Builder<'a> {
    /// Starts editing.
    pub fn new(document: &'a mut Document) -> Self {
        Self { document, next_id: 2 }
    }

    /// Fills an empty document from a page of HTML.
    pub fn load(&mut self, markup: &str) -> Result<(), TreeError> {
        self.load_tokens(html::parse_document(markup))
    }

    /// Fills an empty document from what a parser has read.
    pub fn load_tokens(&mut self, tokens: Vec<Token>) -> Result<(), TreeError> {
        self.add(tokens, NodeId::DOCUMENT, None)
    }

    /// Inserts markup into an element, before one of its children or at the end.
    pub fn insert_html(
        &mut self,
        parent: NodeId,
        before: Option<NodeId>,
        markup: &str,
    ) -> Result<(), TreeError> {
        let context = self.document.element(parent).ok_or(TreeError::BadNode(parent))?;
        self.add(html::parse_fragment(markup, context.namespace, &context.name), parent, before)
    }

    /// Sets an attribute, or with none removes it.
    pub fn set_attribute(
        &mut self,
        id: NodeId,
        name: &str,
        value: Option<&str>,
    ) -> Result<(), TreeError> {
        let name = self.define(name)?;
        self.document.apply(match value {
            Some(value) => Op::SetAttribute { id, name, value },
            None => Op::RemoveAttribute { id, name },
        })
    }

    /// The first element with this `id` attribute.
    pub fn by_id(&self, wanted: &str) -> Option<NodeId> {
        let id_of = |node| self.document.element(node)?.id.as_deref();
        self.document.subtree(NodeId::DOCUMENT).find(|&node| id_of(node) == Some(wanted))
    }

    /// The lowest id that is free, reusing ids as the bridge does.
    pub fn next_id(&mut self) -> Result<NodeId, TreeError> {
        loop {
            self.next_id += 1;
            match self.document.free_id(self.next_id - 1) {
                Err(TreeError::IdInUse(_)) => {}
                result => return result,
            }
        }
    }

    fn define(&mut self, text: &str) -> Result<u32, TreeError> {
        let names = &self.document.names;
        let name = names.iter().position(|each| &**each == text).unwrap_or(names.len()) as u32;
        self.document.apply(Op::DefineName { name, text }).map(|()| name)
    }

    fn add(
        &mut self,
        tokens: Vec<Token>,
        root: NodeId,
        before: Option<NodeId>,
    ) -> Result<(), TreeError> {
        let mut open = Vec::new();
        for token in tokens {
            let parent = Some(open.last().copied().unwrap_or(root));
            let before = before.filter(|_| open.is_empty());
            match token {
                Token::Open { name, namespace, attributes } => {
                    let (id, name) = (self.next_id()?, self.define(&name)?);
                    let namespace = Namespace::code(namespace);
                    self.document.apply(Op::CreateElement {
                        id,
                        parent,
                        before,
                        namespace,
                        name,
                    })?;
                    for (name, value) in &attributes {
                        self.set_attribute(id, name, Some(value))?;
                    }
                    open.push(id);
                }
                Token::Close => drop(open.pop()),
                Token::Text(text) => {
                    let id = self.next_id()?;
                    self.document.apply(Op::CreateText { id, parent, before, text: &text })?;
                }
                Token::Comment(_) | Token::Doctype(_) | Token::Quirks => {}
            }
        }
        Ok(())
    }
}
