//! The flags by which a box speaks for its descendants.

use rvst_style::values::{Content, ContentItem, CounterStyle, ListStyleType, Position};
use rvst_style::{ComputedStyle, Pseudo};

use super::{BoxFlags, BoxId, BoxKind, BoxTree, LayoutBox, Role, State};

const DERIVED_FLAGS: BoxFlags =
    BoxFlags::HAS_LAYERS.union(BoxFlags::HAS_FLOATS).union(BoxFlags::ESCAPES);
const DERIVED_STATE: State = State::COUNTS
    .union(State::SHOWS_COUNT)
    .union(State::LEAKS_FLOATS)
    .union(State::STICKS)
    .union(State::HAS_GENERATED)
    .union(State::VERTICAL)
    .union(State::ANCHORING);

impl LayoutBox {
    /// Whether it is generated content whose text depends on a counter or on the depth of quotes.
    pub(crate) fn shows_count(&self) -> bool {
        if self.pseudo.is_none() || self.is(BoxFlags::ANONYMOUS) {
            return false;
        }
        match (&self.style.content.content, &self.style.text.list_style_type) {
            (Content::Items(items), _) => items
                .iter()
                .any(|item| !matches!(item, ContentItem::Text(_) | ContentItem::Image(_))),
            (_, ListStyleType::Style(CounterStyle::Decimal) | ListStyleType::Defined(..)) => {
                self.pseudo == Some(Pseudo::Marker)
            }
            _ => false,
        }
    }
}

fn changes_counters(style: &ComputedStyle) -> bool {
    let own = &style.content;
    style.boxes.display.is_list_item()
        || !(own.counter_reset.is_empty()
            && own.counter_increment.is_empty()
            && own.counter_set.is_empty())
}

impl BoxTree {
    /// Derives a box's flags from its children's. Returns whether any changed.
    pub(crate) fn summarize(&mut self, id: BoxId) -> bool {
        let own = &self[id];
        let (mut flags, mut state) = (BoxFlags::empty(), State::empty());
        for child in own.children.iter().map(|&child| &self[child]) {
            flags |= child.flags & DERIVED_FLAGS;
            state |= child.state
                & (State::COUNTS
                    | State::SHOWS_COUNT
                    | State::STICKS
                    | State::VERTICAL
                    | State::ANCHORING);
            if child.is(BoxFlags::LAYER) {
                flags |= BoxFlags::HAS_LAYERS;
            }
            if child.is(BoxFlags::FIXED) {
                flags |= BoxFlags::FIXED_ESCAPES;
            } else if child.is(BoxFlags::OUT_OF_FLOW) {
                flags |= BoxFlags::ABSOLUTE_ESCAPES;
            } else if child.is(BoxFlags::FLOAT) {
                flags |= BoxFlags::HAS_FLOATS;
                state |= State::LEAKS_FLOATS;
            }
            state |= child.state & State::LEAKS_FLOATS;
            if !child.is_principal() {
                state |= State::HAS_GENERATED;
            }
        }
        if own.has(State::CONTAINS_ABSOLUTE) {
            flags -= BoxFlags::ABSOLUTE_ESCAPES;
        }
        if own.has(State::CONTAINS_FIXED) {
            flags -= BoxFlags::FIXED_ESCAPES;
        }
        if own.has(State::INDEPENDENT) {
            state -= State::LEAKS_FLOATS;
        }
        if !matches!(own.kind, BoxKind::Row | BoxKind::RowGroup) {
            state -= State::STICKS;
        }
        if own.style.boxes.position == Position::Sticky {
            state |= State::STICKS;
        }
        if own.mode.is_vertical() {
            state |= State::VERTICAL;
        }
        if own.has(State::ANCHORED) || !own.style.anchoring.anchor_name.is_empty() {
            state |= State::ANCHORING;
        }
        if own.shows_count() {
            state |= State::COUNTS | State::SHOWS_COUNT;
        } else if own.role == Role::List || changes_counters(&own.style) {
            state |= State::COUNTS;
        }
        let own = &mut self[id];
        let before = (own.flags, own.state);
        own.flags = (own.flags - DERIVED_FLAGS) | flags;
        own.state = (own.state - DERIVED_STATE) | state;
        before != (own.flags, own.state)
    }

    /// Brings the flags of every box that waits for it up to date.
    pub(crate) fn update_summaries(&mut self) {
        while let Some(id) = self.next_for(State::NEEDS_SUMMARY) {
            if self.summarize(id)
                && let Some(parent) = self[id].parent
            {
                self.request(parent, State::NEEDS_SUMMARY);
                self.request(parent, State::NEEDS_OVERFLOW);
            }
        }
    }
}
