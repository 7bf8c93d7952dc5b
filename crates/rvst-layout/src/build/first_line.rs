//! Finds a block's first formatted line, and gives it its `::first-line` and `::first-letter`.
//!
//! <https://drafts.csswg.org/css-pseudo-4/#first-text-line>

use std::rc::Rc;

use icu_properties::CodePointMapData;
use icu_properties::props::{GeneralCategory, GeneralCategoryGroup};
use rvst_core::NodeId;
use rvst_style::values::{Display, Float, LengthPercentage, Position, WhiteSpaceCollapse};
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

/// What follows the punctuation at the start of a text, and the marks on that.
fn after_punctuation(mut text: &str) -> &str {
    while text.starts_with(is_punctuation) {
        text = &text[grapheme_boundary(text, 0, true)..];
    }
    text
}

/// Where the first letter of a text ends, with the punctuation around it. As in Chromium, a text
/// of nothing but punctuation is all of it.
fn letter_end(text: &str) -> Option<usize> {
    let letter = after_punctuation(text.trim_start());
    (!letter.starts_with(char::is_whitespace)).then_some(())?;
    let rest = &letter[grapheme_boundary(letter, 0, true)..];
    Some(text.len() - after_punctuation(rest).len())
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
            let Some(block) = self.find_first_line(id) else { continue };
            self.style_first_line(id, block);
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

    /// The block whose paragraph has a box's first line.
    fn find_first_line(&mut self, id: BoxId) -> Option<BoxId> {
        if self.tree[id].paragraph.is_some() {
            return Some(id);
        }
        for child in self.tree[id].children.clone() {
            let own = &mut self.tree[child];
            if own.is(BoxFlags::FLOAT | BoxFlags::OUT_OF_FLOW | BoxFlags::OUTSIDE_MARKER) {
                continue;
            }
            (own.kind == BoxKind::Block && !own.role.is_control()).then_some(())?;
            own.state |= State::ON_FIRST_LINE;
            if !own.children.is_empty() || own.paragraph.is_some() {
                return self.find_first_line(child);
            }
        }
        None
    }

    /// The `::first-line` of `outer` lies just inside the block, and inside that of any ancestor.
    fn style_first_line(&mut self, outer: BoxId, id: BoxId) {
        let (node, own) = (self.tree[outer].node, &self.tree[id]);
        let Some(paragraph) = &own.paragraph else { return };
        let inlines = paragraph
            .pieces
            .iter()
            .filter(|piece| matches!(piece.kind, PieceKind::Open | PieceKind::LineBreak));
        let inlines: Vec<BoxId> = inlines.map(|piece| piece.owner).collect();
        let around = own.first_line_style().filter(|_| own.has(State::ON_FIRST_LINE));
        let line = self.styles.pseudo_style(node, Pseudo::FirstLine).and_then(|given| {
            if around.is_none() && own.node == node {
                return Some(given.clone());
            }
            let parent = around.unwrap_or(&own.style);
            self.styles
                .pseudo_style_under(self.document, node, Pseudo::FirstLine, parent)
                .map(Rc::new)
        });
        if let Some(line) = line {
            let mut style = on_first_line(&own.style, &line);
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
        (mode.skipped == 0 && around.pseudo != Some(Pseudo::FirstLetter)).then_some(())?;
        let before = &data[..data.len() - data.trim_start().len()];
        let keeps_breaks = around.style.text.white_space_collapse != WhiteSpaceCollapse::Collapse;
        (!(keeps_breaks && before.contains('\n'))).then_some(())?;
        let letter: Rc<str> = data[..letter_end(&data)?].into();
        let parent = around.first_line_style().unwrap_or(&around.style);
        let mut style =
            self.styles.pseudo_style_under(self.document, node, Pseudo::FirstLetter, parent)?;
        let initial = ComputedStyle::initial();
        Rc::make_mut(&mut style.text).text_indent = LengthPercentage::ZERO;
        let boxes = Rc::make_mut(&mut style.boxes);
        let is_initial = boxes.initial_letter.is_some();
        if is_initial {
            boxes.float = if tree[block].is_rtl() { Float::Right } else { Float::Left };
        }
        let floats = boxes.float != Float::None;
        (boxes.display, boxes.position) =
            (if floats { Display::Block } else { Display::Inline }, Position::Static);
        (style.size, style.content, style.transform) =
            (initial.size.clone(), initial.content.clone(), initial.transform.clone());
        let mode = TextMode::new(&style, false, false);
        let mut new = LayoutBox::styled(node, Rc::new(style), Role::Plain, None);
        new.pseudo = Some(Pseudo::FirstLetter);
        let id = self.add(new);
        self.tree.by_pseudo.insert((node, Pseudo::FirstLetter), id);
        self.data.initial_letters.extend(is_initial.then_some(id));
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

    /// Takes the first letter again from generated text whose counters or quotes have changed.
    pub(super) fn renew_first_letter(&mut self, block: BoxId) -> Option<()> {
        let pieces = &mut self.tree[block].paragraph.as_mut()?.pieces;
        let (at, letter) = pieces.iter_mut().enumerate().find_map(|(at, piece)| {
            let PieceKind::Text { data, mode, .. } = &mut piece.kind else { return None };
            (mode.skipped > 0).then_some(())?;
            let end = letter_end(data).unwrap_or(grapheme_boundary(data, 0, true));
            // It is never zero, so that the text is found again.
            mode.skipped = end.max(1) as u32;
            Some((at, Rc::<str>::from(&data[..end])))
        })?;
        let id = pieces[at - 1].owner;
        let holder = self.tree.block_around(id);
        let paragraph = self.tree[holder].paragraph.as_mut()?;
        for piece in paragraph.pieces.iter_mut().filter(|piece| piece.owner == id) {
            if let PieceKind::Text { data, .. } = &mut piece.kind {
                *data = letter.clone();
            }
        }
        paragraph.unprepare();
        self.tree.request(holder, State::NEEDS_LAYOUT);
        self.data.initial_letters.push(id);
        Some(())
    }
}
