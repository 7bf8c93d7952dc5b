//! Joins style to the rest: sheets that load from afar, and values that need layout.

use rvst_core::{NodeId, Size};
use rvst_layout::{BoxFlags, BoxId, BoxKind, BoxTree};
use rvst_protocol::Message;
use rvst_style::Pseudo;
use rvst_style::cssom::{UsedBox, depends_on_layout};
use rvst_style::values::{LengthPercentage, Position};

use crate::Engine;

impl Engine {
    /// Passes on what the last style update asked for, and what it has to tell.
    pub(crate) fn finish_style_update(&mut self) {
        for url in self.styles.take_sheet_requests() {
            let url = url.to_string();
            self.fetch(url.clone(), move |engine, outcome| {
                engine.styles.provide_sheet(&url, outcome);
                engine.emit(Message::SheetArrived);
            });
        }
        for (node, loaded) in self.styles.take_settled_links() {
            self.emit(Message::LinkSettled(node, loaded));
        }
        if self.styles.take_animation_news() {
            self.emit(Message::AnimationsChanged);
        }
        for warning in self.styles.take_warnings() {
            self.warn(warning);
        }
    }

    /// The value that `getComputedStyle` gives. Layout runs only if the value depends on it.
    pub fn resolved_value(
        &mut self,
        node: NodeId,
        pseudo: Option<Pseudo>,
        name: &str,
    ) -> Option<String> {
        self.update_style();
        let mut style = self.styles.compute(&self.document, node, pseudo)?;
        let mut used = None;
        if self.styles.has_containers()
            || self.styles.has_scroll_timelines()
            || !self.layout.target_groups(&self.styles).is_empty()
            || depends_on_layout(name, &style)
        {
            self.update_layout_of(node);
            style = self.styles.compute(&self.document, node, pseudo)?;
            let tree = self.layout.tree();
            let id =
                pseudo.map_or_else(|| tree.box_of(node), |pseudo| tree.pseudo_box(node, pseudo));
            used = id.map(|id| used_box(tree, id));
        }
        match name.starts_with("--") {
            true => self.styles.custom_value(&style, name).map(|value| value.to_string()),
            false => style.resolved_value(name, pseudo, used.as_ref()),
        }
    }
}

fn used_box(tree: &BoxTree, id: BoxId) -> UsedBox {
    let own = &tree[id];
    UsedBox {
        size: own.rect.size(),
        content: (own.kind != BoxKind::Inline).then(|| own.content_box().size()),
        padding: own.padding,
        margin: own.margin,
        insets: used_insets(tree, id),
        is_item: own.is(BoxFlags::ITEM),
        tracks: tree.grid_tracks(id).map(|(columns, rows)| [rows, columns]),
    }
}

/// <https://drafts.csswg.org/cssom/#resolved-value-special-case-property-like-top>
fn used_insets(tree: &BoxTree, id: BoxId) -> [Option<f32>; 4] {
    let (own, container) = (&tree[id], &tree[tree[id].container]);
    let insets = own.style.insets();
    let insets = [insets.top, insets.right, insets.bottom, insets.left].map(|it| it.value());
    let basis = |size: Size, side: usize| [size.height, size.width][side % 2];
    let given = |size, side: usize| Some(insets[side]?.resolve(basis(size, side)));
    std::array::from_fn(|side| match own.style.boxes.position {
        Position::Static => None,
        Position::Sticky => given(tree[tree.scroller_of(id)].content_box().size(), side),
        Position::Relative => {
            let size = container.content_box().size();
            let opposite = || given(size, (side + 2) % 4).map_or(0.0, |length| 0.0 - length);
            Some(given(size, side).unwrap_or_else(opposite))
        }
        Position::Absolute | Position::Fixed => {
            let (area, rect, margin) = (container.padding_box(), own.rect, own.margin);
            let used = [
                rect.y - margin.top - area.y,
                area.right() - rect.right() - margin.right,
                area.bottom() - rect.bottom() - margin.bottom,
                rect.x - margin.left - area.x,
            ];
            // An offset that a box cannot keep still reads as it was given.
            let is_plain = matches!(insets[side], Some(LengthPercentage::Percent(_)))
                && own.style.anchoring.position_area.is_none();
            if is_plain { given(area.size(), side) } else { Some(used[side]) }
        }
    })
}
