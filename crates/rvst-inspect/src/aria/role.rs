//! Each element's role, by HTML's accessibility mappings.

use rvst_core::NodeId;

use super::Aria;

const KNOWN: &str = "alert alertdialog application article banner blockquote button caption cell checkbox code \
    columnheader combobox complementary contentinfo definition deletion dialog document emphasis feed figure form \
    generic grid gridcell group heading image insertion link list listbox listitem log main mark marquee math menu \
    menubar menuitem menuitemcheckbox menuitemradio sampler navigation none note option paragraph progressbar radio \
    radiogroup region row rowgroup rowheader scrollbar search searchbox separator slider spinbutton status strong \
    subscript superscript switch tab table tablist tabpanel term textbox time timer toolbar tooltip tree treegrid treeitem";

impl Aria<'_> {
    pub fn role(&self, node: NodeId) -> Option<&'static str> {
        let stated = self.view.attribute(node, "role").unwrap_or_default().split_ascii_whitespace();
        let known = stated.into_iter().find_map(|word| match word {
            "img" => Some("image"),
            "presentation" => Some("none"),
            _ => KNOWN.split(' ').find(|known| known.eq_ignore_ascii_case(word)),
        });
        known
            .filter(|&role| role != "none" || !self.is_focusable(node))
            .or_else(|| self.implied_role(node))
    }

    fn implied_role(&self, node: NodeId) -> Option<&'static str> {
        let view = self.view;
        let attribute = |name| view.attribute(node, name);
        let is_named = || {
            ["aria-label", "aria-labelledby", "title"]
                .into_iter()
                .any(|name| attribute(name).is_some())
        };
        let is_within =
            |tags: &[&str]| view.lineage(node).skip(1).any(|each| tags.contains(&view.tag(each)));
        let is_scoped = || is_within(&["article", "aside", "main", "nav", "section"]);
        Some(match view.tag(node) {
            "a" | "area" if attribute("href").is_some() => "link",
            "address" | "details" | "fieldset" | "hgroup" | "optgroup" => "group",
            "article" => "article",
            "aside" => "complementary",
            "blockquote" => "blockquote",
            "button" | "summary" => "button",
            "caption" | "figcaption" => "caption",
            "code" => "code",
            "dd" => "definition",
            "del" | "s" => "deletion",
            "dfn" | "dt" => "term",
            "dialog" => "dialog",
            "em" => "emphasis",
            "figure" => "figure",
            "footer" if !is_scoped() => "contentinfo",
            "form" => "form",
            "h1" | "h2" | "h3" | "h4" | "h5" | "h6" => "heading",
            "header" if !is_scoped() => "banner",
            "hr" => "separator",
            "img" if attribute("alt") == Some("") && !is_named() => "none",
            "img" => "image",
            "input" => {
                return input_role(
                    attribute("type").unwrap_or_default(),
                    attribute("list").is_some(),
                );
            }
            "ins" => "insertion",
            "li" => "listitem",
            "main" => "main",
            "mark" => "mark",
            "menu" | "ol" | "ul" => "list",
            "meter" => "meter",
            "nav" => "navigation",
            "option" => "option",
            "output" => "status",
            "p" => "paragraph",
            "progress" => "progressbar",
            "search" => "search",
            "section" if is_named() => "region",
            "select"
                if attribute("multiple").is_some()
                    || attribute("size").and_then(|size| size.parse().ok()) > Some(1u32) =>
            {
                "listbox"
            }
            "select" => "combobox",
            "strong" => "strong",
            "sub" => "subscript",
            "sup" => "superscript",
            "svg"
                if is_named()
                    || view.children(node).into_iter().any(|child| view.tag(child) == "title") =>
            {
                "image"
            }
            "table" => "table",
            "tbody" | "tfoot" | "thead" => "rowgroup",
            "td" => "cell",
            "textarea" => "textbox",
            "th" if self.heads_a_row(node) => "rowheader",
            "th" => "columnheader",
            "time" => "time",
            "tr" => "row",
            _ => return None,
        })
    }

    fn heads_a_row(&self, cell: NodeId) -> bool {
        let view = self.view;
        let beside_data = || {
            view.document()
                .parent(cell)
                .is_some_and(|row| view.document().children(row).any(|each| view.tag(each) == "td"))
        };
        view.attribute(cell, "scope").map_or_else(beside_data, |scope| scope.starts_with("row"))
    }
}

fn input_role(kind: &str, has_list: bool) -> Option<&'static str> {
    Some(match kind.to_ascii_lowercase().as_str() {
        "hidden" => return None,
        "button" | "color" | "file" | "image" | "reset" | "submit" => "button",
        "checkbox" => "checkbox",
        "radio" => "radio",
        "range" => "slider",
        _ if has_list => "combobox",
        "number" => "spinbutton",
        "search" => "searchbox",
        _ => "textbox",
    })
}
