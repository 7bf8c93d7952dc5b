//! Finds a block's first formatted line, and gives it its `::first-line` and `::first-letter`.
//!
//! <https://drafts.csswg.org/css-pseudo-4/#first-text-line>

use std::rc::Rc;

use icu_properties::CodePointMapData;
use icu_properties::props::{GeneralCategory, GeneralCategoryGroup};
use rvst_core::NodeId;
use rvst_style::values::{Display, Float, Position};
use rvst_style::{ComputedStyle, Pseudo};
use rvst_text::grapheme_boundary;

use super::{Builder, Entry};
use crate::inline::{Piece, PieceKind, TextMode, is_space};
use crate::tree::{Role, State};
use crate::{BoxFlags, BoxId, BoxKind, LayoutBox};

fn is_punctuation(character: char) -> bool {
    let category = CodePointMapData::<GeneralCategory>::new().get(character);
    GeneralCategoryGroup::Punctuation.contains(category)
        && !matches!(
            category,
            GeneralCategory::DashPunctuation | GeneralCategory::ConnectorPunctuation
        )
}

/// Where the first letter of a text ends, with the punctuation around it.
fn letter_end(text: &str) -> Option<usize> {
    let letter = text.trim_start().trim_start_matches(is_punctuation);
    letter.starts_with(|first: char| !first.is_whitespace()).then_some(())?;
    let rest = &letter[grapheme_boundary(letter, 0, true)..];
    Some(text.len() - rest.trim_start_matches(is_punctuation).len())
}

/// A style with those properties of another that apply to a first line.
fn on_first_line(own: &ComputedStyle, line: &ComputedStyle) -> ComputedStyle {
    let mut style = own.clone();
    (style.font, style.ink, style.decorations) =
        (line.font.clone(), line.ink.clone(), line.decorations.clone());
    Rc::make_mut(&mut style.text).text_transform = line.text.text_transform;
    style
}

impl Builder<'_> {
    pub(super) fn style_first_lines(&mut self) {
        let mut blocks = std::mem::take(&mut self.first_lines);
        blocks.retain(|&id| self.tree[id].has(State::STYLES_FIRST_LINE));
        blocks.sort_unstable_by_key(|&id| (self.tree[id].depth, id));
        blocks.dedup();
        let mut letters = Vec::new();
        for id in blocks {
            let node = self.tree[id].node;
            let line = self.styles.pseudo_style(node, Pseudo::FirstLine).cloned();
            let Some(block) = self.style_first_line(id, line) else { continue };
            letters
                .extend(self.styles.pseudo_style(node, Pseudo::FirstLetter).map(|_| (node, block)));
        }
        // Where several elements style one letter, the innermost does.
        letters.into_iter().rev().for_each(|(node, block)| _ = self.add_first_letter(node, block));
    }

    /// What a box has where its parent has the style `line`.
    fn inherit_line(&self, id: BoxId, line: &Rc<ComputedStyle>) -> Option<Rc<ComputedStyle>> {
        let own = &self.tree[id];
        match own.pseudo {
            _ if own.is(BoxFlags::ANONYMOUS) => Some(line.clone()),
            Some(pseudo) => {
                self.styles.pseudo_style_under(self.document, own.node, pseudo, line).map(Rc::new)
            }
            None => self.styles.compute_under(self.document, own.node, line, None),
        }
    }

    /// Returns the block whose paragraph has the first line.
    fn style_first_line(&mut self, id: BoxId, line: Option<Rc<ComputedStyle>>) -> Option<BoxId> {
        let Some(paragraph) = &self.tree[id].paragraph else {
            for child in self.tree[id].children.clone() {
                let own = &mut self.tree[child];
                if own.is(BoxFlags::FLOAT | BoxFlags::OUT_OF_FLOW | BoxFlags::OUTSIDE_MARKER) {
                    continue;
                }
                (own.kind == BoxKind::Block && !own.role.is_control()).then_some(())?;
                own.state |= State::ON_FIRST_LINE;
                if !own.children.is_empty() || own.paragraph.is_some() {
                    let inner = line.and_then(|line| {
                        let mut inner = self.inherit_line(child, &line)?;
                        Rc::make_mut(&mut inner).background = line.background.clone();
                        Some(inner)
                    });
                    return self.style_first_line(child, inner);
                }
            }
            return None;
        };
        let inlines = paragraph
            .pieces
            .iter()
            .filter(|piece| matches!(piece.kind, PieceKind::Open | PieceKind::LineBreak));
        let inlines: Vec<BoxId> = inlines.map(|piece| piece.owner).collect();
        if let Some(line) = line {
            let mut style = on_first_line(&self.tree[id].style, &line);
            style.background = line.background.clone();
            self.tree[id].rare_mut().first_line = Some(Rc::new(style));
        }
        for inline in inlines {
            let around = self.tree[self.tree[inline].container].first_line_style();
            let line = around.and_then(|around| self.inherit_line(inline, around));
            let own = &mut self.tree[inline];
            own.state |= State::ON_FIRST_LINE;
            if let Some(line) = line {
                own.rare_mut().first_line = Some(Rc::new(on_first_line(&own.style, &line)));
            }
        }
        self.tree.request(id, State::NEEDS_LAYOUT);
        Some(id)
    }

    fn add_first_letter(&mut self, node: NodeId, block: BoxId) -> Option<()> {
        let tree = &*self.tree;
        let pieces = &tree[block].paragraph.as_ref()?.pieces;
        let at = pieces.iter().position(|piece| match &piece.kind {
            _ if tree[piece.owner].pseudo == Some(Pseudo::Marker) && piece.owner != block => false,
            PieceKind::Text { data, .. } => !data.bytes().all(is_space),
            PieceKind::Open | PieceKind::Close | PieceKind::Float | PieceKind::OutOfFlow => false,
            _ => true,
        })?;
        let Piece { kind: PieceKind::Text { data, mode, .. }, owner, .. } = pieces[at].clone()
        else {
            return None;
        };
        let around = &tree[owner];
        (mode.skipped == 0 && around.pseudo != Some(Pseudo::FirstLetter) && !around.shows_count())
            .then_some(())?;
        let letter: Rc<str> = data[..letter_end(&data)?].into();
        let parent = around.first_line_style().unwrap_or(&around.style);
        let mut style =
            self.styles.pseudo_style_under(self.document, node, Pseudo::FirstLetter, parent)?;
        let (floats, initial) = (style.boxes.float != Float::None, ComputedStyle::initial());
        let boxes = Rc::make_mut(&mut style.boxes);
        (boxes.display, boxes.position) =
            (if floats { Display::Block } else { Display::Inline }, Position::Static);
        (style.size, style.content, style.transform) =
            (initial.size.clone(), initial.content.clone(), initial.transform.clone());
        let mode = TextMode::new(&style, false, false);
        let mut new = LayoutBox::styled(node, Rc::new(style), Role::Plain, None);
        new.pseudo = Some(Pseudo::FirstLetter);
        let id = self.add(new);
        self.tree.by_pseudo.insert((node, Pseudo::FirstLetter), id);
        let skipped = letter.len() as u32;
        let kinds = if floats {
            self.fill(id, vec![Entry::Text(None, letter)]);
            vec![PieceKind::Float]
        } else {
            vec![
                PieceKind::Open,
                PieceKind::Text { node: None, data: letter, mode },
                PieceKind::Close,
            ]
        };
        self.adopt(owner, id);
        self.settle_children(owner);
        self.tree.request(owner, State::NEEDS_SUMMARY);
        let paragraph = self.tree[block].paragraph.as_mut()?;
        // The text keeps its node and its offsets, and shows only the rest.
        if let PieceKind::Text { mode, .. } = &mut paragraph.pieces[at].kind {
            mode.skipped = skipped;
        }
        paragraph
            .pieces
            .insert_many(at, kinds.into_iter().map(|kind| Piece { kind, owner: id, range: 0..0 }));
        paragraph.unprepare();
        Some(())
    }
}
