//! What a screen reader is told of each element.

mod name;
pub(crate) mod reader;
mod role;

use std::cell::OnceCell;

use rustc_hash::FxHashMap;
use rvst_core::{ElementState, NodeId};
use rvst_style::values::{Display, Visibility};
use serde_json::Value;

use crate::capture::Facts;
use crate::snapshot::{AccessibilityNode, Index, SceneNode, SceneSnapshot};
use crate::view::View;

/// The roles that a user operates.
pub(crate) const CONTROLS: [&str; 16] = [
    "button",
    "link",
    "checkbox",
    "radio",
    "switch",
    "textbox",
    "searchbox",
    "combobox",
    "listbox",
    "slider",
    "spinbutton",
    "tab",
    "menuitem",
    "menuitemcheckbox",
    "menuitemradio",
    "option",
];
/// The roles whose content is only their look.
const LEAVES: [&str; 12] = [
    "button",
    "checkbox",
    "radio",
    "switch",
    "image",
    "slider",
    "separator",
    "progressbar",
    "meter",
    "textbox",
    "tab",
    "option",
];
const ARIA_STATES: [&str; 15] = [
    "checked",
    "pressed",
    "expanded",
    "selected",
    "disabled",
    "required",
    "readonly",
    "invalid",
    "current",
    "haspopup",
    "busy",
    "modal",
    "live",
    "level",
    "orientation",
];

/// Elements by the tree that they are in and a name.
type Lookup<'a, T> = FxHashMap<(NodeId, &'a str), T>;

pub(crate) struct Aria<'a> {
    view: &'a View<'a>,
    facts: &'a Facts,
    /// Each id's element, and the labels that are `for` each id.
    references: OnceCell<(Lookup<'a, NodeId>, Lookup<'a, Vec<NodeId>>)>,
}

impl<'a> Aria<'a> {
    pub fn new(view: &'a View<'a>, facts: &'a Facts) -> Self {
        Self { view, facts, references: OnceCell::new() }
    }

    fn references(&self) -> &(Lookup<'a, NodeId>, Lookup<'a, Vec<NodeId>>) {
        self.references.get_or_init(|| {
            let (view, mut ids, mut labels) =
                (self.view, Lookup::default(), Lookup::<Vec<_>>::default());
            for node in
                view.document().root_element().into_iter().flat_map(|root| view.subtree(root))
            {
                if let Some(id) = view.attribute(node, "id") {
                    ids.entry((view.document().tree_root(node), id)).or_insert(node);
                }
                if let Some(id) = view.attribute(node, "for").filter(|_| view.tag(node) == "label")
                {
                    labels.entry((view.document().tree_root(node), id)).or_default().push(node);
                }
            }
            (ids, labels)
        })
    }

    pub fn is_hidden(&self, node: NodeId) -> bool {
        let view = self.view;
        // A closed drop-down does not draw its options, but a reader still lists them.
        let shown =
            view.lineage(node).take(5).find(|&each| view.tag(each) == "select").unwrap_or(node);
        let rendered = view.style(shown).is_some_and(|style| {
            style.boxes.display != Display::None
                && style.ui.visibility == Visibility::Visible
                && !style.is_inert()
        });
        !rendered
            || view.lineage(node).any(|each| view.attribute(each, "aria-hidden") == Some("true"))
    }

    fn is_focusable(&self, node: NodeId) -> bool {
        let has = |name| self.view.attribute(node, name).is_some();
        let by_nature = match self.view.tag(node) {
            "a" | "area" => has("href"),
            "button" | "input" | "select" | "textarea" | "summary" => true,
            _ => self.view.attribute(node, "contenteditable").is_some_and(|value| value != "false"),
        };
        (by_nature || has("tabindex"))
            && !self.view.document().state(node).contains(ElementState::DISABLED)
    }

    fn value(&self, node: NodeId, role: &str) -> Option<String> {
        let view = self.view;
        if view.tag(node) == "select" {
            let chosen = view
                .subtree(node)
                .find(|&each| view.document().state(each).contains(ElementState::CHECKED));
            return chosen.and_then(|option| self.name(option, "option"));
        }
        let stated = view
            .attribute(node, "aria-valuetext")
            .or_else(|| view.attribute(node, "aria-valuenow"));
        let has_value = !matches!(role, "button" | "checkbox" | "radio" | "switch");
        stated
            .map(str::to_owned)
            .or_else(|| self.facts.get(&node.get()).filter(|_| has_value)?.value.clone())
    }

    /// Fills in the role, name, value and states.
    pub fn describe(&self, source: NodeId, node: &mut SceneNode) {
        let view = self.view;
        let role = self.role(source);
        node.name = self.name(source, role.unwrap_or("generic"));
        node.value = self.value(source, role.unwrap_or_default());
        node.focusable = self.is_focusable(source) && !node.aria_hidden;
        node.role = role.map(str::to_owned);
        let mut set = |name: &str, value: Value| drop(node.states.insert(name.to_owned(), value));
        let (tag, state) = (view.tag(source), view.document().state(source));
        if let (b"h", [digit @ b'1'..=b'6']) = tag.as_bytes().split_at(1.min(tag.len())) {
            set("level", (digit - b'0').into());
        }
        for name in ARIA_STATES {
            if let Some(text) =
                view.attribute(source, &format!("aria-{name}")).filter(|text| !text.is_empty())
            {
                set(name, serde_json::from_str(text).unwrap_or_else(|_| text.into()));
            }
        }
        let is_on = state.contains(ElementState::CHECKED);
        match (tag, view.attribute(source, "type")) {
            ("input", Some("checkbox")) if state.contains(ElementState::INDETERMINATE) => {
                set("checked", "mixed".into())
            }
            ("input", Some("checkbox" | "radio")) => set("checked", is_on.into()),
            ("option", _) => set("selected", is_on.into()),
            ("summary", _) => set(
                "expanded",
                view.document()
                    .parent(source)
                    .and_then(|details| view.attribute(details, "open"))
                    .is_some()
                    .into(),
            ),
            _ => {}
        }
        let flags = [
            ("disabled", ElementState::DISABLED),
            ("invalid", ElementState::USER_INVALID),
            ("modal", ElementState::MODAL),
        ];
        let from_state =
            flags.into_iter().filter(|(_, flag)| state.contains(*flag)).map(|(name, _)| name);
        let from_attributes = ["required", "readonly"]
            .into_iter()
            .filter(|name| view.attribute(source, name).is_some());
        from_state.chain(from_attributes).for_each(|name| set(name, true.into()));
    }
}

/// The nodes that mean something to a reader. The others hand their children to their parent.
pub(crate) fn tree(scene: &SceneSnapshot) -> Vec<AccessibilityNode> {
    let index = Index::new(scene);
    let mut entries: Vec<AccessibilityNode> = Vec::new();
    let mut waiting: Vec<(&SceneNode, Option<usize>)> =
        index.all(&scene.root_children).into_iter().rev().map(|node| (node, None)).collect();
    while let Some((node, mut parent)) = waiting.pop() {
        let name = if node.is_text() { &node.text } else { &node.name };
        let role = match node.role.as_deref() {
            _ if node.aria_hidden => None,
            _ if node.is_text() => {
                parent.is_none_or(|parent| entries[parent].name != *name).then_some("text")
            }
            None | Some("none" | "generic") => {
                (node.focusable || name.is_some() || node.states.contains_key("live"))
                    .then_some("generic")
            }
            role => role,
        };
        if let Some(role) = role {
            parent.inspect(|&parent| entries[parent].children.push(node.id));
            parent = Some(entries.len());
            let SceneNode { id, focused, focusable, .. } = *node;
            let (name, value, states) = (name.clone(), node.value.clone(), node.states.clone());
            entries.push(AccessibilityNode {
                id,
                role: role.to_owned(),
                name,
                value,
                focused,
                focusable,
                children: Vec::new(),
                states,
            });
        }
        if !role.is_some_and(|role| LEAVES.contains(&role)) {
            waiting
                .extend(index.all(&node.children).into_iter().rev().map(|child| (child, parent)));
        }
    }
    entries
}
