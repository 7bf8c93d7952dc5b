//! Tells screen readers what has changed in the accessibility tree, and tells script what they ask.

mod nodes;
mod roles;
mod text;

use std::collections::HashMap;

use accesskit::{ActionData, ActionRequest, Node, NodeId, TreeId, TreeInfo, TreeUpdate};
use rvst_inspect::reader_tree;
use rvst_protocol::Result;
use rvst_protocol::services::accessibility::{Accessibility, ReaderAction, ReaderReport};

use super::PageRealm;
use crate::App;
use crate::page::Page;

/// What the readers of one session have been told.
#[derive(Default)]
pub(crate) struct PublishedTree {
    session: u64,
    nodes: HashMap<NodeId, Node>,
    focus: Option<NodeId>,
    sources: HashMap<u32, rvst_core::NodeId>,
}

impl Accessibility for PageRealm<'_> {
    fn update(&mut self, report: ReaderReport) -> Result<()> {
        update(&self.seed.app, self.page, report);
        Ok(())
    }

    fn stop(&mut self) -> Result<()> {
        self.page.published = PublishedTree::default();
        Ok(())
    }

    fn locate(&mut self, id: u32) -> Result<Option<rvst_core::NodeId>> {
        let Page { engine, published, .. } = &*self.page;
        let is_same = |source: &rvst_core::NodeId| {
            engine.document.node(*source).is_some_and(|node| node.serial == id)
        };
        Ok(published.sources.get(&id).copied().filter(is_same))
    }
}

fn update(app: &App, page: &mut Page, report: ReaderReport) {
    let ReaderReport { session, title, facts, selection } = report;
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

pub(crate) fn describe_action(request: ActionRequest) -> ReaderAction {
    let mut action = ReaderAction {
        action: format!("{:?}", request.action),
        id: nodes::entry_id(request.target_node),
        value: String::new(),
        selection: None,
    };
    match request.data {
        Some(ActionData::Value(text)) => action.value = (*text).into(),
        Some(ActionData::NumericValue(number)) => action.value = number.to_string(),
        Some(ActionData::SetTextSelection(range)) => {
            action.selection = Some([range.anchor, range.focus].map(text::line_and_column));
        }
        _ => {}
    }
    action
}
