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

use crate::App;
use crate::page::Page;

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) enum Request {
    Update(Report),
    /// Forgets the tree, now that nobody listens.
    Stop,
    /// The engine's id of the node that a reader knows by this one, if it is still there.
    Locate {
        id: u32,
    },
}

/// What only script knows.
#[derive(Deserialize)]
pub(super) struct Report {
    session: u64,
    title: String,
    facts: Vec<Fact>,
    /// The anchor and the focus in the focused field, in UTF-16 units.
    selection: Option<(usize, usize)>,
}

/// What the readers of one session have been told.
#[derive(Default)]
pub(crate) struct PublishedTree {
    session: u64,
    nodes: HashMap<NodeId, Node>,
    focus: Option<NodeId>,
    sources: HashMap<u32, rvst_core::NodeId>,
}

pub(super) fn serve(app: &App, page: &mut Page, request: Request) -> Answer {
    match request {
        Request::Update(report) => update(app, page, report),
        Request::Stop => page.published = PublishedTree::default(),
        Request::Locate { id } => {
            let is_same = |source: &&rvst_core::NodeId| {
                page.engine.document.node(**source).is_some_and(|node| node.serial == id)
            };
            let source = page.published.sources.get(&id).filter(is_same);
            return json(source.map(|source| source.get()));
        }
    }
    json(())
}

fn update(app: &App, page: &mut Page, Report { session, title, facts, selection }: Report) {
    let Some(shell) = app.shell.as_ref() else { return };
    let titles = [Some(&title), page.window.options.title.as_ref()];
    let title = titles.into_iter().flatten().find(|title| !title.is_empty());
    let entries = reader_tree(&mut page.engine, facts);
    let (nodes, focus) = nodes::convert(&entries, title, page.engine.viewport, selection);

    let sources = entries.iter().map(|each| (each.entry.id, each.source)).collect();
    let earlier = std::mem::take(&mut page.published);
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
        shell.update_tree(page.window.id, session, update);
    }
    let nodes = nodes.into_iter().collect();
    page.published = PublishedTree { session, nodes, focus: Some(focus), sources };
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
