//! What has changed between two moments.

use std::rc::Rc;

use rustc_hash::FxHashMap;
use rvst_core::{ElementState, NodeId};
use rvst_style::ComputedStyle;
use serde::Serialize;

use crate::capture::style_values;
use crate::snapshot::{Layout, tidy};
use crate::view::{View, collapse};

#[derive(Serialize)]
#[allow(clippy::enum_variant_names, reason = "the names are the protocol's")]
pub(crate) enum Change {
    NodeAdded { id: u32 },
    NodeRemoved { id: u32 },
    TextChanged { id: u32, before: String, after: String },
    StyleChanged { id: u32, property: String, before: Option<String>, after: Option<String> },
    LayoutChanged { id: u32, before: Option<Layout>, after: Option<Layout> },
    FocusChanged { before: Option<u32>, after: Option<u32> },
    ScrollChanged { id: u32, before: [f64; 2], after: [f64; 2] },
}

struct Record {
    text: Option<Rc<str>>,
    style: Option<Rc<ComputedStyle>>,
    layout: Option<Layout>,
    scroll: [f64; 2],
}

/// What a diff needs of one moment. It shares text and styles with the engine.
pub(crate) struct Mark {
    order: Vec<u32>,
    records: FxHashMap<u32, Record>,
    focused: Option<u32>,
}

impl Mark {
    pub fn new(view: &View<'_>, keep: impl Fn(NodeId) -> bool) -> Self {
        let (document, tree) = (view.document(), view.engine.layout.tree());
        let nodes: Vec<NodeId> = document
            .body()
            .into_iter()
            .flat_map(|body| view.subtree(body))
            .filter(|&node| keep(node))
            .collect();
        let record = |node| {
            let scroller = if document.body() == Some(node) {
                Some(rvst_layout::BoxId::ROOT)
            } else {
                tree.box_of(node)
            };
            let scroll = scroller.map(|id| tree[id].scroll_offset()).unwrap_or_default();
            let (text, style) =
                (document.text(node).cloned(), view.engine.styles.style(node).cloned());
            Record {
                text,
                style,
                layout: view.rect(node).map(Into::into),
                scroll: [tidy(scroll.x), tidy(scroll.y)],
            }
        };
        Self {
            order: nodes.iter().map(|&node| view.id(node)).collect(),
            records: nodes.iter().map(|&node| (view.id(node), record(node))).collect(),
            focused: nodes
                .iter()
                .rfind(|&&node| document.state(node).contains(ElementState::FOCUS))
                .map(|&node| view.id(node)),
        }
    }

    pub fn changes_to(&self, later: &Self) -> Vec<Change> {
        let gone = self.order.iter().filter(|id| !later.records.contains_key(id));
        let mut changes: Vec<Change> = gone.map(|&id| Change::NodeRemoved { id }).collect();
        for &id in &later.order {
            match self.records.get(&id) {
                Some(before) => compare(id, before, &later.records[&id], &mut changes),
                None => changes.push(Change::NodeAdded { id }),
            }
        }
        if self.focused != later.focused {
            changes.push(Change::FocusChanged { before: self.focused, after: later.focused });
        }
        changes
    }
}

fn compare(id: u32, before: &Record, after: &Record, changes: &mut Vec<Change>) {
    if let (Some(old), Some(new)) = (&before.text, &after.text)
        && old != new
    {
        changes.push(Change::TextChanged { id, before: collapse(old), after: collapse(new) });
    }
    if before.style.as_ref().map(Rc::as_ptr) != after.style.as_ref().map(Rc::as_ptr) {
        let [old, new] = [before, after]
            .map(|record| record.style.as_deref().map(style_values).unwrap_or_default());
        let properties: std::collections::BTreeSet<&String> =
            old.keys().chain(new.keys()).collect();
        for property in properties.into_iter().filter(|&name| old.get(name) != new.get(name)) {
            changes.push(Change::StyleChanged {
                id,
                property: property.clone(),
                before: old.get(property).cloned(),
                after: new.get(property).cloned(),
            });
        }
    }
    if before.layout != after.layout {
        changes.push(Change::LayoutChanged { id, before: before.layout, after: after.layout });
    }
    if before.scroll != after.scroll {
        changes.push(Change::ScrollChanged { id, before: before.scroll, after: after.scroll });
    }
}
