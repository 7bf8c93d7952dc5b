//! Cuts a line short and ends it with an ellipsis.
//!
//! <https://drafts.csswg.org/css-overflow-3/#text-overflow>

use rvst_core::{Point, Rect};
use rvst_text::grapheme_boundary;

use super::{Fragment, FragmentKind, Paragraph, TextFragment};
use crate::solve::Solver;
use crate::{BoxFlags, BoxId};

const ELLIPSIS: &str = "\u{2026}";

/// Splits text into what fits in `room` from one of its ends, and the rest.
fn split(
    fragment: &Fragment,
    text: &TextFragment,
    room: f32,
    keeps_left: bool,
    keeps_one: bool,
) -> [Fragment; 2] {
    let keeps_start = keeps_left != text.rtl;
    let (whole, rect) = (text.text(), fragment.rect);
    let offset = |at: usize| text.range.start + at as u32;
    let kept_width = |at: usize| {
        if keeps_left {
            text.x_of(offset(at), rect)
        } else {
            rect.width - text.x_of(offset(at), rect)
        }
    };
    let first = if keeps_start { 0 } else { whole.len() };
    let mut at = first;
    loop {
        let next = grapheme_boundary(whole, at, keeps_start);
        if next == at || (kept_width(next) > room && !(keeps_one && at == first)) {
            break;
        }
        at = next;
    }
    let (start, end) = (text.range.start..offset(at), offset(at)..text.range.end);
    let (kept, lost) = if keeps_start { (start, end) } else { (end, start) };
    let part = |range: std::ops::Range<u32>, kind: fn(TextFragment) -> FragmentKind| Fragment {
        owner: fragment.owner,
        rect: text.rect_of(range.clone(), rect),
        kind: kind(TextFragment { range, ..text.clone() }),
    };
    [part(kept, FragmentKind::Text), part(lost, FragmentKind::Elided)]
}

impl Solver<'_> {
    /// Ends the paragraph's last line with an ellipsis that stays within `room`.
    pub(super) fn add_ellipsis(
        &mut self,
        block: BoxId,
        paragraph: &mut Paragraph,
        room: Rect,
        baseline: f32,
    ) {
        let Some(line) = paragraph.lines.last() else { return };
        let (first, rtl) = (line.fragments.start as usize, paragraph.rtl);
        let mut mark = self.mark(block, ELLIPSIS, Point::new(0.0, baseline));
        // Distances are measured from the side on which the line starts.
        let near = |rect: Rect| if rtl { room.right() - rect.right() } else { rect.x - room.x };
        let limit = room.width - mark.rect.width;
        let is_content =
            |fragment: &Fragment| !matches!(fragment.kind, FragmentKind::InlineBox { .. });
        let old: Vec<Fragment> = paragraph.fragments.drain(first..).collect();
        let leader =
            old.iter().filter(|each| is_content(each)).map(|each| near(each.rect)).reduce(f32::min);
        let mut end = leader.unwrap_or(0.0);
        for mut fragment in old {
            let start = near(fragment.rect);
            let (fits, leads) = (start + fragment.rect.width <= limit, Some(start) == leader);
            match &fragment.kind {
                FragmentKind::Text(text) if !fits && (start < limit || leads) => {
                    let parts = split(&fragment, text, limit - start, !rtl, leads);
                    end = if parts[0].rect.width > 0.0 {
                        end.max(start + parts[0].rect.width)
                    } else {
                        end
                    };
                    paragraph.fragments.extend(parts);
                    continue;
                }
                FragmentKind::Text(text) if !fits => {
                    fragment.kind = FragmentKind::Elided(text.clone())
                }
                FragmentKind::Atomic if !fits && !leads => {
                    self.tree[fragment.owner].flags |= BoxFlags::CLAMPED_AWAY
                }
                FragmentKind::InlineBox { .. } if !fits => {}
                _ => end = end.max(start + fragment.rect.width),
            }
            paragraph.fragments.push(fragment);
        }
        mark.rect.x = if rtl { room.right() - end - mark.rect.width } else { room.x + end };
        paragraph.fragments.push(mark);
        if let Some(line) = paragraph.lines.last_mut() {
            line.fragments.end = paragraph.fragments.len() as u32;
        }
    }
}
