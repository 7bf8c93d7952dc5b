//! The accessible name computation.

use rvst_core::NodeId;
use rvst_style::Pseudo;
use rvst_style::values::{Content, ContentItem, Display};

use super::Aria;
use crate::view::collapse;

const FROM_CONTENT: [&str; 17] = [
    "button",
    "cell",
    "checkbox",
    "columnheader",
    "gridcell",
    "heading",
    "link",
    "menuitem",
    "menuitemcheckbox",
    "menuitemradio",
    "option",
    "radio",
    "rowheader",
    "switch",
    "tab",
    "tooltip",
    "treeitem",
];
const MAX_DEPTH: u16 = 200;

/// How the computation came to a node.
#[derive(Clone, Copy)]
struct Traversal {
    /// The element being named.
    subject: NodeId,
    by_reference: bool,
    /// Whether hidden content counts, as it does inside a hidden label.
    with_hidden: bool,
    depth: u16,
}

fn filled(text: impl Into<String>) -> Option<String> {
    Some(text.into()).filter(|text| !text.trim_ascii().is_empty())
}

impl Aria<'_> {
    pub fn name(&self, node: NodeId, role: &str) -> Option<String> {
        let route = Traversal {
            subject: node,
            by_reference: false,
            with_hidden: self.is_hidden(node),
            depth: 0,
        };
        let fallback =
            |name| self.view.attribute(node, name).filter(|_| role != "generic").and_then(filled);
        let name = self.stated(node, route).or_else(|| {
            FROM_CONTENT.contains(&role).then(|| self.content(node, route)).and_then(filled)
        });
        name.or_else(|| fallback("title"))
            .or_else(|| fallback("placeholder"))
            .map(|name| collapse(&name))
    }

    /// The name that ARIA attributes or HTML's own means give.
    fn stated(&self, node: NodeId, route: Traversal) -> Option<String> {
        let view = self.view;
        let attribute = |name| view.attribute(node, name).and_then(filled);
        let root = || view.document().tree_root(node);
        let join = |nodes: &mut dyn Iterator<Item = NodeId>| {
            let part = |each| {
                self.part(
                    each,
                    Traversal {
                        by_reference: true,
                        with_hidden: self.is_hidden(each),
                        depth: route.depth + 1,
                        ..route
                    },
                )
            };
            filled(nodes.map(part).collect::<Vec<_>>().join(" "))
        };
        let referenced =
            attribute("aria-labelledby").filter(|_| !route.by_reference).and_then(|ids| {
                join(
                    &mut ids
                        .split_ascii_whitespace()
                        .filter_map(|id| self.references().0.get(&(root(), id)).copied()),
                )
            });
        let child = |tag| {
            filled(self.content(
                view.children(node).into_iter().find(|&each| view.tag(each) == tag)?,
                Traversal { with_hidden: true, ..route },
            ))
        };
        let labels = || {
            let around = view
                .lineage(node)
                .find(|&each| view.tag(each) == "label" && view.attribute(each, "for").is_none());
            let pointing =
                view.attribute(node, "id").and_then(|id| self.references().1.get(&(root(), id)));
            (route.depth == 0)
                .then(|| join(&mut pointing.into_iter().flatten().copied().chain(around)))
                .flatten()
        };
        referenced.or_else(|| attribute("aria-label")).or_else(|| {
            match (view.tag(node), view.attribute(node, "type")) {
                ("input", Some("submit")) => {
                    labels().or_else(|| attribute("value")).or_else(|| filled("Submit"))
                }
                ("input", Some("reset")) => {
                    labels().or_else(|| attribute("value")).or_else(|| filled("Reset"))
                }
                ("input", Some("button")) => labels().or_else(|| attribute("value")),
                ("input", Some("image")) | ("img" | "area", _) => attribute("alt"),
                (
                    "input" | "select" | "textarea" | "button" | "meter" | "progress" | "output",
                    _,
                ) => labels(),
                ("option" | "optgroup", _) => attribute("label"),
                ("fieldset", _) => child("legend"),
                ("table", _) => child("caption"),
                ("figure", _) => child("figcaption"),
                ("svg", _) => child("title"),
                _ => None,
            }
        })
    }

    /// What a node adds to the name of another.
    fn part(&self, node: NodeId, route: Traversal) -> String {
        if let Some(text) = self.view.document().text(node) {
            return text.to_string();
        }
        if route.depth > MAX_DEPTH
            || (!route.with_hidden && self.is_hidden(node))
            || matches!(self.view.tag(node), "script" | "style")
        {
            return String::new();
        }
        let role = self.role(node).unwrap_or_default();
        if matches!(
            role,
            "textbox" | "searchbox" | "combobox" | "listbox" | "slider" | "spinbutton"
        ) {
            return self.value(node, role).filter(|_| node != route.subject).unwrap_or_default();
        }
        let name = self.stated(node, route).or_else(|| filled(self.content(node, route)));
        name.or_else(|| self.view.attribute(node, "title").map(str::to_owned)).unwrap_or_default()
    }

    fn content(&self, node: NodeId, route: Traversal) -> String {
        let view = self.view;
        let mut text = self.generated(node, Pseudo::Before);
        for child in view.all_children(node).into_iter().filter(|&child| child != route.subject) {
            let style = view.engine.styles.style(child);
            let stands_apart = view.tag(child) == "br"
                || style.is_some_and(|style| {
                    !matches!(
                        style.boxes.display,
                        Display::Inline | Display::Contents | Display::None
                    )
                });
            let gap =
                if stands_apart || matches!(view.tag(child), "img" | "svg") { " " } else { "" };
            text.extend([
                gap,
                &self.part(child, Traversal { depth: route.depth + 1, ..route }),
                gap,
            ]);
        }
        text + &self.generated(node, Pseudo::After)
    }

    fn generated(&self, node: NodeId, pseudo: Pseudo) -> String {
        let Some(Content::Items(items)) =
            self.view.engine.styles.pseudo_style(node, pseudo).map(|style| &style.content.content)
        else {
            return String::new();
        };
        items
            .iter()
            .filter_map(
                |item| if let ContentItem::Text(text) = item { Some(&**text) } else { None },
            )
            .collect()
    }
}
