//! The scene as an indented tree.

use std::fmt::Write as _;

use super::{Filter, printable, shorten};
use crate::snapshot::{Index, SceneNode, SceneSnapshot};

const KEY_PROPERTIES: [&str; 14] = [
    "display",
    "position",
    "flex-direction",
    "row-gap",
    "column-gap",
    "width",
    "height",
    "overflow-y",
    "z-index",
    "opacity",
    "background-color",
    "color",
    "font-size",
    "font-weight",
];
const INHERITED: [&str; 3] = ["color", "font-size", "font-weight"];
const LONGEST_TEXT: usize = 200;

/// What a tree shows of each node.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum TreeView {
    /// Roles, names and text, without empty wrappers.
    #[default]
    Semantic,
    /// Classes and key properties.
    Css,
    /// Boxes.
    Layout,
    /// All of these.
    Full,
}

/// Roles, names and text.
pub fn tree(scene: &SceneSnapshot) -> String {
    tree_with_view(scene, TreeView::Semantic)
}

/// The tree in one of its views.
pub fn tree_with_view(scene: &SceneSnapshot, view: TreeView) -> String {
    filtered_tree(scene, view, &Filter::default())
}

/// The tree of a filter's matches and their ancestors.
pub fn filtered_tree(scene: &SceneSnapshot, view: TreeView, filter: &Filter) -> String {
    let index = Index::new(scene);
    let kept = filter.kept(scene, &index);
    let mut text = String::new();
    let mut waiting: Vec<_> = index
        .all(&scene.root_children)
        .into_iter()
        .rev()
        .map(|node| (node, 0, None::<&SceneNode>))
        .collect();
    while let Some((node, depth, above)) = waiting.pop() {
        let is_gone = node.hidden_by.iter().any(|reason| reason.starts_with("DisplayNone"));
        let repeats = node.is_text()
            && view == TreeView::Semantic
            && above.is_some_and(|above| {
                heading_text(above)
                    .is_some_and(|said| node.text.as_ref().is_some_and(|own| said.contains(own)))
            });
        if !kept.contains(&node.id) || repeats || (is_gone && view == TreeView::Semantic) {
            continue;
        }
        let means_something = node.role.as_ref().is_some_and(|role| role != "none")
            || node.has_handlers
            || node.name.is_some();
        let listed = view != TreeView::Semantic
            || node.is_text()
            || means_something
            || (!filter.is_empty() && filter.matches(node));
        if listed {
            let parent = index.ancestors(node).next();
            let _ =
                writeln!(text, "{}{}", "  ".repeat(depth), printable(&line(node, parent, view)));
        }
        let inner = index.all(&node.children).into_iter().rev().filter(|_| !is_gone);
        waiting.extend(inner.map(|child| {
            (child, depth + usize::from(listed), if listed { Some(node) } else { above })
        }));
    }
    text
}

/// The text on an element's own line: its name, or all its content when that is one text.
fn heading_text(node: &SceneNode) -> Option<&String> {
    node.name.as_ref().or(node.text.as_ref().filter(|_| node.children.len() == 1))
}

fn line(node: &SceneNode, parent: Option<&SceneNode>, view: TreeView) -> String {
    let quoted = |text: &str| format!("\"{}\"", shorten(text, LONGEST_TEXT));
    let shows = |part| view == part || view == TreeView::Full;
    let mut words = Vec::new();
    match (&node.tag, &node.role) {
        (None, _) => words.push(quoted(node.text.as_deref().unwrap_or_default())),
        (Some(tag), role) if view == TreeView::Semantic => {
            words.push(role.as_ref().unwrap_or(tag).clone())
        }
        (Some(tag), role) => {
            let id = node.attribute("id").map(|id| format!("#{id}"));
            words.push(
                std::iter::once(tag.clone())
                    .chain(id)
                    .chain(node.classes().map(|class| format!(".{class}")))
                    .collect(),
            );
            words.extend(
                role.as_ref().filter(|_| view == TreeView::Full).map(|role| format!("role={role}")),
            );
        }
    }
    if shows(TreeView::Semantic) && !node.is_text() {
        words.extend(
            if view == TreeView::Full { node.name.as_ref() } else { heading_text(node) }
                .map(|text| quoted(text)),
        );
        words.extend(
            node.value
                .as_ref()
                .filter(|value| !value.is_empty())
                .map(|value| format!("value={}", quoted(value))),
        );
        let states = node.states.iter().filter(|(_, value)| **value != false);
        words.extend(states.map(|(name, value)| {
            if *value == true { format!("[{name}]") } else { format!("[{name}={value}]") }
        }));
        words.extend(node.focused.then(|| "[focused]".to_owned()));
    }
    if shows(TreeView::Layout) {
        words.push(
            node.layout.map_or_else(|| "(no box)".to_owned(), |layout| format!("({layout})")),
        );
        words.extend(
            (node.scroll_x != 0.0 || node.scroll_y != 0.0)
                .then(|| format!("scrolled {},{}", node.scroll_x, node.scroll_y)),
        );
    }
    if shows(TreeView::Css) {
        let is_news = |name: &str, value| {
            !(INHERITED.contains(&name)
                && parent.is_some_and(|parent| parent.styles.get(name) == Some(value)))
        };
        let declared = KEY_PROPERTIES.into_iter().filter_map(|name| {
            node.styles
                .get(name)
                .filter(|&value| is_news(name, value))
                .map(|value| format!("{name}: {value}"))
        });
        words.extend(
            Some(declared.collect::<Vec<_>>().join("; "))
                .filter(|all| !all.is_empty())
                .map(|all| format!("{{ {all} }}")),
        );
    }
    if view == TreeView::Full {
        words.push(format!("id={}", node.id));
        words.extend(node.has_handlers.then(|| format!("on:{}", node.handlers.join(","))));
        words.extend(node.hidden_by.iter().map(|reason| format!("[{reason}]")));
    }
    words.join(" ")
}
