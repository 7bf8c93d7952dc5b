//! The accessibility tree, with what a screen reader needs beyond its printed form.

use rustc_hash::FxHashMap;
use rvst_core::{ElementState, NodeId, Rect};
use rvst_engine::Engine;

use super::{Aria, CONTROLS};
use crate::capture::{ElementInfo, Facts};
use crate::snapshot::{AccessibilityNode, SceneNode, SceneSnapshot};
use crate::view::{View, collapse};

const ATTRIBUTES: [&str; 10] = [
    "contenteditable",
    "type",
    "placeholder",
    "min",
    "max",
    "step",
    "aria-valuemin",
    "aria-valuemax",
    "aria-valuenow",
    "aria-multiline",
];

/// One entry of the tree, and its element.
pub struct ReaderNode {
    /// What `rvst a11y` prints of it.
    pub entry: AccessibilityNode,
    /// The engine's node.
    pub source: NodeId,
    /// Empty for text.
    pub tag: String,
    /// Where it is in the viewport.
    pub bounds: Option<Rect>,
    /// From `aria-describedby`, `aria-description` or a `title` that is not its name.
    pub description: Option<String>,
    /// The id of the entry that `aria-activedescendant` names.
    pub active_descendant: Option<u32>,
    attributes: Vec<(&'static str, String)>,
}

impl ReaderNode {
    /// One of the attributes that tell a field's kind or range.
    pub fn attribute(&self, name: &str) -> Option<&str> {
        self.attributes.iter().find(|(each, _)| *each == name).map(|(_, value)| value.as_str())
    }

    /// Whether its role is one that a user operates.
    pub fn is_control(&self) -> bool {
        CONTROLS.contains(&self.entry.role.as_str()) || self.entry.role == "treeitem"
    }
}

/// The entries in document order. It spares the work of a snapshot that no reader needs.
pub fn reader_tree(engine: &mut Engine, facts: Vec<ElementInfo>) -> Vec<ReaderNode> {
    let facts: Facts = facts.into_iter().map(|fact| (fact.id, fact)).collect();
    let view = View::new(engine);
    let aria = Aria::new(&view, &facts);
    let roots = view.document().body().map(|body| view.children(body)).unwrap_or_default();
    let all: Vec<_> = roots.iter().flat_map(|&root| view.subtree(root)).collect();
    let scene = SceneSnapshot {
        nodes: all.iter().map(|&source| aria.outline(source)).collect(),
        root_children: roots.iter().map(|&root| view.id(root)).collect(),
        ..SceneSnapshot::default()
    };
    let sources: FxHashMap<u32, NodeId> = all.iter().map(|&each| (view.id(each), each)).collect();
    super::tree(&scene).into_iter().map(|entry| aria.enrich(sources[&entry.id], entry)).collect()
}

impl Aria<'_> {
    fn outline(&self, source: NodeId) -> SceneNode {
        let view = self.view;
        let text = view.document().text(source);
        let mut node = SceneNode {
            id: view.id(source),
            tag: view.element(source).map(|element| element.name.to_string()),
            text: text.map(|text| collapse(text)),
            children: view.children(source).into_iter().map(|child| view.id(child)).collect(),
            focused: view.document().state(source).contains(ElementState::FOCUS),
            aria_hidden: self.is_hidden(source),
            ..SceneNode::default()
        };
        if text.is_none() && !node.aria_hidden {
            self.describe(source, &mut node);
        }
        node
    }

    fn enrich(&self, source: NodeId, entry: AccessibilityNode) -> ReaderNode {
        let view = self.view;
        let attribute = |name| view.attribute(source, name);
        let named_by = |name| {
            let ids = attribute(name).unwrap_or_default().split_ascii_whitespace();
            ids.filter_map(|id| self.references().0.get(&(view.document().tree_root(source), id)))
        };
        let texts = named_by("aria-describedby")
            .flat_map(|&each| view.subtree(each))
            .filter_map(|each| Some(collapse(view.document().text(each)?)));
        let described = texts.collect::<Vec<_>>().join(" ");
        let description =
            [Some(described.as_str()), attribute("aria-description"), attribute("title")]
                .into_iter()
                .flatten()
                .find(|text| !text.is_empty() && Some(*text) != entry.name.as_deref());
        ReaderNode {
            source,
            tag: view.tag(source).to_owned(),
            bounds: view.rect(source),
            description: description.map(str::to_owned),
            active_descendant: named_by("aria-activedescendant").next().map(|&each| view.id(each)),
            attributes: ATTRIBUTES
                .into_iter()
                .filter_map(|name| Some((name, attribute(name)?.to_owned())))
                .collect(),
            entry,
        }
    }
}
