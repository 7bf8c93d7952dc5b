//! Tells screen readers what has changed in the accessibility tree, and tells script what they ask.

mod nodes;
mod roles;
mod text;

use std::collections::HashMap;

use accesskit::{ActionData, ActionRequest, Node, NodeId, TreeId, TreeInfo, TreeUpdate};
use rvst_engine::services::{Answer, json};
use rvst_inspect::{Fact, reader_tree};
use serde::Deserialize;
use serde_json::{Value, json as object};

use crate::Runtime;

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) enum Request {
    Update(Page),
    /// Forgets the tree, now that nobody listens.
    Stop,
    /// The engine's id of the node that a reader knows by this one, if it is still there.
    Locate {
        id: u32,
    },
}

/// What only script knows.
#[derive(Deserialize)]
pub(super) struct Page {
    session: u64,
    title: String,
    facts: Vec<Fact>,
    /// The anchor and the focus in the focused field, in UTF-16 units.
    selection: Option<(usize, usize)>,
}

/// What the readers of one session have been told.
#[derive(Default)]
pub(super) struct Told {
    session: u64,
    nodes: HashMap<NodeId, Node>,
    focus: Option<NodeId>,
    sources: HashMap<u32, rvst_core::NodeId>,
}

pub(super) fn serve(runtime: &mut Runtime, request: Request) -> Answer {
    match request {
        Request::Update(page) => update(runtime, page),
        Request::Stop => runtime.services.told = Told::default(),
        Request::Locate { id } => {
            let is_same = |source: &&rvst_core::NodeId| {
                runtime.engine.document.node(**source).is_some_and(|node| node.serial == id)
            };
            let source = runtime.services.told.sources.get(&id).filter(is_same);
            return json(source.map(|source| source.get()));
        }
    }
    json(())
}

fn update(runtime: &mut Runtime, Page { session, title, facts, selection }: Page) {
    let Some(window) = &runtime.launch.window else { return };
    let manifest = &runtime.launch.app.manifest;
    let titles = [Some(&title), manifest.window.title.as_ref(), manifest.name.as_ref()];
    let title = titles.into_iter().flatten().find(|title| !title.is_empty());
    let entries = reader_tree(&mut runtime.engine, facts);
    let (nodes, focus) = nodes::convert(&entries, title, runtime.engine.viewport, selection);

    let sources = entries.iter().map(|each| (each.entry.id, each.source)).collect();
    let earlier = std::mem::take(&mut runtime.services.told);
    let is_first = earlier.session != session;
    let changed: Vec<_> = nodes
        .iter()
        .filter(|(id, node)| is_first || earlier.nodes.get(id) != Some(node))
        .cloned()
        .collect();
    if !changed.is_empty() || earlier.focus != Some(focus) {
        let tree = is_first.then(|| TreeInfo {
            root: nodes::WINDOW,
            toolkit_name: Some("RVST".to_owned()),
            toolkit_version: Some(env!("CARGO_PKG_VERSION").to_owned()),
        });
        let update = TreeUpdate { nodes: changed, tree, tree_id: TreeId::ROOT, focus };
        window.handle.update_tree(session, update);
    }
    let nodes = nodes.into_iter().collect();
    runtime.services.told = Told { session, nodes, focus: Some(focus), sources };
}

/// A reader's request, as the bridge's `ReaderAction`.
pub(crate) fn describe_action(request: ActionRequest) -> Value {
    let mut action = object!({
        "action": format!("{:?}", request.action),
        "id": nodes::entry_id(request.target_node),
    });
    match request.data {
        Some(ActionData::Value(text)) => action["value"] = (*text).into(),
        Some(ActionData::NumericValue(number)) => action["value"] = number.to_string().into(),
        Some(ActionData::SetTextSelection(range)) => {
            action["selection"] = object!([range.anchor, range.focus].map(text::line_and_column));
        }
        _ => {}
    }
    action
}
