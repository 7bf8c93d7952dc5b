//! The scratch tree that html5ever builds in.

use std::borrow::Cow;
use std::cell::{Ref, RefCell};

use html5ever::tendril::StrTendril;
use html5ever::tree_builder::{ElementFlags, NodeOrText, QuirksMode, TreeSink};
use html5ever::{Attribute, QualName, ns};

use super::Token;
use crate::Namespace;

struct Parsed {
    /// Empty but for elements.
    name: QualName,
    content: Content,
    parent: Option<usize>,
    children: Vec<usize>,
}

enum Content {
    Element { attributes: Vec<Attribute>, holds_html: bool },
    Leaf(Token),
}

pub(super) struct Sink(RefCell<Vec<Parsed>>);

const DOCUMENT: usize = 0;

impl Default for Sink {
    fn default() -> Self {
        let sink = Self(RefCell::default());
        sink.add_leaf(Token::Close);
        sink
    }
}

impl Sink {
    fn add(&self, name: QualName, content: Content) -> usize {
        let mut nodes = self.0.borrow_mut();
        nodes.push(Parsed { name, content, parent: None, children: Vec::new() });
        nodes.len() - 1
    }

    fn add_leaf(&self, token: Token) -> usize {
        self.add(QualName::new(None, ns!(), "".into()), Content::Leaf(token))
    }

    fn insert(&self, parent: usize, before: Option<usize>, child: NodeOrText<usize>) {
        if let NodeOrText::AppendNode(node) = &child {
            self.remove_from_parent(node);
        }
        let (at, previous) = {
            let children = &self.0.borrow()[parent].children;
            let at = before.and_then(|before| children.iter().rposition(|&each| each == before));
            let at = at.unwrap_or(children.len());
            (at, children[..at].last().copied())
        };
        let node = match child {
            NodeOrText::AppendNode(node) => node,
            NodeOrText::AppendText(text) => {
                if let Some(previous) = previous
                    && let Content::Leaf(Token::Text(data)) =
                        &mut self.0.borrow_mut()[previous].content
                {
                    return data.push_str(&text);
                }
                self.add_leaf(Token::Text(text.into()))
            }
        };
        let mut nodes = self.0.borrow_mut();
        nodes[parent].children.insert(at, node);
        nodes[node].parent = Some(parent);
    }

    /// Walks the result. A fragment is parsed into an `html` element, which is left out.
    pub(super) fn tokens(self, fragment: bool) -> Vec<Token> {
        let mut nodes = self.0.into_inner();
        let root = nodes[DOCUMENT].children.first().copied().filter(|_| fragment);
        let top = &nodes[root.unwrap_or(DOCUMENT)].children;
        let mut pending: Vec<Option<usize>> = top.iter().rev().copied().map(Some).collect();
        let mut tokens = Vec::new();
        while let Some(next) = pending.pop() {
            let Some(node) = next.map(|index| &mut nodes[index]) else {
                tokens.push(Token::Close);
                continue;
            };
            match std::mem::replace(&mut node.content, Content::Leaf(Token::Close)) {
                Content::Leaf(token) => tokens.push(token),
                Content::Element { attributes, .. } => {
                    tokens.push(open_token(&node.name, attributes));
                    pending.push(None);
                    pending.extend(node.children.iter().rev().copied().map(Some));
                }
            }
        }
        tokens
    }
}

fn open_token(name: &QualName, attributes: Vec<Attribute>) -> Token {
    let namespace = match name.ns {
        ns!(svg) => Namespace::Svg,
        ns!(mathml) => Namespace::MathMl,
        _ => Namespace::Html,
    };
    let qualified = |name: QualName| match name.prefix.filter(|prefix| !prefix.is_empty()) {
        Some(prefix) => format!("{prefix}:{}", name.local),
        None => name.local.to_string(),
    };
    let attributes = attributes.into_iter().map(|each| (qualified(each.name), each.value.into()));
    Token::Open { name: name.local.to_string(), namespace, attributes: attributes.collect() }
}

impl TreeSink for Sink {
    type Handle = usize;
    type Output = Self;
    type ElemName<'a> = Ref<'a, QualName>;

    fn finish(self) -> Self {
        self
    }

    // HTML defines a result for every input, and documents are always in standards mode.
    fn parse_error(&self, _message: Cow<'static, str>) {}
    fn set_quirks_mode(&self, mode: QuirksMode) {
        if mode == QuirksMode::Quirks {
            self.insert(DOCUMENT, None, NodeOrText::AppendNode(self.add_leaf(Token::Quirks)));
        }
    }

    fn get_document(&self) -> usize {
        DOCUMENT
    }

    fn elem_name<'a>(&'a self, target: &'a usize) -> Ref<'a, QualName> {
        Ref::map(self.0.borrow(), |nodes| &nodes[*target].name)
    }

    fn create_element(
        &self,
        name: QualName,
        attributes: Vec<Attribute>,
        flags: ElementFlags,
    ) -> usize {
        let holds_html = flags.mathml_annotation_xml_integration_point;
        self.add(name, Content::Element { attributes, holds_html })
    }

    fn create_comment(&self, text: StrTendril) -> usize {
        self.add_leaf(Token::Comment(text.into()))
    }

    fn create_pi(&self, target: StrTendril, data: StrTendril) -> usize {
        self.add_leaf(Token::Comment(format!("?{target} {data}")))
    }

    fn append(&self, parent: &usize, child: NodeOrText<usize>) {
        self.insert(*parent, None, child);
    }

    fn append_based_on_parent_node(
        &self,
        element: &usize,
        previous: &usize,
        child: NodeOrText<usize>,
    ) {
        let parent = self.0.borrow()[*element].parent;
        match parent {
            Some(parent) => self.insert(parent, Some(*element), child),
            None => self.insert(*previous, None, child),
        }
    }

    fn append_before_sibling(&self, sibling: &usize, child: NodeOrText<usize>) {
        self.append_based_on_parent_node(sibling, &DOCUMENT, child);
    }

    fn append_doctype_to_document(&self, name: StrTendril, public: StrTendril, system: StrTendril) {
        let doctype = self.add_leaf(Token::Doctype([name, public, system].map(Into::into).into()));
        self.insert(DOCUMENT, None, NodeOrText::AppendNode(doctype));
    }

    fn get_template_contents(&self, target: &usize) -> usize {
        *target
    }

    fn same_node(&self, x: &usize, y: &usize) -> bool {
        x == y
    }

    fn add_attrs_if_missing(&self, target: &usize, added: Vec<Attribute>) {
        if let Content::Element { attributes, .. } = &mut self.0.borrow_mut()[*target].content {
            for attribute in added {
                if attributes.iter().all(|each| each.name != attribute.name) {
                    attributes.push(attribute);
                }
            }
        }
    }

    fn remove_from_parent(&self, target: &usize) {
        let mut nodes = self.0.borrow_mut();
        if let Some(parent) = nodes[*target].parent.take() {
            nodes[parent].children.retain(|each| each != target);
        }
    }

    fn reparent_children(&self, node: &usize, new_parent: &usize) {
        let mut nodes = self.0.borrow_mut();
        for child in std::mem::take(&mut nodes[*node].children) {
            nodes[child].parent = Some(*new_parent);
            nodes[*new_parent].children.push(child);
        }
    }

    fn is_mathml_annotation_xml_integration_point(&self, handle: &usize) -> bool {
        matches!(self.0.borrow()[*handle].content, Content::Element { holds_html: true, .. })
    }

    fn allow_declarative_shadow_roots(&self, _parent: &usize) -> bool {
        false
    }
}
