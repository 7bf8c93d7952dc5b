//! Which box an element makes.
//!
//! <https://drafts.csswg.org/css-display-3/#box-generation>

use std::rc::Rc;

use rvst_core::NodeId;
use rvst_style::values::{
    AlignKeyword, Appearance, AutoOrNone, BorderCollapse, BoxOrient, ColumnSpan, Contain,
    ContainerType, Display, Float, Overflow, Position,
};
use rvst_style::{ComputedStyle, Pseudo};
use rvst_tree::{Atom, Element, Namespace, atom};

use super::Builder;
use crate::scroll::StyledBars;
use crate::tree::{Role, State};
use crate::{BoxFlags, BoxId, BoxKind, LayoutBox};

/// Where the bridge puts the id of the element that opened a popover. No real name has a space.
const INVOKER: &str = " invoker";
const MAX_COLUMN_SPAN: i32 = 1000;
const MAX_ROW_SPAN: i32 = 65_534;

pub(super) const OBJECT_PICTURE: &str = " picture";

pub(super) fn is_replaced(element: &Element) -> bool {
    match element.namespace {
        Namespace::Svg => true,
        // The bridge says when it has a picture, which takes the place of its content.
        Namespace::Html if element.name == atom!("object") => {
            element.attribute_named(OBJECT_PICTURE).is_some()
        }
        Namespace::Html => matches!(
            element.name,
            atom!("img")
                | atom!("canvas")
                | atom!("video")
                | atom!("audio")
                | atom!("iframe")
                | atom!("embed")
        ),
        _ => false,
    }
}

/// An attribute read by HTML's rules for integers, which ignore what follows the digits.
pub(super) fn integer(element: &Element, name: &Atom) -> Option<i32> {
    let text = element.attribute(name)?.trim_start();
    let sign = usize::from(text.starts_with(['-', '+']));
    let digits = text[sign..].bytes().take_while(u8::is_ascii_digit).count();
    text[..sign + digits].parse().ok()
}

fn role_of(element: &Element, style: &ComputedStyle) -> Role {
    if element.namespace != Namespace::Html {
        return Role::Plain;
    }
    match element.name {
        atom!("br") => Role::LineBreak,
        atom!("ol") | atom!("ul") | atom!("menu") => Role::List,
        atom!("button") => Role::Button,
        atom!("fieldset") => Role::Fieldset,
        atom!("textarea") => Role::TextArea,
        atom!("progress") | atom!("meter") => Role::Gauge,
        atom!("select") => {
            let is_multiple = element.attribute(&atom!("multiple")).is_some();
            let rows = integer(element, &atom!("size")).filter(|&rows| rows > 0);
            if is_multiple || rows.is_some_and(|rows| rows > 1) {
                Role::ListBox
            } else {
                Role::Picker
            }
        }
        atom!("input") => {
            match &*element.attribute(&atom!("type")).unwrap_or("").to_ascii_lowercase() {
                "checkbox" | "radio" if style.boxes.appearance == Appearance::None => {
                    Role::BareCheckable
                }
                "checkbox" | "radio" => Role::Checkable,
                "range" => Role::Slider,
                "button" | "submit" | "reset" | "image" | "file" | "color" | "date" | "time"
                | "datetime-local" | "month" | "week" => Role::Picker,
                _ => Role::TextField,
            }
        }
        _ => Role::Plain,
    }
}

/// The columns and rows that a table part spans or a control shows, where they are not one.
fn span_of(element: &Element, role: Role) -> Option<(u16, u16)> {
    let count = |name, default: i32, most: i32| {
        integer(element, &name).filter(|&count| count > 0).unwrap_or(default).min(most) as u16
    };
    let most = i32::from(u16::MAX);
    let span = match (role, &element.name) {
        (Role::TextField, _) => return Some((count(atom!("size"), 20, most), 1)),
        (Role::TextArea, _) => {
            return Some((count(atom!("cols"), 20, most), count(atom!("rows"), 2, most)));
        }
        (Role::ListBox, _) => return Some((1, count(atom!("size"), 4, most))),
        (_, &atom!("td") | &atom!("th")) => {
            let to_the_end = integer(element, &atom!("rowspan")) == Some(0);
            let rows = if to_the_end { u16::MAX } else { count(atom!("rowspan"), 1, MAX_ROW_SPAN) };
            (count(atom!("colspan"), 1, MAX_COLUMN_SPAN), rows)
        }
        (_, &atom!("col") | &atom!("colgroup")) => (count(atom!("span"), 1, MAX_COLUMN_SPAN), 1),
        _ => return None,
    };
    (span != (1, 1)).then_some(span)
}

/// How many characters the longest value of a number field has, if its limits tell.
fn number_columns(element: &Element) -> Option<u16> {
    let text = |name| element.attribute(&name);
    text(atom!("type")).filter(|kind| kind.eq_ignore_ascii_case("number"))?;
    let number = |name| text(name)?.parse::<f64>().ok().filter(|value| value.is_finite());
    if text(atom!("step")).is_some_and(|step| step.eq_ignore_ascii_case("any")) {
        return None;
    }
    let step = number(atom!("step")).filter(|&step| step > 0.0).unwrap_or(1.0);
    let (mut whole, mut fraction) = (0, 0);
    for digits in [number(atom!("min"))?, number(atom!("max"))?, step].map(|it| it.to_string()) {
        let point = digits.find('.').unwrap_or(digits.len());
        (whole, fraction) = (whole.max(point), fraction.max(digits.len() - point));
    }
    Some((whole + fraction) as u16)
}

fn kind_of(style: &ComputedStyle, role: Role) -> BoxKind {
    use Display::*;
    match style.boxes.display {
        _ if role == Role::LineBreak => BoxKind::Inline,
        _ if role == Role::ForeignObject => BoxKind::Block,
        _ if role.is_row() => BoxKind::Flex,
        _ if matches!(role, Role::TextArea | Role::ListBox | Role::Gauge | Role::Checkable) => {
            BoxKind::Block
        }
        Flex | InlineFlex => BoxKind::Flex,
        Grid | InlineGrid => BoxKind::Grid,
        WebkitBox | WebkitInlineBox if style.boxes.webkit_box_orient == BoxOrient::Horizontal => {
            BoxKind::Flex
        }
        _ if matches!(role, Role::Button | Role::Fieldset | Role::BareCheckable) => BoxKind::Block,
        Inline | InlineListItem | Contents | Ruby => BoxKind::Inline,
        Table | InlineTable => BoxKind::Table,
        TableRowGroup | TableHeaderGroup | TableFooterGroup => BoxKind::RowGroup,
        TableRow => BoxKind::Row,
        TableColumn | TableColumnGroup => BoxKind::Column,
        _ => BoxKind::Block,
    }
}

impl LayoutBox {
    /// A box with all the flags that follow from its style. Without a kind, the style decides.
    pub(super) fn styled(
        node: NodeId,
        style: Rc<ComputedStyle>,
        role: Role,
        kind: Option<BoxKind>,
    ) -> Self {
        let mut new = Self::new(node, kind.unwrap_or_else(|| kind_of(&style, role)), style.clone());
        new.role = role;
        if role == Role::LineBreak {
            return new;
        }
        let (boxes, containment) = (&style.boxes, style.containment());
        let is_inline = new.kind == BoxKind::Inline;
        let flags = &mut new.flags;
        flags.set(BoxFlags::OUT_OF_FLOW, boxes.position.is_out_of_flow());
        flags.set(BoxFlags::FIXED, boxes.position == Position::Fixed);
        flags.set(
            BoxFlags::FLOAT,
            boxes.float != Float::None && !boxes.position.is_out_of_flow() && !is_inline,
        );
        flags.set(BoxFlags::ATOMIC, boxes.display.is_inline_level() && !is_inline);
        if matches!(new.kind, BoxKind::Block | BoxKind::Flex | BoxKind::Grid | BoxKind::Table) {
            let clips = containment.contains(Contain::PAINT);
            flags.set(BoxFlags::CLIPS_X, clips || boxes.overflow_x != Overflow::Visible);
            flags.set(BoxFlags::CLIPS_Y, clips || boxes.overflow_y != Overflow::Visible);
            flags.set(BoxFlags::SCROLLS, style.is_scroll_container() && new.kind != BoxKind::Table);
        }
        let collapses = style.text.border_collapse == BorderCollapse::Collapse;
        new.flags.set(BoxFlags::COLLAPSED_BORDERS, collapses && new.kind == BoxKind::Table);
        let contains_fixed = if is_inline { style.is_filtered() } else { style.contains_fixed() };
        new.state.set(State::CONTAINS_FIXED, contains_fixed);
        let contains_absolute =
            boxes.position != Position::Static || new.has(State::CONTAINS_FIXED);
        new.state.set(State::CONTAINS_ABSOLUTE, contains_absolute);
        let is_container =
            new.kind == BoxKind::Block && matches!(role, Role::Plain | Role::List | Role::Button);
        new.state.set(State::HAS_COLUMNS, is_container && style.has_columns());
        new.state.set(State::ANCHORED, style.is_anchored());
        new.update_style_flags();
        new
    }

    /// Sets the flags that can change without the box being made anew.
    pub(super) fn update_style_flags(&mut self) {
        let style = &self.style;
        let is_layer = style.boxes.position != Position::Static
            || style.is_stacking_context(self.is(BoxFlags::ITEM));
        let flows = matches!(style.boxes.display, Display::Block | Display::ListItem)
            && self.kind == BoxKind::Block
            && matches!(self.role, Role::Plain | Role::List)
            && !self
                .is(BoxFlags::FLOAT | BoxFlags::OUT_OF_FLOW | BoxFlags::ITEM | BoxFlags::SCROLLS)
            && !self.is(BoxFlags::OUTSIDE_MARKER | BoxFlags::LEGEND)
            && !self.has(State::HAS_COLUMNS | State::TURNS)
            && !style.containment().intersects(Contain::LAYOUT | Contain::PAINT)
            && style.columns.column_span == ColumnSpan::None
            && style.boxes.container_type == ContainerType::Normal
            && style.flex.align_content.keyword == AlignKeyword::Normal
            && self.parent != Some(BoxId::ROOT);
        self.flags.set(BoxFlags::LAYER, is_layer && self.role != Role::LineBreak);
        self.state.set(State::INDEPENDENT, !flows && self.kind != BoxKind::Inline);
    }
}

impl Builder<'_> {
    /// Fills the box of an `svg`. A box that it had before is kept.
    pub(super) fn build_foreign_objects(&mut self, root: BoxId) {
        let node = self.tree[root].node;
        let own = self.data.foreign_objects.iter().filter(|(_, place)| place.root == node);
        let mut places: Vec<_> = own.map(|(&node, &place)| (node, place)).collect();
        places.sort_unstable_by_key(|(node, _)| node.get());
        for (node, place) in places {
            let is_foreign =
                self.document.element(node).is_some_and(|it| it.is_svg(&atom!("foreignObject")));
            let Some(style) = self
                .styles
                .style(node)
                .filter(|it| is_foreign && it.boxes.display != Display::None)
            else {
                continue;
            };
            let id = match self.tree.box_of(node) {
                Some(known) if self.tree[known].parent.is_none() => known,
                known => {
                    known.inspect(|&known| self.tree.destroy(known));
                    let mut new = LayoutBox::styled(node, style.clone(), Role::ForeignObject, None);
                    new.flags -= BoxFlags::ATOMIC;
                    new.state |= State::CONTAINS_FIXED | State::CONTAINS_ABSOLUTE;
                    new.rare_mut().scroll_offset =
                        self.data.scroll_offsets.get(&node).copied().unwrap_or_default();
                    let id = self.add(new);
                    self.tree.by_node.insert(node, id);
                    self.build_children(id);
                    id
                }
            };
            self.tree[id].rare_mut().foreign_object = Some(place.into());
            self.adopt(root, id);
        }
    }

    pub(super) fn note_target_group(&mut self, node: NodeId, style: &ComputedStyle) {
        if style.scroll.scroll_target_group == AutoOrNone::Auto {
            self.data.target_groups.insert(node);
        }
    }

    /// Makes an element's own box, without its content.
    pub(super) fn element_box(
        &mut self,
        node: NodeId,
        element: &Element,
        style: &Rc<ComputedStyle>,
    ) -> BoxId {
        self.note_target_group(node, style);
        let role = role_of(element, style);
        let kind =
            (is_replaced(element) && self.alt_text(node).is_none()).then_some(BoxKind::Replaced);
        let mut new = LayoutBox::styled(node, style.clone(), role, kind);
        if kind.is_some() {
            new.rare_mut().natural = self.natural_size(node, element);
        }
        if let Some(span) = span_of(element, role) {
            new.rare_mut().span = Some(span);
        }
        // A filter on the root, as for a dark theme, leaves fixed boxes to the viewport.
        if style.is_filtered()
            && !style.has_transform()
            && self.document.root_element() == Some(node)
        {
            new.state.remove(State::CONTAINS_FIXED);
            new.state.set(State::CONTAINS_ABSOLUTE, style.boxes.position != Position::Static);
        }
        if let Some(columns) = number_columns(element).filter(|_| role == Role::TextField) {
            let rare = new.rare_mut();
            (rare.span, rare.has_spinner) = (Some((columns, 1)), true);
        }
        if self.document.root_element() == Some(node) {
            new.mode = self.tree[BoxId::ROOT].mode;
        }
        if self.document.top_layer().contains(&node) {
            let rare = new.rare_mut();
            rare.flat_parent = self.document.flat_parent(node);
            rare.invoker =
                element.attribute_named(INVOKER).and_then(|id| NodeId::new(id.parse().ok()?));
        }
        let has_first = [Pseudo::FirstLine, Pseudo::FirstLetter]
            .iter()
            .any(|&it| self.styles.pseudo_style(node, it).is_some());
        new.state.set(State::STYLES_FIRST_LINE, has_first && new.kind == BoxKind::Block);
        let editable = element.attribute(&atom!("contenteditable"));
        new.state.set(
            State::EDITABLE,
            editable.is_some_and(|value| !value.eq_ignore_ascii_case("false")),
        );
        if new.is(BoxFlags::CLIPS_X | BoxFlags::CLIPS_Y) && self.overflow_source() == Some(node) {
            new.flags -= BoxFlags::CLIPS_X | BoxFlags::CLIPS_Y | BoxFlags::SCROLLS;
            new.update_style_flags();
        }
        if new.is(BoxFlags::SCROLLS) {
            if let Some(&offset) = self.data.scroll_offsets.get(&node) {
                new.rare_mut().scroll_offset = offset;
            }
            let shown =
                self.tree.box_of(node).map_or([false; 2], |old| self.tree[old].shown_bars());
            new.set_styled_bars(StyledBars::new(self.styles, node, style), shown);
        }
        let id = self.add(new);
        self.tree.by_node.insert(node, id);
        id
    }
}
