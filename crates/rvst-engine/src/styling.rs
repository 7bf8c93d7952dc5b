//! Joins style to the rest: sheets that load from afar, and values that need layout.

use rvst_core::{NodeId, Sides};
use rvst_layout::{BoxFlags, BoxId, BoxKind, BoxTree, LayoutBox};
use rvst_protocol::Message;
use rvst_style::Pseudo;
use rvst_style::cssom::{UsedBox, depends_on_layout};
use rvst_style::values::Position;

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
        insets: used_insets(own, &tree[own.container]),
        is_item: own.is(BoxFlags::ITEM),
        tracks: tree.grid_tracks(id).map(|(columns, rows)| [rows, columns]),
    }
}

fn used_insets(own: &LayoutBox, container: &LayoutBox) -> Option<Sides<f32>> {
    match own.style.boxes.position {
        Position::Static | Position::Sticky => None,
        Position::Relative => {
            let (insets, basis) = (own.style.insets(), container.content_box().size());
            let offset = |near: &rvst_style::values::LengthAuto,
                          far: &rvst_style::values::LengthAuto,
                          basis| {
                near.value()
                    .map(|it| it.resolve(basis))
                    .or_else(|| Some(-far.value()?.resolve(basis)))
                    .unwrap_or(0.0)
            };
            let (x, y) = (
                offset(insets.left, insets.right, basis.width),
                offset(insets.top, insets.bottom, basis.height),
            );
            Some(Sides { top: y, right: -x, bottom: -y, left: x })
        }
        Position::Absolute | Position::Fixed => {
            let (area, rect) = (container.padding_box(), own.rect);
            Some(Sides {
                top: rect.y - own.margin.top - area.y,
                right: area.x + area.width - rect.x - rect.width - own.margin.right,
                bottom: area.y + area.height - rect.y - rect.height - own.margin.bottom,
                left: rect.x - own.margin.left - area.x,
            })
        }
    }
}
