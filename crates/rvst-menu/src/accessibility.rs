//! The menus as a screen reader knows them.

use accesskit::{Action, ActionRequest, HasPopup, Node, NodeId, Role, Toggled};
use rvst_core::Rect;
use rvst_traits::{MenuItem, MenuItemKind};

use crate::{Menus, Outcome};

/// Far from the page's ids.
const FIRST_ID: u64 = 1 << 62;

/// The bar is at level 0, and each panel one further.
fn id_of(level: usize, item: Option<&MenuItem>) -> NodeId {
    NodeId(FIRST_ID | (level as u64) << 32 | item.map_or(0, |item| u64::from(item.id)))
}

fn node_at(role: Role, rect: Rect) -> Node {
    let mut node = Node::new(role);
    let (right, bottom) = (rect.right().into(), rect.bottom().into());
    node.set_bounds(accesskit::Rect::new(rect.x.into(), rect.y.into(), right, bottom));
    node
}

fn describe(item: &MenuItem, rect: Rect, is_open: bool) -> Node {
    let role = match item.kind {
        MenuItemKind::Separator => return node_at(Role::Splitter, rect),
        MenuItemKind::Checkbox => Role::MenuItemCheckBox,
        MenuItemKind::Radio => Role::MenuItemRadio,
        MenuItemKind::Normal | MenuItemKind::Submenu => Role::MenuItem,
    };
    let mut node = node_at(role, rect);
    node.set_label(&*item.label);
    if role != Role::MenuItem {
        node.set_toggled(if item.checked { Toggled::True } else { Toggled::False });
    }
    if item.kind == MenuItemKind::Submenu {
        node.set_has_popup(HasPopup::Menu);
        node.set_expanded(is_open);
    }
    item.accelerator.iter().for_each(|keys| node.set_keyboard_shortcut(&*keys.text));
    if item.enabled {
        node.add_action(Action::Click);
        node.add_action(Action::Focus);
    } else {
        node.set_disabled();
    }
    node
}

impl Menus {
    /// Adds the menus' nodes. Returns those that are the window's children, and the focused one.
    pub fn describe(&self, nodes: &mut Vec<(NodeId, Node)>) -> (Vec<NodeId>, Option<NodeId>) {
        let mut roots = Vec::new();
        if !self.bar.is_empty() {
            let (width, height) = (self.viewport.width, self.bar_height());
            let mut bar = node_at(Role::MenuBar, Rect { x: 0.0, y: 0.0, width, height });
            for (at, (item, &rect)) in self.bar.iter().zip(&self.titles).enumerate() {
                bar.push_child(id_of(0, Some(item)));
                nodes.push((
                    id_of(0, Some(item)),
                    describe(item, rect, self.open_title == Some(at)),
                ));
            }
            roots.push(id_of(0, None));
            nodes.push((id_of(0, None), bar));
        }
        let mut opener = self.open_title.map(|at| &self.bar[at]);
        let mut focus = opener.map(|item| id_of(0, Some(item)));
        for (depth, panel) in self.panels.iter().enumerate() {
            let (level, mut menu) = (depth + 1, node_at(Role::Menu, panel.rect));
            opener.iter().for_each(|item| menu.set_label(&*item.label));
            let open_row = self.panels.get(level).and_then(|next| next.opener);
            for (row, item) in panel.items.iter().enumerate() {
                let id = id_of(level, Some(item));
                menu.push_child(id);
                nodes.push((id, describe(item, panel.row_rect(row), open_row == Some(row))));
            }
            let selected = panel.selected.map(|row| id_of(level, Some(&panel.items[row])));
            focus = selected.or(focus).or(Some(id_of(level, None)));
            opener = open_row.map(|row| &panel.items[row]);
            roots.push(id_of(level, None));
            nodes.push((id_of(level, None), menu));
        }
        (roots, focus)
    }

    /// Does what a reader asks of one of those nodes.
    pub fn obey(&mut self, request: &ActionRequest) -> Outcome {
        if request.target_node.0 & FIRST_ID == 0 {
            return Outcome::Ignored;
        }
        let find = |level, items: &[MenuItem]| {
            items.iter().position(|item| id_of(level, Some(item)) == request.target_node)
        };
        let in_panel =
            |(depth, panel): (usize, &crate::Panel)| Some((depth, find(depth + 1, &panel.items)?));
        let row = self.panels.iter().enumerate().find_map(in_panel);
        let outcome = match (request.action, find(0, &self.bar), row) {
            (Action::Click, Some(title), _) => self.entering(|it| it.activate_title(title)),
            (Action::Click, _, Some((depth, row))) => self.entering(|it| it.activate(depth, row)),
            (Action::Focus, Some(title), _) => {
                self.open_title(title);
                Outcome::Used
            }
            (Action::Focus, _, Some((depth, row))) => {
                self.panels.truncate(depth + 1);
                self.panels[depth].select(Some(row));
                Outcome::Used
            }
            _ => Outcome::Used,
        };
        if let Outcome::Closed(_) = outcome {
            self.close();
        }
        outcome
    }
}
