//! A scene as plain data.

use std::collections::BTreeMap;
use std::fmt;

use serde::{Deserialize, Serialize};
use serde_json::Value;

use crate::analyze::Finding;

/// A rectangle of the viewport, in CSS pixels.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[allow(missing_docs, reason = "the fields name themselves")]
pub struct Layout {
    pub x: f64,
    pub y: f64,
    pub w: f64,
    pub h: f64,
}

impl From<rvst_core::Rect> for Layout {
    fn from(rect: rvst_core::Rect) -> Self {
        Self { x: tidy(rect.x), y: tidy(rect.y), w: tidy(rect.width), h: tidy(rect.height) }
    }
}

/// Two decimals, which is finer than layout is.
pub(crate) fn tidy(value: f32) -> f64 {
    if value.is_finite() { (f64::from(value) * 100.0).round() / 100.0 + 0.0 } else { 0.0 }
}

impl Layout {
    /// Whether the point is inside.
    pub fn contains(&self, x: f64, y: f64) -> bool {
        (self.x..self.x + self.w).contains(&x) && (self.y..self.y + self.h).contains(&y)
    }

    /// The area that it shares with another.
    pub fn overlap(&self, other: &Self) -> f64 {
        let across = (self.x + self.w).min(other.x + other.w) - self.x.max(other.x);
        let down = (self.y + self.h).min(other.y + other.h) - self.y.max(other.y);
        across.max(0.0) * down.max(0.0)
    }

    /// Its area.
    pub fn area(&self) -> f64 {
        self.w * self.h
    }
}

impl fmt::Display for Layout {
    fn fmt(&self, to: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(to, "{}×{} at {},{}", self.w, self.h, self.x, self.y)
    }
}

/// One element or run of text.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct SceneNode {
    /// Unique within a run of the app.
    pub id: u32,
    /// `element` or `text`.
    pub node_type: String,
    /// An element's name.
    pub tag: Option<String>,
    /// The text, or that of an element's own text children, with white space collapsed.
    pub text: Option<String>,
    /// None for a child of the body.
    pub parent: Option<u32>,
    /// In the order shown, with shadow trees and slots resolved.
    pub children: Vec<u32>,
    /// The attributes.
    pub attributes: BTreeMap<String, String>,
    /// The computed values that are not the initial ones.
    pub styles: BTreeMap<String, String>,
    /// Its border box, if it has one.
    pub layout: Option<Layout>,
    /// How far its content is scrolled to the right.
    pub scroll_x: f64,
    /// How far its content is scrolled down.
    pub scroll_y: f64,
    /// Whether it has the focus.
    pub focused: bool,
    /// Whether it has event handlers, Svelte's delegated ones included.
    pub has_handlers: bool,
    /// The types of event that it handles.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub handlers: Vec<String>,
    /// Its ARIA role.
    pub role: Option<String>,
    /// Its accessible name.
    pub name: Option<String>,
    /// A control's value.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub value: Option<String>,
    /// ARIA states such as `checked`, `disabled` and `level`.
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    pub states: BTreeMap<String, Value>,
    /// Whether it can take the focus.
    pub focusable: bool,
    /// Whether it is kept from screen readers.
    pub aria_hidden: bool,
    /// A path that is unique, and the same after the node has been made again.
    pub semantic_id: String,
    /// The `.svelte` file and line that it comes from, in a development build.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub source: Option<String>,
    /// Why it cannot be seen; empty if it can.
    pub hidden_by: Vec<String>,
    /// Why a click cannot reach it, if it can be seen.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub unclickable_by: Option<String>,
    /// The part of it that is in the viewport and not clipped.
    pub shown: Option<Layout>,
    /// Its place from the bottom up among what is in the viewport.
    pub paint_order: Option<u32>,
}

impl SceneNode {
    /// Whether it is text.
    pub fn is_text(&self) -> bool {
        self.tag.is_none()
    }

    /// An attribute's value.
    pub fn attribute(&self, name: &str) -> Option<&str> {
        self.attributes.get(name).map(String::as_str)
    }

    /// Its classes, without those that Svelte adds for scoping.
    pub fn classes(&self) -> impl Iterator<Item = &str> {
        self.attribute("class")
            .unwrap_or_default()
            .split_ascii_whitespace()
            .filter(|class| !class.starts_with("svelte-"))
    }

    /// A short description, as in `button#save "Save"`.
    pub fn label(&self) -> String {
        let mut label = self.tag.clone().unwrap_or_else(|| "text".to_owned());
        match (self.attribute("id"), self.classes().next()) {
            (Some(id), _) => label += &format!("#{id}"),
            (_, Some(class)) => label += &format!(".{class}"),
            _ => {}
        }
        match self.name.as_ref().or(self.text.as_ref()) {
            Some(text) => format!("{label} \"{}\"", crate::ascii::shorten(text, 40)),
            None => label,
        }
    }
}

/// One node of the accessibility tree.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[allow(missing_docs, reason = "the fields are those of the scene's node")]
#[non_exhaustive]
pub struct AccessibilityNode {
    pub id: u32,
    pub role: String,
    pub name: Option<String>,
    pub value: Option<String>,
    pub focused: bool,
    pub focusable: bool,
    pub children: Vec<u32>,
    #[serde(flatten)]
    pub states: BTreeMap<String, Value>,
}

/// Everything in the body, in document order.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[allow(missing_docs, reason = "the fields name themselves")]
#[non_exhaustive]
pub struct SceneSnapshot {
    pub nodes: Vec<SceneNode>,
    pub root_children: Vec<u32>,
    pub focused_id: Option<u32>,
    pub node_count: usize,
    pub viewport_w: f64,
    pub viewport_h: f64,
    pub diagnostics: Vec<Finding>,
}

/// Finds a scene's nodes by id in constant time.
pub(crate) struct Index<'a>(rustc_hash::FxHashMap<u32, &'a SceneNode>);

impl<'a> Index<'a> {
    pub fn new(scene: &'a SceneSnapshot) -> Self {
        Self(scene.nodes.iter().map(|node| (node.id, node)).collect())
    }

    pub fn all(&self, ids: &[u32]) -> Vec<&'a SceneNode> {
        ids.iter().filter_map(|id| self.0.get(id).copied()).collect()
    }

    pub fn ancestors(&self, node: &SceneNode) -> impl Iterator<Item = &'a SceneNode> + '_ {
        let parent = |node: &SceneNode| self.0.get(&node.parent?).copied();
        std::iter::successors(parent(node), move |node| parent(node))
    }

    /// The node and all in it, in document order.
    pub fn subtree(&self, root: &'a SceneNode) -> impl Iterator<Item = &'a SceneNode> + '_ {
        let mut waiting = vec![root];
        std::iter::from_fn(move || {
            waiting.pop().inspect(|node| waiting.extend(self.all(&node.children).into_iter().rev()))
        })
    }
}

impl SceneSnapshot {
    /// The node with this id.
    pub fn node(&self, id: u32) -> Option<&SceneNode> {
        self.nodes.iter().find(|node| node.id == id)
    }

    /// Why a node cannot be seen, such as `ClippedByAncestor(134)`; empty if it can.
    pub fn why_not_visible(&self, id: u32) -> Vec<String> {
        self.node(id).map_or_else(|| vec!["NotFound".to_owned()], |node| node.hidden_by.clone())
    }

    /// Fails with the reasons if the node cannot be seen.
    pub fn assert_visible(&self, id: u32) -> Result<(), String> {
        let reasons = self.why_not_visible(id);
        if reasons.is_empty() {
            Ok(())
        } else {
            Err(format!("node {id} is not visible: {}", reasons.join(", ")))
        }
    }

    /// Fails with the reason if a click cannot reach the node.
    pub fn assert_clickable(&self, id: u32) -> Result<(), String> {
        self.assert_visible(id)?;
        let reason = self.node(id).and_then(|node| node.unclickable_by.as_ref());
        reason.map_or(Ok(()), |reason| Err(format!("node {id} is not clickable: {reason}")))
    }

    /// The elements whose shown boxes hold the point, topmost first.
    pub fn hit_test_stack(&self, x: f64, y: f64) -> Vec<u32> {
        let holds = |node: &&SceneNode| {
            !node.is_text() && node.shown.is_some_and(|shown| shown.contains(x, y))
        };
        let mut stack: Vec<_> = self
            .nodes
            .iter()
            .filter(holds)
            .filter_map(|node| Some((node.paint_order?, node.id)))
            .collect();
        stack.sort_unstable();
        stack.into_iter().rev().map(|(_, id)| id).collect()
    }

    /// What a screen reader is told, parents before their children.
    pub fn accessibility_tree(&self) -> Vec<AccessibilityNode> {
        crate::aria::tree(self)
    }
}
