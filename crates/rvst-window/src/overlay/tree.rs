//! Puts the menus into the page's accessibility tree.

use accesskit::{Affine, Node, NodeId, Role, TreeId, TreeUpdate};

use super::Overlay;

/// Holds the page, and moves it below the bar.
const PAGE: NodeId = NodeId(1 << 61);

/// What the page last said of the window.
#[derive(Default)]
pub(crate) struct ReaderTree {
    root_id: Option<NodeId>,
    root: Option<Node>,
    focus: Option<NodeId>,
}

impl ReaderTree {
    /// The page's update, or with none an update of the menus alone.
    pub(crate) fn merge(
        &mut self,
        update: Option<TreeUpdate>,
        overlay: Option<&Overlay>,
    ) -> Option<TreeUpdate> {
        let unchanged =
            |focus| TreeUpdate { nodes: Vec::new(), tree: None, tree_id: TreeId::ROOT, focus };
        let mut update = update.or(self.focus.map(unchanged))?;
        self.focus = Some(update.focus);
        self.root_id = update.tree.as_ref().map(|tree| tree.root).or(self.root_id);
        let root_id = self.root_id?;
        if let Some(at) = update.nodes.iter().position(|(id, _)| *id == root_id) {
            self.root = Some(update.nodes.swap_remove(at).1);
        }
        let mut root = self.root.clone()?;
        if let Some(overlay) = overlay {
            let (mut children, focus) = overlay.menus.describe(&mut update.nodes);
            let mut page = Node::new(Role::GenericContainer);
            page.set_children(root.children());
            page.set_transform(Affine::translate((0.0, f64::from(overlay.bar_height()))));
            update.nodes.push((PAGE, page));
            children.push(PAGE);
            root.set_children(children);
            if let Some(bounds) = root.bounds() {
                root.set_bounds(accesskit::Rect { y1: overlay.viewport.height.into(), ..bounds });
            }
            update.focus = focus.unwrap_or(update.focus);
        }
        update.nodes.push((root_id, root));
        Some(update)
    }
}
