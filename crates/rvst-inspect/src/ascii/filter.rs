//! The `--filter` language.

use std::str::FromStr;

use rustc_hash::FxHashSet;

use crate::snapshot::{Index, SceneNode, SceneSnapshot};

/// Conditions on a node, such as `role:button+text:save`. The default keeps everything.
#[derive(Clone, Debug, Default)]
pub struct Filter(Vec<(String, String)>);

/// A `has:` that names nothing known.
#[derive(Debug, thiserror::Error)]
#[error("has:{0} is not a filter; has: takes handler, children, text or focus")]
pub struct FilterError(String);

impl FromStr for Filter {
    type Err = FilterError;

    fn from_str(text: &str) -> Result<Self, FilterError> {
        let condition = |part: &str| match part.trim().split_once(':') {
            Some(("has", what)) if !["handler", "children", "text", "focus"].contains(&what) => {
                Err(FilterError(what.to_owned()))
            }
            Some((key @ ("role" | "text" | "class" | "type" | "id" | "has"), value)) => {
                Ok((key.to_owned(), value.to_lowercase()))
            }
            _ => Ok((String::new(), part.trim().to_lowercase())),
        };
        text.split('+')
            .filter(|part| !part.trim().is_empty())
            .map(condition)
            .collect::<Result<_, _>>()
            .map(Self)
    }
}

impl Filter {
    /// Whether the node meets every condition.
    pub fn matches(&self, node: &SceneNode) -> bool {
        self.0.iter().all(|(key, value)| meets(node, key, value))
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// The ids of the matches and their ancestors.
    pub(crate) fn kept(&self, scene: &SceneSnapshot, index: &Index<'_>) -> FxHashSet<u32> {
        let mut kept = FxHashSet::default();
        for node in scene.nodes.iter().filter(|node| self.matches(node)) {
            kept.insert(node.id);
            index.ancestors(node).find(|outer| !kept.insert(outer.id));
        }
        kept
    }
}

fn meets(node: &SceneNode, key: &str, value: &str) -> bool {
    let is = |text: Option<&str>| text.is_some_and(|text| text.to_lowercase() == value);
    let holds = |text: &Option<String>| {
        text.as_ref().is_some_and(|text| text.to_lowercase().contains(value))
    };
    match (key, value) {
        ("role", "img") => node.role.as_deref() == Some("image"),
        ("role", _) => is(node.role.as_deref()),
        ("text", _) => holds(&node.text) || holds(&node.name) || holds(&node.value),
        ("class", _) => node.classes().any(|class| is(Some(class))),
        ("type", _) => is(node.tag.as_deref()) || node.node_type == value,
        ("id", _) => {
            is(node.attribute("id")) || is(Some(&node.semantic_id)) || node.id.to_string() == value
        }
        ("has", "handler") => node.has_handlers,
        ("has", "children") => !node.children.is_empty(),
        ("has", "text") => node.text.is_some(),
        ("has", _) => node.focused,
        _ => {
            ["text", "role", "class", "type"].into_iter().any(|key| meets(node, key, value))
                || is(node.attribute("id"))
        }
    }
}
