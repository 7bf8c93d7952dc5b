//! Finds where one line ends.
//!
//! <https://drafts.csswg.org/css-text-3/#line-breaking>

use rvst_style::ComputedStyle;
use rvst_style::values::{OverflowWrap, WhiteSpaceCollapse, WordBreak};
use rvst_text::grapheme_boundary;

use super::opportunities::wraps;
use super::{Item, ItemKind, Paragraph, collapses_spaces};
use crate::BoxTree;
use crate::units::{STEP, snap};

/// A place in a paragraph: in an item, or at its start if the offset is not past that.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Position {
    pub item: usize,
    pub offset: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Ending {
    Wrap,
    /// It wraps at a soft hyphen, which is then shown.
    Hyphen,
    /// A forced break, a block, or the end of the paragraph.
    Last,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct LineEnd {
    /// Where the next line begins.
    pub next: Position,
    /// The width of the line, without the spaces at its end.
    pub width: f32,
    pub ending: Ending,
}

/// What is known of the items that are not text, by their index.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Advance {
    /// For a tab, the distance between stops.
    pub width: f32,
    /// For an atomic box, from the top of its margin box to its baseline. For a tab, the least that
    /// it advances. For an edge, the box's other edge.
    pub extra: f32,
}

impl Advance {
    pub fn of_tab_at(self, x: f32) -> f32 {
        if self.width <= 0.0 {
            return 0.0;
        }
        let distance = self.width - x.rem_euclid(self.width);
        snap(if distance < self.extra { distance + self.width } else { distance })
    }
}

/// Whether spaces at the end of a line stick out of it instead of making it wrap.
pub(super) fn spaces_hang(style: &ComputedStyle) -> bool {
    collapses_spaces(style)
        || (style.text.white_space_collapse == WhiteSpaceCollapse::Preserve && wraps(style))
}

/// The spaces that this is about. As in Chromium, the typographic ones are not among them.
pub(super) fn may_hang(character: char) -> bool {
    matches!(character, ' ' | '\u{3000}')
}

pub(super) struct Breaker<'a> {
    pub tree: &'a BoxTree,
    pub paragraph: &'a Paragraph,
    pub advances: &'a [Advance],
    pub hyphen: f32,
    /// Whether this is for the min-content width, which `overflow-wrap: break-word` does not lower.
    pub is_minimum: bool,
}

/// The state of the search along one line.
struct Scan {
    limit: f32,
    x: f32,
    /// How much of `x` is spaces that may hang.
    trailing: f32,
    has_content: bool,
    /// The last opportunity that fits.
    fit: Option<LineEnd>,
    /// Where a word may be cut if no opportunity fits.
    cut: Option<LineEnd>,
}

impl Scan {
    /// Considers a place to end. Returns the line's end once it is known.
    fn offer(&mut self, end: LineEnd) -> Option<LineEnd> {
        if end.width > self.limit {
            return self.fit.or(self.cut).or(Some(end));
        }
        self.fit = Some(end);
        (end.ending == Ending::Last).then_some(end)
    }
}

impl Breaker<'_> {
    /// `indent` is where the content begins, and counts towards the width.
    pub fn next_line(&self, start: Position, available: f32, indent: f32) -> LineEnd {
        let items = &self.paragraph.items;
        let breaks = self.paragraph.breaks.as_deref().unwrap_or_default();
        let mut scan = Scan {
            limit: available + STEP,
            x: indent,
            trailing: 0.0,
            has_content: false,
            fit: None,
            cut: None,
        };
        // Where a break before the next content goes: after closing edges, and before opening ones.
        let mut boundary = None;
        let at = |item: usize| Position { item, offset: 0 };
        for (index, item) in items.iter().enumerate().skip(start.item) {
            let here =
                LineEnd { next: at(index), width: scan.x - scan.trailing, ending: Ending::Wrap };
            match item.kind {
                ItemKind::Open | ItemKind::Close => {
                    boundary = boundary.or((item.kind == ItemKind::Open).then_some(here));
                    scan.x += self.advances[index].width;
                    continue;
                }
                ItemKind::Float | ItemKind::OutOfFlow => continue,
                ItemKind::Break | ItemKind::Block => {
                    let mut end = LineEnd { ending: Ending::Last, ..here };
                    if item.kind == ItemKind::Break {
                        let closing = (index + 1..items.len())
                            .take_while(|&next| items[next].kind == ItemKind::Close);
                        end.next = at(closing.clone().last().unwrap_or(index) + 1);
                        end.width += closing.map(|next| self.advances[next].width).sum::<f32>();
                    }
                    return scan.offer(end).unwrap_or(end);
                }
                _ => {}
            }
            let from = item.range.start.max(if index == start.item { start.offset } else { 0 });
            let mut next_break = breaks.partition_point(|&each| each < from);
            let before = boundary.take().unwrap_or(here);
            if breaks.get(next_break) == Some(&from) {
                next_break += 1;
                if let Some(end) =
                    scan.has_content.then(|| scan.offer(self.hyphenated(before, from))).flatten()
                {
                    return end;
                }
            }
            let style = &self.tree[self.paragraph.owner_of(item)].style;
            if item.kind == ItemKind::Text {
                let inside =
                    breaks[next_break..].iter().copied().take_while(|&each| each < item.range.end);
                if let Some(end) = self.scan_text(
                    &mut scan,
                    Position { item: index, offset: from },
                    before,
                    inside,
                ) {
                    return end;
                }
            } else {
                let is_tab = item.kind == ItemKind::Tab;
                let width = if is_tab {
                    self.advances[index].of_tab_at(scan.x)
                } else {
                    self.advances[index].width
                };
                scan.trailing =
                    if is_tab && spaces_hang(style) { scan.trailing + width } else { 0.0 };
                scan.x += width;
            }
            scan.has_content = true;
            if let Some(end) = scan.fit.or(scan.cut).filter(|_| scan.x - scan.trailing > scan.limit)
            {
                return end;
            }
        }
        let end =
            LineEnd { next: at(items.len()), width: scan.x - scan.trailing, ending: Ending::Last };
        scan.offer(end).unwrap_or(end)
    }

    fn hyphenated(&self, end: LineEnd, offset: u32) -> LineEnd {
        match self.hyphen > 0.0 && self.paragraph.text()[..offset as usize].ends_with('\u{AD}') {
            true => LineEnd { width: end.width + self.hyphen, ending: Ending::Hyphen, ..end },
            false => end,
        }
    }

    /// Takes in the rest of a text item. `before` is the line as it stood before it.
    fn scan_text(
        &self,
        scan: &mut Scan,
        from: Position,
        before: LineEnd,
        breaks: impl Iterator<Item = u32>,
    ) -> Option<LineEnd> {
        let item = &self.paragraph.items[from.item];
        let style = &self.tree[self.paragraph.owner_of(item)].style;
        let (text, hangs, x, trailing) =
            (self.paragraph.text(), spaces_hang(style), scan.x, scan.trailing);
        let width_to = |end: u32| {
            let part = &text[from.offset as usize..end as usize];
            match if hangs { part.trim_end_matches(may_hang).len() } else { part.len() } {
                0 => x - trailing,
                length => x + item.width_of(from.offset..from.offset + length as u32),
            }
        };
        for offset in breaks.map(Some).chain([None]) {
            let end = offset.unwrap_or(item.range.end);
            let width = width_to(end);
            if width > scan.limit && scan.fit.is_none() && scan.cut.is_none() && self.may_cut(style)
            {
                scan.cut = self.cut(item, from, end, scan, before);
            }
            let Some(offset) = offset else {
                scan.x += item.width_of(from.offset..end);
                scan.trailing = scan.x - width;
                break;
            };
            let end = LineEnd { next: Position { offset, ..from }, width, ending: Ending::Wrap };
            if let Some(end) = scan.offer(self.hyphenated(end, offset)) {
                return Some(end);
            }
        }
        None
    }

    fn may_cut(&self, style: &ComputedStyle) -> bool {
        let anywhere = style.text.overflow_wrap == OverflowWrap::Anywhere
            || style.text.word_break == WordBreak::BreakWord;
        let if_needed = style.text.overflow_wrap == OverflowWrap::BreakWord && !self.is_minimum;
        self.paragraph.breaks.is_some() && wraps(style) && (anywhere || if_needed)
    }

    /// Cuts a word that ends at `end` after the last grapheme that fits, or else after its first.
    fn cut(
        &self,
        item: &Item,
        from: Position,
        end: u32,
        scan: &Scan,
        before: LineEnd,
    ) -> Option<LineEnd> {
        let text = &self.paragraph.text()[from.offset as usize..end as usize];
        let mut best = scan.has_content.then_some(before);
        let (mut length, hangs) = (0, spaces_hang(&self.tree[self.paragraph.owner_of(item)].style));
        loop {
            length = grapheme_boundary(text, length, true);
            let offset = from.offset + length as u32;
            let width = scan.x + item.width_of(from.offset..offset);
            if (width > scan.limit && best.is_some())
                || text[length..].chars().all(|rest| hangs && may_hang(rest))
            {
                return best;
            }
            best = Some(LineEnd { next: Position { offset, ..from }, width, ending: Ending::Wrap });
        }
    }
}
