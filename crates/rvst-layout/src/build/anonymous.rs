//! Puts an element's content into its box, with the anonymous boxes that each kind of box needs.
//!
//! <https://drafts.csswg.org/css2/#anonymous-block-level>

use std::rc::Rc;

use rvst_style::ComputedStyle;
use rvst_style::values::{ColumnSpan, Display, Float, WhiteSpaceCollapse};
use rvst_tree::atom;

use super::{Builder, Entry};
use crate::inline::{Piece, PieceKind, TextMode, is_space};
use crate::tree::{Role, State};
use crate::{BoxFlags, BoxId, BoxKind, LayoutBox, Paragraph};

/// The style of an anonymous box. The one inside a fieldset takes over how that arranges its content.
pub(super) fn anonymous_style(parent: &LayoutBox, display: Display) -> Rc<ComputedStyle> {
    let mut style = ComputedStyle::anonymous(&parent.style, display);
    if parent.role == Role::Fieldset && matches!(display, Display::Flex | Display::Grid) {
        let own = Rc::make_mut(&mut style);
        (own.flex, own.grid) = (parent.style.flex.clone(), parent.style.grid.clone());
    }
    if parent.role == Role::Fieldset && display == Display::FlowRoot {
        let own = Rc::make_mut(&mut style);
        own.columns = parent.style.columns.clone();
        Rc::make_mut(&mut own.columns).column_span = ColumnSpan::None;
        Rc::make_mut(&mut own.flex).column_gap = parent.style.flex.column_gap.clone();
    }
    match (display, parent.style.boxes.display) {
        (Display::InlineBlock, Display::Ruby) => super::ruby::style_pair(Rc::make_mut(&mut style)),
        (Display::InlineBlock, _) => super::combine::style_combined(Rc::make_mut(&mut style)),
        _ => {}
    }
    style
}

impl Builder<'_> {
    /// Whether it is white space that makes no line of its own.
    pub(super) fn is_blank(&self, entry: &Entry, style: &ComputedStyle) -> bool {
        let Entry::Text(_, data) = entry else { return false };
        match style.text.white_space_collapse {
            WhiteSpaceCollapse::Collapse => data.bytes().all(is_space),
            WhiteSpaceCollapse::PreserveBreaks => {
                data.bytes().all(|byte| is_space(byte) && byte != b'\n')
            }
            _ => false,
        }
    }

    pub(super) fn fill(&mut self, id: BoxId, entries: Vec<Entry>) {
        if self.tree[id].role == Role::Fieldset {
            return self.fill_fieldset(id, entries);
        }
        self.fill_by_kind(id, entries);
    }

    fn fill_by_kind(&mut self, id: BoxId, entries: Vec<Entry>) {
        match self.tree[id].kind {
            BoxKind::Flex | BoxKind::Grid => self.fill_items(id, entries),
            BoxKind::Table => self.fill_table_part(id, entries, Display::TableRowGroup, |part| {
                matches!(part.kind, BoxKind::RowGroup | BoxKind::Column)
                    || part.style.boxes.display == Display::TableCaption
            }),
            BoxKind::RowGroup => self
                .fill_table_part(id, entries, Display::TableRow, |part| part.kind == BoxKind::Row),
            BoxKind::Row => {
                self.fill_table_part(id, entries, Display::TableCell, LayoutBox::is_cell)
            }
            BoxKind::Column => self.fill_columns(id, entries),
            _ => self.fill_flow(id, entries),
        }
    }

    pub(super) fn adopt(&mut self, parent: BoxId, child: BoxId) {
        let is_in_table =
            matches!(self.tree[parent].kind, BoxKind::Table | BoxKind::RowGroup | BoxKind::Row);
        let own = &mut self.tree[child];
        own.parent = Some(parent);
        if is_in_table {
            own.flags -= BoxFlags::LEGEND;
        }
        if !own.is(BoxFlags::OUT_OF_FLOW) {
            own.container = parent;
        }
        if own.has(State::TURNS) {
            own.state -= State::TURNS;
            self.restate(child);
        }
        self.tree[parent].children.push(child);
    }

    /// Makes an anonymous box around some of the content of `parent`.
    pub(super) fn wrap(&mut self, parent: BoxId, display: Display, entries: Vec<Entry>) -> BoxId {
        let parent = &self.tree[parent];
        let mut new =
            LayoutBox::styled(parent.node, anonymous_style(parent, display), Role::Plain, None);
        new.flags |= BoxFlags::ANONYMOUS;
        new.pseudo = parent.pseudo;
        let id = self.add(new);
        self.fill(id, entries);
        id
    }

    fn whole(&self, entry: &Entry) -> Option<&LayoutBox> {
        match entry {
            Entry::Whole(id) => Some(&self.tree[*id]),
            _ => None,
        }
    }

    /// Adopts the boxes that `belongs` accepts, and hands each run of the rest to `other`.
    fn partition(
        &mut self,
        id: BoxId,
        entries: Vec<Entry>,
        belongs: impl Fn(&LayoutBox) -> bool,
        mut other: impl FnMut(&mut Self, Vec<Entry>),
    ) {
        let mut run = Vec::new();
        self.tree[id]
            .children
            .reserve_exact(entries.iter().filter(|entry| matches!(entry, Entry::Whole(_))).count());
        for entry in entries {
            match entry {
                Entry::Whole(child) if belongs(&self.tree[child]) => {
                    if !run.is_empty() {
                        other(self, std::mem::take(&mut run));
                    }
                    self.adopt(id, child);
                }
                entry => run.push(entry),
            }
        }
        if !run.is_empty() {
            other(self, run);
        }
    }

    fn wrap_unless_spaces(&mut self, id: BoxId, display: Display, run: Vec<Entry>) {
        if !run
            .iter()
            .all(|entry| matches!(entry, Entry::Text(_, data) if data.bytes().all(is_space)))
        {
            let wrapper = self.wrap(id, display, run);
            self.adopt(id, wrapper);
        }
    }

    fn fill_table_part(
        &mut self,
        id: BoxId,
        entries: Vec<Entry>,
        missing: Display,
        belongs: fn(&LayoutBox) -> bool,
    ) {
        self.partition(id, entries, belongs, |builder, run| {
            builder.wrap_unless_spaces(id, missing, run)
        });
    }

    fn fill_columns(&mut self, id: BoxId, entries: Vec<Entry>) {
        let is_group = self.tree[id].style.boxes.display == Display::TableColumnGroup;
        let belongs = |part: &LayoutBox| is_group && part.kind == BoxKind::Column;
        self.partition(id, entries, belongs, |builder, run| {
            let unwanted = builder.wrap(id, Display::Block, run);
            builder.tree.destroy(unwanted);
        });
    }

    fn fill_items(&mut self, id: BoxId, entries: Vec<Entry>) {
        let entries = self.wrap_table_parts(id, entries);
        self.partition(
            id,
            entries,
            |_| true,
            |builder, run| builder.wrap_unless_spaces(id, Display::Block, run),
        );
        let mut children = std::mem::take(&mut self.tree[id].children);
        let mut is_ordered = false;
        for &child in &children {
            let own = &mut self.tree[child];
            if !own.is(BoxFlags::OUT_OF_FLOW | BoxFlags::ITEM) {
                own.flags = (own.flags - BoxFlags::FLOAT - BoxFlags::ATOMIC - BoxFlags::LEGEND)
                    | BoxFlags::ITEM;
                self.restate(child);
            }
            is_ordered |= self.tree[child].style.flex.order != 0;
        }
        if is_ordered {
            children.sort_by_key(|&child| self.tree[child].style.flex.order);
        }
        self.tree[id].children = children;
    }

    /// Follows a change of the flags that a box takes from its parent.
    fn restate(&mut self, id: BoxId) {
        let own = &mut self.tree[id];
        own.update_style_flags();
        own.cache.clear();
        // A box that is new has no depth yet, and is summarized when it gets one.
        own.depth = 0;
    }

    /// Puts an anonymous table around each run of table parts that has none.
    fn wrap_table_parts(&mut self, id: BoxId, entries: Vec<Entry>) -> Vec<Entry> {
        let is_part = |builder: &Self, entry: &Entry| {
            builder.whole(entry).is_some_and(|own| {
                matches!(own.kind, BoxKind::RowGroup | BoxKind::Row | BoxKind::Column)
                    || own.is_cell()
                    || own.style.boxes.display == Display::TableCaption
            })
        };
        if !entries.iter().any(|entry| is_part(self, entry)) {
            return entries;
        }
        let display = if self.tree[id].kind == BoxKind::Inline {
            Display::InlineTable
        } else {
            Display::Table
        };
        let (mut result, mut parts) = (Vec::new(), Vec::new());
        for entry in entries {
            let is_space = matches!(&entry, Entry::Text(_, data) if data.bytes().all(is_space));
            if is_part(self, &entry) || (is_space && !parts.is_empty()) {
                parts.push(entry);
                continue;
            }
            if !parts.is_empty() {
                result.push(Entry::Whole(self.wrap(id, display, std::mem::take(&mut parts))));
            }
            result.push(entry);
        }
        if !parts.is_empty() {
            result.push(Entry::Whole(self.wrap(id, display, parts)));
        }
        result
    }

    fn fill_fieldset(&mut self, id: BoxId, mut entries: Vec<Entry>) {
        let is_legend = |own: &LayoutBox| {
            own.is_principal()
                && !own.is(BoxFlags::OUT_OF_FLOW)
                && own.style.boxes.float == Float::None
                && self
                    .document
                    .element(own.node)
                    .is_some_and(|element| element.is_html(&atom!("legend")))
        };
        let found = entries.iter().position(|entry| self.whole(entry).is_some_and(is_legend));
        let rare = self.tree[id].rare_mut();
        (rare.undecorated, rare.tracks) = ((0.0, 0.0), None);
        let display = match self.tree[id].style.boxes.display {
            Display::Flex | Display::InlineFlex => Display::Flex,
            Display::Grid | Display::InlineGrid => Display::Grid,
            _ => Display::FlowRoot,
        };
        let has_columns = self.tree[id].style.has_columns() && display == Display::FlowRoot;
        self.tree[id].state.set(State::HAS_COLUMNS, has_columns && found.is_none());
        self.tree[id].rare_mut().collapsed_borders.clear();
        let Some(Entry::Whole(legend)) = found.map(|at| entries.remove(at)) else {
            self.tree[id].kind = match display {
                Display::Flex => BoxKind::Flex,
                Display::Grid => BoxKind::Grid,
                _ => BoxKind::Block,
            };
            return self.fill_by_kind(id, entries);
        };
        self.tree[id].kind = BoxKind::Block;
        let own = &mut self.tree[legend];
        own.flags = (own.flags - BoxFlags::ATOMIC - BoxFlags::ITEM) | BoxFlags::LEGEND;
        self.restate(legend);
        self.adopt(id, legend);
        let content = self.wrap(id, display, entries);
        self.adopt(id, content);
    }

    fn fill_flow(&mut self, id: BoxId, mut entries: Vec<Entry>) {
        if let Some(&Entry::Whole(marker)) = entries.first()
            && self.tree[marker].is(BoxFlags::OUTSIDE_MARKER)
        {
            entries.remove(0);
            self.adopt(id, marker);
        }
        let entries = self.wrap_table_parts(id, entries);
        for entry in &entries {
            self.leave_items(entry);
        }
        let style = self.tree[id].style.clone();
        let is_block =
            |own: &LayoutBox| !own.is(BoxFlags::ATOMIC | BoxFlags::FLOAT | BoxFlags::OUT_OF_FLOW);
        let has_blocks = entries.iter().any(|entry| self.whole(entry).is_some_and(is_block));
        self.partition(id, entries, is_block, |builder, run| {
            let makes_line = |entry: &Entry| match builder.whole(entry) {
                Some(own) => own.is(BoxFlags::ATOMIC),
                None => !builder.is_blank(entry, &style),
            };
            if !run.iter().any(makes_line) {
                for entry in run {
                    if let Entry::Whole(child) = entry {
                        builder.adopt(id, child);
                    }
                }
            } else if has_blocks {
                let wrapper = builder.wrap(id, Display::Block, run);
                builder.adopt(id, wrapper);
            } else {
                let mut paragraph = Box::<Paragraph>::default();
                builder.add_pieces(id, id, run, &mut paragraph);
                builder.tree[id].paragraph = Some(paragraph);
            }
        });
    }

    /// Takes from a reused box what it had from a parent of another kind.
    fn leave_items(&mut self, entry: &Entry) {
        let Entry::Whole(id) = *entry else { return };
        let own = &mut self.tree[id];
        if own.is(BoxFlags::ATOMIC) && !own.style.boxes.display.is_inline_level() {
            own.flags -= BoxFlags::ATOMIC;
        }
        if own.is(BoxFlags::ITEM | BoxFlags::LEGEND) {
            let fresh = LayoutBox::styled(own.node, own.style.clone(), own.role, Some(own.kind));
            own.flags -= BoxFlags::ITEM | BoxFlags::LEGEND;
            own.flags |= fresh.flags & (BoxFlags::FLOAT | BoxFlags::ATOMIC);
            self.restate(id);
        }
    }

    fn add_pieces(
        &mut self,
        block: BoxId,
        owner: BoxId,
        entries: Vec<Entry>,
        paragraph: &mut Paragraph,
    ) {
        let piece = |kind, owner| Piece { kind, owner, range: 0..0 };
        for entry in entries {
            self.leave_items(&entry);
            match self.combine(owner, entry) {
                Entry::Text(node, data) => {
                    if let Some(node) = node {
                        self.tree.by_node.insert(node, block);
                    }
                    let mode = TextMode::new(&self.tree[owner].style, false, false);
                    paragraph.pieces.push(piece(PieceKind::Text { node, data, mode }, owner));
                }
                Entry::Symbol(symbol) => {
                    paragraph.pieces.push(piece(PieceKind::Symbol(symbol), owner))
                }
                Entry::Inline(id, _) if self.tree[id].role == Role::LineBreak => {
                    self.adopt(owner, id);
                    paragraph.pieces.push(piece(PieceKind::LineBreak, id));
                }
                Entry::Inline(id, inside) => {
                    self.adopt(owner, id);
                    paragraph.pieces.push(piece(PieceKind::Open, id));
                    let inside = self.wrap_table_parts(id, inside);
                    self.add_pieces(block, id, inside, paragraph);
                    paragraph.pieces.push(piece(PieceKind::Close, id));
                }
                Entry::Whole(id) => {
                    self.adopt(owner, id);
                    let own = &mut self.tree[id];
                    let kind = match own.flags {
                        flags if flags.contains(BoxFlags::OUT_OF_FLOW) => PieceKind::OutOfFlow,
                        flags if flags.contains(BoxFlags::FLOAT) => PieceKind::Float,
                        _ if own.style.boxes.display.is_inline_level() => PieceKind::Atomic,
                        _ => PieceKind::Block,
                    };
                    // A block inside an inline box is drawn through a fragment of its own line.
                    own.flags.set(
                        BoxFlags::ATOMIC,
                        matches!(kind, PieceKind::Atomic | PieceKind::Block),
                    );
                    paragraph.pieces.push(piece(kind, id));
                }
            }
        }
    }
}
