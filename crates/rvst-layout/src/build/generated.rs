//! The boxes of `::before`, `::after` and `::marker`.
//!
//! <https://drafts.csswg.org/css-pseudo-4/#generated-content>

use std::rc::Rc;

use rvst_core::NodeId;
use rvst_style::values::{
    AutoOr, Content, ContentItem, CounterStyle, Direction, Display, Image, LengthPercentage,
    ListStylePosition, ListStyleType, NumericVariants, TextAlign, TextAlignLast, TextTransform,
    TextWrapMode, UnicodeBidi, WhiteSpaceCollapse,
};
use rvst_style::{ComputedStyle, Pseudo};

use super::{Builder, Entry};
use crate::tree::Role;
use crate::{BoxFlags, BoxId, BoxKind, LayoutBox, NaturalSize, Symbol};

/// Stands in for a count until the counters are run, and keeps a piece of text in place for it.
const PENDING_COUNT: &str = "0";

const MARKER_PICTURE_GAP: f32 = 7.0;

/// A marker's style, with what the standard fixes for every marker.
pub(super) fn marker_style(given: &ComputedStyle) -> Rc<ComputedStyle> {
    let is_outside = given.text.list_style_position == ListStylePosition::Outside;
    let mut style =
        ComputedStyle::anonymous(given, if is_outside { Display::Block } else { Display::Inline });
    let own = Rc::make_mut(&mut style);
    own.content = given.content.clone();
    Rc::make_mut(&mut own.boxes).unicode_bidi = given.boxes.unicode_bidi;
    let text = Rc::make_mut(&mut own.text);
    text.text_indent = LengthPercentage::ZERO;
    (text.text_align, text.text_align_last) = (TextAlign::Start, TextAlignLast::Auto);
    if is_outside {
        text.white_space_collapse = WhiteSpaceCollapse::Preserve;
        text.text_wrap_mode = TextWrapMode::NoWrap;
    }
    style
}

/// What stands for the `::marker` of a `::before` or an `::after`, which no selector reaches.
pub(super) fn nested_marker_style(item: &ComputedStyle) -> ComputedStyle {
    let mut style = ComputedStyle::inheriting(item);
    Rc::make_mut(&mut style.boxes).unicode_bidi = UnicodeBidi::Isolate;
    Rc::make_mut(&mut style.font).font_variant_numeric = NumericVariants::TABULAR_NUMS;
    let text = Rc::make_mut(&mut style.text);
    text.text_transform = TextTransform::None;
    if item.boxes.display.is_inline_box() {
        text.list_style_position = ListStylePosition::Inside;
    }
    style
}

fn fixed_text(items: &[ContentItem]) -> Rc<str> {
    if let [ContentItem::Text(only)] = items {
        return only.clone();
    }
    let parts = items.iter().map(|item| match item {
        ContentItem::Text(text) => &**text,
        _ => PENDING_COUNT,
    });
    parts.collect::<String>().into()
}

/// The runs of `content` between its pictures, each of which becomes one piece of text.
pub(super) fn text_runs(items: &[ContentItem]) -> impl Iterator<Item = &[ContentItem]> {
    items
        .split(|item| matches!(item, ContentItem::Image(_)))
        .filter(|run| !fixed_text(run).is_empty())
}

/// The address of the picture that a box shows in generated content.
pub(crate) fn picture_url(own: &LayoutBox) -> Option<&Rc<str>> {
    match &own.style.content.content {
        Content::Items(items) if own.kind == BoxKind::Replaced && !own.is_principal() => {
            match items.first()? {
                ContentItem::Image(Image::Url(url)) => Some(url),
                _ => None,
            }
        }
        _ => None,
    }
}

fn marker_content(style: &ComputedStyle) -> Option<Entry> {
    let text = match (&style.content.content, &style.text.list_style_type) {
        (Content::None | Content::Items(_), _) | (_, ListStyleType::None) => return None,
        (_, ListStyleType::Text(text)) => text.clone(),
        (_, ListStyleType::Defined(..)) => PENDING_COUNT.into(),
        (_, ListStyleType::Style(counter)) => {
            return Some(Entry::Symbol(match counter {
                CounterStyle::Disc => Symbol::Disc,
                CounterStyle::Circle => Symbol::Circle,
                CounterStyle::Square => Symbol::Square,
                CounterStyle::DisclosureOpen => Symbol::DisclosureOpen,
                CounterStyle::DisclosureClosed => Symbol::DisclosureClosed,
                _ => return Some(Entry::Text(None, PENDING_COUNT.into())),
            }));
        }
    };
    (!text.is_empty()).then_some(Entry::Text(None, text))
}

impl Builder<'_> {
    pub(super) fn collect_generated(
        &mut self,
        node: NodeId,
        pseudo: Pseudo,
        entries: &mut Vec<Entry>,
    ) {
        let Some(style) = self.styles.pseudo_style(node, pseudo) else { return };
        let Content::Items(items) = &style.content.content else { return };
        if style.boxes.display == Display::None {
            return;
        }
        let mut inside = Vec::new();
        if style.boxes.display.is_list_item() {
            self.add_marker(node, &nested_marker_style(style), &mut inside);
        }
        inside.extend(self.content_entries(node, pseudo, style, items));
        let new = LayoutBox::styled(node, style.clone(), Role::Plain, None);
        let (id, entry) = self.pseudo_entry(new, pseudo, inside);
        self.tree.by_pseudo.insert((node, pseudo), id);
        entries.push(entry);
    }

    pub(super) fn collect_marker(&mut self, node: NodeId, entries: &mut Vec<Entry>) {
        let Some(given) = self.styles.pseudo_style(node, Pseudo::Marker) else { return };
        if let Some(id) = self.add_marker(node, given, entries) {
            self.tree.by_pseudo.insert((node, Pseudo::Marker), id);
        }
    }

    fn add_marker(
        &mut self,
        node: NodeId,
        given: &ComputedStyle,
        entries: &mut Vec<Entry>,
    ) -> Option<BoxId> {
        let style = marker_style(given);
        let content = match (&given.content.content, &given.text.list_style_image) {
            (Content::Items(items), _) => self.content_entries(node, Pseudo::Marker, &style, items),
            (Content::Normal, image @ Image::Url(_)) => {
                vec![self.picture(node, Pseudo::Marker, &style, image, MARKER_PICTURE_GAP)]
            }
            _ => marker_content(given).into_iter().collect(),
        };
        if content.is_empty() {
            return None;
        }
        let mut new = LayoutBox::styled(node, style, Role::Plain, None);
        if new.kind != BoxKind::Inline {
            new.flags |= BoxFlags::OUTSIDE_MARKER;
            new.update_style_flags();
        }
        let (id, entry) = self.pseudo_entry(new, Pseudo::Marker, content);
        entries.push(entry);
        Some(id)
    }

    fn content_entries(
        &mut self,
        node: NodeId,
        pseudo: Pseudo,
        style: &ComputedStyle,
        items: &[ContentItem],
    ) -> Vec<Entry> {
        let mut entries = Vec::new();
        for run in items.split_inclusive(|item| matches!(item, ContentItem::Image(_))) {
            entries.extend(text_runs(run).map(|run| Entry::Text(None, fixed_text(run))));
            if let Some(ContentItem::Image(image @ Image::Url(_))) = run.last() {
                entries.push(self.picture(node, pseudo, style, image, 0.0));
            }
        }
        entries
    }

    /// An anonymous box whose `content` is one picture, with `gap` after it.
    fn picture(
        &mut self,
        node: NodeId,
        pseudo: Pseudo,
        parent: &ComputedStyle,
        image: &Image,
        gap: f32,
    ) -> Entry {
        let mut style = ComputedStyle::anonymous(parent, Display::Inline);
        let own = Rc::make_mut(&mut style);
        Rc::make_mut(&mut own.content).content =
            Content::Items(Rc::new([ContentItem::Image(image.clone())]));
        let spacing = Rc::make_mut(&mut own.spacing);
        let end = if parent.text.direction == Direction::Rtl {
            &mut spacing.margin_left
        } else {
            &mut spacing.margin_right
        };
        *end = AutoOr::Value(LengthPercentage::Length(gap));
        let mut new = LayoutBox::styled(node, style, Role::Plain, Some(BoxKind::Replaced));
        new.flags |= BoxFlags::ANONYMOUS;
        new.pseudo = Some(pseudo);
        new.rare_mut().natural = NaturalSize::of(0.0, 0.0);
        let id = self.add(new);
        self.data.unsized_pictures.insert(id);
        Entry::Whole(id)
    }

    fn pseudo_entry(
        &mut self,
        mut new: LayoutBox,
        pseudo: Pseudo,
        inside: Vec<Entry>,
    ) -> (BoxId, Entry) {
        new.pseudo = Some(pseudo);
        let kind = new.kind;
        let id = self.add(new);
        if kind == BoxKind::Inline {
            return (id, Entry::Inline(id, inside));
        }
        self.fill(id, inside);
        (id, Entry::Whole(id))
    }
}
