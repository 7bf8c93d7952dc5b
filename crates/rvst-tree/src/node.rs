//! What the arena holds for one node.

use std::rc::Rc;

use rvst_core::{ElementState, NodeId};
use smallvec::SmallVec;

use crate::{Atom, atom};

/// The vocabularies that the engine tells apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[allow(missing_docs, reason = "the variants name themselves")]
pub enum Namespace {
    Html,
    Svg,
    MathMl,
    Other,
}

impl Namespace {
    /// Reads the number that stands for a namespace on the wire.
    pub fn from_code(code: u32) -> Self {
        match code {
            0 => Self::Html,
            1 => Self::Svg,
            2 => Self::MathMl,
            _ => Self::Other,
        }
    }

    /// The number that stands for it on the wire.
    pub fn code(self) -> u32 {
        self as u32
    }
}

/// An attribute, by its qualified name.
#[derive(Clone, Debug, PartialEq)]
#[allow(missing_docs, reason = "the fields name themselves")]
pub struct Attribute {
    pub name: Atom,
    pub value: Rc<str>,
}

/// An element's name and attributes. Copies of a template share it until one of them changes.
#[derive(Clone, Debug, PartialEq)]
pub struct Element {
    /// The local name: lower case in HTML, as written in SVG.
    pub name: Atom,
    /// The namespace.
    pub namespace: Namespace,
    /// The `id` attribute.
    pub id: Option<Atom>,
    /// The words of the `class` attribute.
    pub classes: SmallVec<[Atom; 2]>,
    /// Every attribute, `id`, `class` and `style` included.
    pub attributes: Vec<Attribute>,
}

impl Element {
    pub(crate) fn new(name: Atom, namespace: Namespace) -> Self {
        Self { name, namespace, id: None, classes: SmallVec::new(), attributes: Vec::new() }
    }

    /// The value of an attribute.
    #[inline]
    pub fn attribute(&self, name: &Atom) -> Option<&str> {
        self.attributes.iter().find(|each| each.name == *name).map(|each| &*each.value)
    }

    /// The value of an attribute whose name is not at hand as an atom.
    pub fn attribute_named(&self, name: &str) -> Option<&str> {
        self.attributes.iter().find(|each| &*each.name == name).map(|each| &*each.value)
    }

    /// Whether it is the HTML element of this name.
    #[inline]
    pub fn is_html(&self, name: &Atom) -> bool {
        self.name == *name && self.namespace == Namespace::Html
    }

    /// Whether it is the SVG element of this name.
    #[inline]
    pub fn is_svg(&self, name: &Atom) -> bool {
        self.name == *name && self.namespace == Namespace::Svg
    }

    /// Sets or removes an attribute, and returns the value that it had.
    pub(crate) fn replace_attribute(
        &mut self,
        name: &Atom,
        value: Option<&str>,
    ) -> Option<Rc<str>> {
        if *name == atom!("id") {
            self.id = value.filter(|id| !id.is_empty()).map(Atom::from);
        } else if *name == atom!("class") {
            self.classes = value.unwrap_or("").split_ascii_whitespace().map(Atom::from).collect();
        }
        let at = self.attributes.iter().position(|each| each.name == *name);
        match (at, value) {
            (Some(at), Some(value)) => {
                Some(std::mem::replace(&mut self.attributes[at].value, value.into()))
            }
            (Some(at), None) => Some(self.attributes.remove(at).value),
            (None, Some(value)) => {
                self.attributes.reserve_exact(1);
                self.attributes.push(Attribute { name: name.clone(), value: value.into() });
                None
            }
            (None, None) => None,
        }
    }
}

/// The kinds of node that can affect the picture.
#[derive(Clone, Debug)]
pub enum NodeKind {
    /// The root.
    Document,
    /// An element.
    Element(Rc<Element>),
    /// Text, which may be empty.
    Text(Rc<str>),
    /// A shadow root, which has a host and no parent.
    ShadowRoot {
        /// The element that it is attached to.
        host: NodeId,
        /// Whether it is the inside of a built-in control.
        user_agent: bool,
    },
}

impl NodeKind {
    /// An element's `id` attribute, unless that is empty.
    #[inline]
    pub(crate) fn id(&self) -> Option<&Atom> {
        match self {
            Self::Element(element) => element.id.as_ref(),
            _ => None,
        }
    }
}

/// A node and its links in the DOM tree.
#[derive(Clone, Debug)]
#[allow(missing_docs, reason = "the links name themselves")]
pub struct Node {
    pub kind: NodeKind,
    pub parent: Option<NodeId>,
    pub first_child: Option<NodeId>,
    pub last_child: Option<NodeId>,
    pub previous_sibling: Option<NodeId>,
    pub next_sibling: Option<NodeId>,
    pub shadow_root: Option<NodeId>,
    pub state: ElementState,
    /// Counts up as nodes are made. Unlike an id it is never reused, so snapshots show it.
    pub serial: u32,
}
