//! Runs counters and quotes through the boxes that have to do with them, in tree order.
//!
//! <https://drafts.csswg.org/css-lists-3/#auto-numbering>

use rvst_style::values::{Content, ContentItem, CounterChange, Name};
use rvst_style::{ComputedStyle, Pseudo};
use rvst_tree::atom;

use super::Builder;
use super::elements::integer;
use super::generated::text_runs;
use crate::inline::PieceKind;
use crate::tree::{Role, State};
use crate::{BoxFlags, BoxId};

const LIST_ITEM: &str = "list-item";
const ENGLISH_QUOTES: &str = "\u{201C}\u{201D}\u{2018}\u{2019}";
/// On each line, four marks and the languages that use them.
const QUOTES: &str = include_str!("quotes.generated.txt");

/// The marks that open and close a quotation, and then a nested one.
/// <https://drafts.csswg.org/css-content-3/#valdef-quotes-auto>
fn quotes_of(style: &ComputedStyle) -> &'static str {
    let tag = style.font.webkit_locale.value().map_or("", |tag| tag).to_ascii_lowercase();
    let mut tags = std::iter::successors(Some(&*tag), |tag| Some(tag.rsplit_once('-')?.0));
    let lines = || QUOTES.lines().filter_map(|line| line.split_once(' '));
    let found = tags.find_map(|tag| lines().find(|line| line.1.split(' ').any(|it| it == tag)));
    found.map_or(ENGLISH_QUOTES, |line| line.0)
}

struct Counter {
    name: Name,
    value: i32,
    /// What a list item adds: less than zero in a reversed list.
    step: i32,
}

impl Counter {
    /// An increment that would overflow is left out.
    fn add(&mut self, amount: i32) {
        self.value = self.value.checked_add(amount).unwrap_or(self.value);
    }
}

/// The counters in scope, outermost first.
#[derive(Default)]
struct Scope {
    counters: Vec<Counter>,
    quote_depth: usize,
}

impl Scope {
    /// `level` is where the counters of the element's earlier siblings begin.
    fn reset(&mut self, name: &str, value: i32, step: i32, level: usize) {
        let sibling = self.counters[level..].iter().position(|each| &*each.name == name);
        let new = Counter { name: name.into(), value, step };
        match sibling {
            Some(at) => self.counters[level + at] = new,
            None => self.counters.push(new),
        }
    }

    fn innermost(&mut self, name: &str) -> &mut Counter {
        let at = self.counters.iter().rposition(|each| &*each.name == name).unwrap_or_else(|| {
            self.counters.push(Counter { name: name.into(), value: 0, step: 1 });
            self.counters.len() - 1
        });
        &mut self.counters[at]
    }

    fn quote(&self, style: &ComputedStyle, opens: bool) -> String {
        let Some(pairs) = style.text.quotes.value() else {
            let index = 2 * self.quote_depth.min(1) + usize::from(!opens);
            return quotes_of(style).chars().nth(index).into_iter().collect();
        };
        let pair = pairs.get(self.quote_depth).or(pairs.last());
        let pair = pair.map(|pair| (&*pair.open, &*pair.close));
        pair.map_or("", |(open, close)| if opens { open } else { close }).to_owned()
    }

    fn text_of(&mut self, item: &ContentItem, style: &ComputedStyle) -> String {
        match item {
            ContentItem::Text(text) => text.to_string(),
            ContentItem::Counter { name, style } => style.format(self.innermost(name).value),
            ContentItem::Counters { name, separator, style } => {
                self.innermost(name);
                let named = self.counters.iter().filter(|each| each.name == *name);
                named.map(|each| style.format(each.value)).collect::<Vec<_>>().join(separator)
            }
            ContentItem::OpenQuote | ContentItem::NoOpenQuote => {
                let mark = (*item == ContentItem::OpenQuote).then(|| self.quote(style, true));
                self.quote_depth += 1;
                mark.unwrap_or_default()
            }
            ContentItem::CloseQuote | ContentItem::NoCloseQuote if self.quote_depth > 0 => {
                self.quote_depth -= 1;
                if *item == ContentItem::CloseQuote {
                    self.quote(style, false)
                } else {
                    String::new()
                }
            }
            _ => String::new(),
        }
    }
}

fn names_list_item(changes: &[CounterChange]) -> bool {
    changes.iter().any(|change| &*change.name == LIST_ITEM)
}

impl Builder<'_> {
    pub(super) fn update_counters(&mut self) {
        self.count_children(BoxId::ROOT, &mut Scope::default(), 0);
    }

    fn count_children(&mut self, id: BoxId, scope: &mut Scope, level: usize) {
        for index in 0..self.tree[id].children.len() {
            let child = self.tree[id].children[index];
            if !self.tree[child].has(State::COUNTS) {
                continue;
            }
            if self.tree[child].is(BoxFlags::ANONYMOUS) {
                self.count_children(child, scope, level);
                continue;
            }
            let before = scope.counters.len();
            self.apply_counters(child, scope, level);
            if self.tree[child].shows_count() {
                self.show_count(child, scope);
            }
            let inner = scope.counters.len();
            self.count_children(child, scope, inner);
            scope.counters.truncate(inner);
            // A counter that nests in an outer one of its name ends with its element.
            for at in (before..inner).rev() {
                if scope.counters[..level].iter().any(|outer| outer.name == scope.counters[at].name)
                {
                    scope.counters.remove(at);
                }
            }
        }
    }

    fn apply_counters(&self, id: BoxId, scope: &mut Scope, level: usize) {
        let own = &self.tree[id];
        let changes = &own.style.content;
        let element = self.document.element(own.node).filter(|_| own.is_principal());
        let attribute = |name| element.and_then(|element| integer(element, &name));
        for change in changes.counter_reset.iter() {
            scope.reset(&change.name, change.value, 1, level);
        }
        let is_reset = |change: &CounterChange| &*change.name == LIST_ITEM && change.value != 0;
        if own.role == Role::List && !changes.counter_reset.iter().any(is_reset) {
            let is_reversed =
                element.is_some_and(|element| element.attribute(&atom!("reversed")).is_some());
            let step = if is_reversed { -1 } else { 1 };
            let first = attribute(atom!("start"))
                .unwrap_or_else(|| if is_reversed { self.items_in(id) } else { 1 });
            scope.reset(LIST_ITEM, first.saturating_sub(step), step, level);
        }
        for change in changes.counter_increment.iter() {
            scope.innermost(&change.name).add(change.value);
        }
        if own.style.boxes.display.is_list_item() {
            let counter = scope.innermost(LIST_ITEM);
            if !names_list_item(&changes.counter_increment) {
                counter.add(counter.step);
            }
            counter.value = attribute(atom!("value")).unwrap_or(counter.value);
        }
        for change in changes.counter_set.iter() {
            scope.innermost(&change.name).value = change.value;
        }
    }

    /// How many list items a list has, not counting those of the lists inside it.
    fn items_in(&self, id: BoxId) -> i32 {
        let counting = self.tree[id].children.iter().filter(|&&child| {
            self.tree[child].has(State::COUNTS) && self.tree[child].role != Role::List
        });
        let is_item = |child: BoxId| self.tree[child].style.boxes.display.is_list_item();
        counting.map(|&child| i32::from(is_item(child)) + self.items_in(child)).sum()
    }

    fn show_count(&mut self, id: BoxId, scope: &mut Scope) {
        let style = self.tree[id].style.clone();
        let texts: Vec<String> = match &style.content.content {
            Content::Items(items) => text_runs(items)
                .map(|run| run.iter().map(|item| scope.text_of(item, &style)).collect())
                .collect(),
            _ if self.tree[id].pseudo == Some(Pseudo::Marker) => {
                vec![style.text.list_style_type.marker(scope.innermost(LIST_ITEM).value)]
            }
            _ => return,
        };
        self.show_texts(id, &mut texts.into_iter());
    }

    /// Fills the pieces of text in a generated box, which may lie in anonymous boxes inside it.
    fn show_texts(&mut self, id: BoxId, texts: &mut impl Iterator<Item = String>) {
        let block = self.tree.block_around(id);
        let Some(paragraph) = &mut self.tree[block].paragraph else {
            return self.tree[id]
                .children
                .clone()
                .into_iter()
                .for_each(|child| self.show_texts(child, texts));
        };
        let mut has_changed = false;
        for piece in paragraph.pieces.iter_mut().filter(|piece| piece.owner == id) {
            if let PieceKind::Text { data, .. } = &mut piece.kind
                && let Some(text) = texts.next().filter(|text| **text != **data)
            {
                (*data, has_changed) = (text.into(), true);
            }
        }
        if has_changed {
            paragraph.unprepare();
            self.renew_first_letter(block);
            self.tree.request(block, State::NEEDS_LAYOUT);
        }
        for child in self.tree[id].children.clone() {
            if self.tree[child].squeezes_text() {
                self.show_texts(child, texts);
            }
        }
    }
}
