//! Takes a snapshot of a view.

use rustc_hash::{FxHashMap, FxHashSet};
use rvst_core::{ElementState, NodeId};
pub use rvst_protocol::services::inspect::ElementInfo;

use crate::aria::Aria;
use crate::snapshot::{SceneNode, SceneSnapshot, tidy};
use crate::view::{View, collapse};

pub(crate) type Facts = FxHashMap<u32, ElementInfo>;

/// How much work a snapshot is worth.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Detail {
    /// Structure, roles and boxes.
    Outline,
    /// Also computed styles.
    Styles,
    /// Also what takes hit tests.
    Full,
}

/// A snapshot, with the engine's node for each of its own.
pub(crate) struct Scene {
    pub snapshot: SceneSnapshot,
    pub sources: Vec<NodeId>,
}

impl Scene {
    pub fn pairs(&self) -> impl Iterator<Item = (NodeId, &SceneNode)> {
        self.sources.iter().copied().zip(&self.snapshot.nodes)
    }
}

pub(crate) struct SceneBuilder<'a> {
    pub view: &'a View<'a>,
    pub aria: Aria<'a>,
    facts: &'a Facts,
}

impl<'a> SceneBuilder<'a> {
    pub fn new(view: &'a View<'a>, facts: &'a Facts) -> Self {
        Self { view, aria: Aria::new(view, facts), facts }
    }

    pub fn scene(&self, detail: Detail) -> Scene {
        let view = self.view;
        let roots = view.document().body().map(|body| view.children(body)).unwrap_or_default();
        let order: FxHashMap<NodeId, u32> =
            view.engine.paint_order().into_iter().zip(0..).collect();
        let (mut nodes, mut sources, mut taken) = (Vec::new(), Vec::new(), FxHashSet::default());
        let mut waiting = self.named(&roots, None, "");
        while let Some((source, parent, path)) = waiting.pop() {
            let anchor =
                ["data-testid", "id"].into_iter().find_map(|name| view.attribute(source, name));
            let anchor =
                anchor.filter(|id| !id.is_empty() && !id.contains('/') && taken.insert(*id));
            let semantic_id = anchor.map_or(path, |id| format!("#{id}"));
            waiting.extend(self.named(&view.children(source), Some(view.id(source)), &semantic_id));
            nodes.push(SceneNode {
                parent,
                semantic_id,
                paint_order: order.get(&source).copied(),
                ..self.node(source, detail)
            });
            sources.push(source);
        }
        let snapshot = SceneSnapshot {
            root_children: roots.iter().map(|&root| view.id(root)).collect(),
            focused_id: nodes.iter().rfind(|node| node.focused).map(|node| node.id),
            node_count: nodes.len(),
            viewport_w: tidy(view.viewport().width),
            viewport_h: tidy(view.viewport().height),
            diagnostics: Vec::new(),
            nodes,
        };
        Scene { snapshot, sources }
    }

    /// Siblings in reverse, each with its path. One is counted only among those of its own tag.
    fn named(
        &self,
        siblings: &[NodeId],
        parent: Option<u32>,
        path: &str,
    ) -> Vec<(NodeId, Option<u32>, String)> {
        let mut counts = FxHashMap::<&str, u32>::default();
        let name = |&node: &NodeId| {
            let tag = Some(self.view.tag(node)).filter(|tag| !tag.is_empty()).unwrap_or("text()");
            let count = counts.entry(tag).and_modify(|count| *count += 1).or_insert(1);
            let step = if *count == 1 { tag.to_owned() } else { format!("{tag}[{count}]") };
            (node, parent, if path.is_empty() { step } else { format!("{path}/{step}") })
        };
        let mut named: Vec<_> = siblings.iter().map(name).collect();
        named.reverse();
        named
    }

    /// One node, without what depends on its place in a whole scene.
    pub fn node(&self, source: NodeId, detail: Detail) -> SceneNode {
        let view = self.view;
        let (element, rect) = (view.element(source), view.rect(source));
        let hidden_by = if detail == Detail::Full {
            view.why_not_visible(source)
        } else {
            view.hidden_by(source)
        };
        let own_text = || {
            view.all_children(source)
                .into_iter()
                .filter_map(|child| view.document().text(child))
                .map(|text| &**text)
                .collect::<String>()
        };
        let text = view
            .document()
            .text(source)
            .map_or_else(|| collapse(&own_text()), |text| collapse(text));
        let mut node = SceneNode {
            id: view.id(source),
            node_type: if element.is_some() { "element" } else { "text" }.to_owned(),
            text: Some(text).filter(|text| !text.is_empty()),
            layout: rect.map(Into::into),
            shown: rect.and_then(|rect| view.clipped(source, rect)).map(Into::into),
            aria_hidden: self.aria.is_hidden(source),
            unclickable_by: (detail == Detail::Full && hidden_by.is_empty())
                .then(|| view.unclickable_by(source))
                .flatten()
                .map(|cause| cause.0),
            source: view
                .lineage(source)
                .take(if element.is_some() { 1 } else { 2 })
                .find_map(|each| self.facts.get(&each.get())?.source.clone()),
            hidden_by,
            ..SceneNode::default()
        };
        let Some(element) = element else { return node };
        let tree = view.engine.layout.tree();
        let scroll = tree.box_of(source).map(|id| tree[id].scroll_offset()).unwrap_or_default();
        (node.scroll_x, node.scroll_y) = (tidy(scroll.x), tidy(scroll.y));
        node.tag = Some(element.name.to_string());
        node.children = view.children(source).into_iter().map(|child| view.id(child)).collect();
        node.attributes = element
            .attributes
            .iter()
            .filter(|each| !each.name.starts_with(' '))
            .map(|each| (each.name.to_string(), each.value.to_string()))
            .collect();
        node.focused = view.document().state(source).contains(ElementState::FOCUS);
        node.handlers =
            self.facts.get(&source.get()).map(|fact| fact.handlers.clone()).unwrap_or_default();
        node.has_handlers = !node.handlers.is_empty();
        if let Some(style) = view.style(source).filter(|_| detail >= Detail::Styles) {
            node.styles = style_values(style);
        }
        self.aria.describe(source, &mut node);
        node
    }
}

pub(crate) fn style_values(
    style: &rvst_style::ComputedStyle,
) -> std::collections::BTreeMap<String, String> {
    style.non_initial().into_iter().map(|(name, value)| (name.to_string(), value)).collect()
}
