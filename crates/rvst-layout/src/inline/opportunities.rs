//! Finds the offsets before which a paragraph's lines may wrap.
//!
//! <https://drafts.csswg.org/css-text-3/#line-break-details>

use rvst_style::ComputedStyle;
use rvst_style::values::{Hyphens, LineBreak, TextWrapMode, WhiteSpaceCollapse, WordBreak};
use rvst_text::{BreakRules, Language, Segmenter, Strictness};

use super::{ItemKind, Paragraph};
use crate::{BoxId, BoxTree};

pub(super) fn wraps(style: &ComputedStyle) -> bool {
    style.text.text_wrap_mode == TextWrapMode::Wrap
}

/// What is shown where a word is broken.
pub(super) fn hyphen_of(style: &ComputedStyle) -> &str {
    style.text.hyphenate_character.value().map_or("-", |text| text)
}

pub(super) fn rules(style: &ComputedStyle) -> BreakRules {
    BreakRules {
        word_break: match style.text.word_break {
            WordBreak::BreakAll => rvst_text::WordBreak::BreakAll,
            WordBreak::KeepAll => rvst_text::WordBreak::KeepAll,
            WordBreak::Normal | WordBreak::BreakWord => rvst_text::WordBreak::Normal,
        },
        strictness: match style.text.line_break {
            LineBreak::Loose => Strictness::Loose,
            LineBreak::Strict => Strictness::Strict,
            LineBreak::Anywhere => Strictness::Anywhere,
            LineBreak::Auto | LineBreak::Normal => Strictness::Normal,
        },
        language: style.font.webkit_locale.value().and_then(|tag| Language::parse(tag).ok()),
        break_spaces: style.text.white_space_collapse == WhiteSpaceCollapse::BreakSpaces,
    }
}

/// A break between two items is listed at the start of the later one.
pub(super) fn find_breaks(
    tree: &BoxTree,
    block: BoxId,
    paragraph: &Paragraph,
    segmenter: &mut Segmenter,
) -> Box<[u32]> {
    let text = paragraph.text();
    let (mut breaks, mut found) = (Vec::new(), Vec::new());
    // The last thing with content, and the innermost box around both it and the next.
    let (mut previous, mut common) = (None::<&super::Item>, block);
    for item in &paragraph.items {
        let owner = paragraph.owner_of(item);
        let outside = tree[owner].parent.unwrap_or(block);
        match item.kind {
            ItemKind::Close if common == owner => common = outside,
            ItemKind::Break | ItemKind::Block => previous = None,
            ItemKind::Text | ItemKind::Tab | ItemKind::Atomic | ItemKind::Symbol => {
                let (style, start) = (&tree[owner].style, item.range.start);
                let is_text = matches!(item.kind, ItemKind::Text | ItemKind::Tab);
                found.clear();
                if is_text {
                    // Without wrapping, only the break before the first character can matter.
                    let end = if wraps(style) {
                        item.range.end as usize
                    } else {
                        text.ceil_char_boundary(start as usize + 1)
                    };
                    segmenter.break_opportunities(
                        text,
                        start as usize..end,
                        rules(style),
                        &mut found,
                    );
                }
                if let Some(previous) = previous {
                    let before = &text[previous.range.start as usize..previous.range.end as usize];
                    let at_space = text[start as usize..].starts_with([' ', '\t']);
                    let follows_space = before.ends_with([' ', '\t', '\u{200B}']);
                    let is_possible = match (previous.kind, item.kind) {
                        (ItemKind::Symbol, _) => false,
                        (ItemKind::Atomic, _) | (_, ItemKind::Atomic) => !at_space,
                        _ => found.first() == Some(&start) || (follows_space && !at_space),
                    };
                    let is_allowed = wraps(&tree[common].style)
                        || (follows_space && wraps(&tree[paragraph.owner_of(previous)].style));
                    if is_possible && is_allowed {
                        breaks.push(start);
                    }
                }
                let is_hyphen = |at: u32| {
                    style.text.hyphens == Hyphens::None && text[..at as usize].ends_with('\u{AD}')
                };
                breaks.extend(found.iter().filter(|&&at| at > start && !is_hyphen(at)));
                (previous, common) =
                    (Some(item), if item.kind == ItemKind::Atomic { outside } else { owner });
            }
            _ => {}
        }
    }
    breaks.into()
}
