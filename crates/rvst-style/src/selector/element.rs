//! An element of our tree, as the matcher sees it.

use std::fmt;
use std::iter::successors;

use rvst_core::{ElementState, NodeId};
use rvst_tree::{Atom, Document, Element, Namespace, Node, NodeKind, atom};
use selectors::OpaqueElement;
use selectors::attr::{AttrSelectorOperation, CaseSensitivity, NamespaceConstraint};
use selectors::bloom::{BLOOM_HASH_MASK, BloomFilter};
use selectors::matching::{ElementSelectorFlags, MatchingContext};

use super::pseudo::{CUSTOM_STATES, FORM_ASSOCIATED, Test};
use super::{NamespaceUrl, PseudoClass, PseudoElement, Quoted, SelectorTypes, Word, filter_hashes};

#[derive(Clone, Copy)]
pub(crate) struct ElementRef<'a> {
    pub document: &'a Document,
    pub id: NodeId,
    pub node: &'a Node,
    pub element: &'a Element,
    /// In the copy that a `use` shows: its root, around which selectors see nothing.
    pub copy_root: Option<NodeId>,
}

impl fmt::Debug for ElementRef<'_> {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "<{}>", &*self.element.name)
    }
}

impl<'a> ElementRef<'a> {
    #[inline]
    pub fn new(document: &'a Document, id: NodeId) -> Option<Self> {
        let node = document.node(id)?;
        let NodeKind::Element(element) = &node.kind else { return None };
        Some(Self { document, id, node, element, copy_root: None })
    }

    /// A parent or a sibling, unless that lies outside the copy.
    #[inline]
    fn relative(&self, other: Option<Self>) -> Option<Self> {
        other
            .filter(|_| self.copy_root != Some(self.id))
            .map(|it| Self { copy_root: self.copy_root, ..it })
    }

    /// The first element from `start` on, going by `step`.
    #[inline]
    pub fn seek(
        document: &'a Document,
        start: Option<NodeId>,
        step: impl Fn(&Node) -> Option<NodeId>,
    ) -> Option<Self> {
        successors(start, |&id| step(document.node(id)?)).find_map(|id| Self::new(document, id))
    }

    /// Whether it is a built-in control with a shadow tree.
    pub fn is_control(&self) -> bool {
        let root = self.node.shadow_root.and_then(|root| self.document.node(root));
        root.is_some_and(|root| matches!(root.kind, NodeKind::ShadowRoot { user_agent: true, .. }))
    }

    fn is_any(&self, names: &[&str]) -> bool {
        self.element.namespace == Namespace::Html && names.contains(&&*self.element.name)
    }

    fn nearest_attribute(&self, name: &Atom) -> Option<&'a str> {
        let mut ancestors = successors(Some(self.id), |&id| self.document.parent_or_host(id));
        ancestors.find_map(|id| self.document.element(id)?.attribute(name))
    }

    /// <https://html.spec.whatwg.org/multipage/dom.html#the-directionality>
    fn is_right_to_left(&self) -> bool {
        let mut ancestors = successors(Some(self.id), |&id| self.document.parent_or_host(id));
        let direction = ancestors.find_map(|id| {
            let element = self.document.element(id)?;
            let is = |way: &str| {
                element.attribute(&atom!("dir")).is_some_and(|dir| dir.eq_ignore_ascii_case(way))
            };
            if is("ltr") || is("rtl") {
                return Some(is("rtl"));
            }
            (is("auto") || element.is_html(&atom!("bdi")))
                .then(|| self.document.state(id).contains(ElementState::RIGHT_TO_LEFT))
        });
        direction.unwrap_or(false)
    }

    /// <https://html.spec.whatwg.org/multipage/semantics-other.html#selector-read-write>
    fn is_writable(&self) -> bool {
        let reach = if self.is_any(&["input", "textarea"]) { 1 } else { usize::MAX };
        let ancestors = successors(Some(*self), |it| Self::new(it.document, it.node.parent?));
        let verdict = ancestors.take(reach).find_map(|it| {
            let is_on = it.node.state.contains(ElementState::READ_WRITE);
            let mode = it.element.attribute_named("contenteditable").unwrap_or("");
            let is_html = it.element.namespace == Namespace::Html;
            (is_on || (is_html && mode.eq_ignore_ascii_case("false"))).then_some(is_on)
        });
        verdict.unwrap_or(false)
    }

    fn passes(&self, test: Test) -> bool {
        const FIELDS: &[&str] = &["input", "select", "textarea"];
        let (state, has) = (self.node.state, |name| self.element.attribute(&name).is_some());
        match test {
            Test::Has(wanted) => state.contains(wanted),
            Test::Lacks(unwanted) => !state.contains(unwanted),
            Test::Enabled => {
                !state.contains(ElementState::DISABLED)
                    && (self.is_any(FIELDS)
                        || self.is_any(&["button", "option", "optgroup", "fieldset"])
                        || self.element.attribute_named(FORM_ASSOCIATED).is_some())
            }
            // The bridge keeps no state for buttons, of which a page may have thousands.
            Test::Valid if self.is_any(&["button"]) => {
                let kind = self.element.attribute(&atom!("type")).unwrap_or("");
                !state.intersects(ElementState::INVALID | ElementState::DISABLED)
                    && !["button", "reset"].iter().any(|other| kind.eq_ignore_ascii_case(other))
            }
            Test::Valid => state.contains(ElementState::VALID),
            Test::Writable(wanted) => self.is_writable() == wanted,
            Test::Link => {
                matches!(&*self.element.name, "a" | "area")
                    && (has(atom!("href")) || has(atom!("xlink:href")))
            }
            Test::Open => {
                state.contains(ElementState::OPEN)
                    || (self.is_any(&["details", "dialog"]) && has(atom!("open")))
            }
            Test::Required(wanted) => self.is_any(FIELDS) && has(atom!("required")) == wanted,
            Test::Never | Test::Scrollbar(_) => false,
        }
    }
}

impl selectors::Element for ElementRef<'_> {
    type Impl = SelectorTypes;

    fn opaque(&self) -> OpaqueElement {
        OpaqueElement::new(self.node)
    }

    /// The default sheet's combinators reach from inside a control to the control.
    fn parent_element(&self) -> Option<Self> {
        let parent = self.node.parent?;
        match self.document.node(parent)?.kind {
            NodeKind::ShadowRoot { host, user_agent: true } => Self::new(self.document, host),
            _ => self.relative(Self::new(self.document, parent)),
        }
    }

    fn parent_node_is_shadow_root(&self) -> bool {
        let parent = self.node.parent.and_then(|parent| self.document.node(parent));
        parent.is_some_and(|parent| matches!(parent.kind, NodeKind::ShadowRoot { .. }))
    }

    fn containing_shadow_host(&self) -> Option<Self> {
        Self::new(self.document, self.document.parent_or_host(self.document.tree_root(self.id))?)
    }

    fn pseudo_element_originating_element(&self) -> Option<Self> {
        self.containing_shadow_host()
    }

    fn is_pseudo_element(&self) -> bool {
        false
    }

    fn prev_sibling_element(&self) -> Option<Self> {
        self.relative(Self::seek(self.document, self.node.previous_sibling, |node| {
            node.previous_sibling
        }))
    }

    fn next_sibling_element(&self) -> Option<Self> {
        self.relative(Self::seek(self.document, self.node.next_sibling, |node| node.next_sibling))
    }

    fn first_element_child(&self) -> Option<Self> {
        Self::seek(self.document, self.node.first_child, |node| node.next_sibling)
    }

    fn is_html_element_in_html_document(&self) -> bool {
        self.element.namespace == Namespace::Html
    }

    fn has_local_name(&self, name: &Word) -> bool {
        self.element.name == name.0
    }

    fn has_namespace(&self, namespace: &NamespaceUrl) -> bool {
        namespace.of_elements == Some(self.element.namespace)
    }

    fn is_same_type(&self, other: &Self) -> bool {
        self.element.name == other.element.name && self.element.namespace == other.element.namespace
    }

    fn attr_matches(
        &self,
        namespace: &NamespaceConstraint<&NamespaceUrl>,
        name: &Word,
        operation: &AttrSelectorOperation<&Quoted>,
    ) -> bool {
        let matches = |prefix: &str| {
            let value = match prefix {
                "" => self.element.attribute(&name.0),
                _ => self.element.attribute_named(&format!("{prefix}{}", &*name.0)),
            };
            value.is_some_and(|value| operation.eval_str(value))
        };
        match namespace {
            NamespaceConstraint::Any => ["", "xlink:", "xml:"].into_iter().any(matches),
            NamespaceConstraint::Specific(url) => url.attribute_prefix().is_some_and(matches),
        }
    }

    fn has_attr_in_no_namespace(&self, name: &Word) -> bool {
        self.element.attribute(&name.0).is_some()
    }

    fn match_non_ts_pseudo_class(
        &self,
        class: &PseudoClass,
        _: &mut MatchingContext<SelectorTypes>,
    ) -> bool {
        match class {
            PseudoClass::Plain(_, test) => self.passes(*test),
            PseudoClass::Lang(range) => {
                let tag = self.nearest_attribute(&atom!("lang")).unwrap_or("");
                tag.split_at_checked(range.len()).is_some_and(|(start, rest)| {
                    start.eq_ignore_ascii_case(range) && (rest.is_empty() || rest.starts_with('-'))
                })
            }
            PseudoClass::State(name) => {
                let states = self.element.attribute_named(CUSTOM_STATES).unwrap_or("");
                states.split('\n').any(|state| state == &**name)
            }
            PseudoClass::ActiveTransition(asked) => {
                let has = |types: &str| {
                    asked.iter().any(|name| types.split('\n').any(|it| it == &**name))
                };
                self.element
                    .attribute_named(super::pseudo::TRANSITION_TYPES)
                    .is_some_and(|types| asked.is_empty() || has(types))
            }
            PseudoClass::Dir(wants_rtl) => self.is_right_to_left() == *wants_rtl,
        }
    }

    fn match_pseudo_element(
        &self,
        pseudo: &PseudoElement,
        _: &mut MatchingContext<SelectorTypes>,
    ) -> bool {
        matches!(pseudo, PseudoElement::Control(name) if self.element.attribute_named("pseudo") == Some(name))
    }

    fn apply_selector_flags(&self, _: ElementSelectorFlags) {}

    /// The matcher asks only to keep visited links private, and none is ever visited.
    fn is_link(&self) -> bool {
        false
    }

    fn is_html_slot_element(&self) -> bool {
        self.element.is_html(&atom!("slot"))
    }

    fn assigned_slot(&self) -> Option<Self> {
        Self::new(self.document, self.document.assigned_slot(self.id)?)
    }

    fn has_id(&self, id: &Word, _: CaseSensitivity) -> bool {
        self.element.id.as_ref() == Some(&id.0)
    }

    fn has_class(&self, name: &Word, _: CaseSensitivity) -> bool {
        self.element.classes.contains(&name.0)
    }

    fn has_custom_state(&self, _: &Word) -> bool {
        false
    }

    fn imported_part(&self, outer_name: &Word) -> Option<Word> {
        self.element.attribute_named("exportparts")?.split(',').find_map(|mapping| {
            let (inner, outer) = mapping.split_once(':').unwrap_or((mapping, mapping));
            (outer.trim() == &*outer_name.0).then(|| inner.trim().into())
        })
    }

    fn is_part(&self, name: &Word) -> bool {
        self.element
            .attribute_named("part")
            .is_some_and(|parts| parts.split_ascii_whitespace().any(|each| each == &*name.0))
    }

    fn is_empty(&self) -> bool {
        self.document
            .children(self.id)
            .all(|child| self.document.text(child).is_some_and(|text| text.is_empty()))
    }

    fn is_root(&self) -> bool {
        self.node.parent == Some(NodeId::DOCUMENT)
    }

    fn add_element_unique_hashes(&self, filter: &mut BloomFilter) -> bool {
        filter_hashes(self.element).for_each(|hash| filter.insert_hash(hash & BLOOM_HASH_MASK));
        true
    }
}
