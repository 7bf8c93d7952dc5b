//! The selection, custom highlights and an input method's unfinished text.
//!
//! <https://drafts.csswg.org/css-pseudo-4/#highlight-painting>

use std::rc::Rc;

use peniko::Color;
use rvst_core::Rect;
use rvst_display_list::{Brush, Shape};
use rvst_layout::{Fragment, Line};
use rvst_style::values::DecorationLine;
use rvst_style::{ComputedStyle, Pseudo};

use super::text::Run;
use crate::painter::Painter;
use crate::stacking::PlacedBox;

const SELECTION: Color = Color::from_rgba8(51, 128, 255, 90);
/// Further than any glyph or decoration reaches out of its fragment.
const OVERHANG: f32 = 1e3;

/// A highlighted part of a text fragment, for which a rule has given a style.
pub(super) struct Overlay {
    part: Rect,
    style: Rc<ComputedStyle>,
    /// None where the rule leaves the text its own colour.
    color: Option<Color>,
}

impl Painter<'_> {
    /// Draws what lies behind highlighted text, and returns its styled parts from the bottom up.
    pub(super) fn highlight_backgrounds(
        &mut self,
        content: &PlacedBox,
        line: &Line,
        fragment: &Fragment,
    ) -> Vec<Overlay> {
        let (tree, styles, highlight) = (self.page.boxes, self.page.styles, self.highlight);
        let mut overlays = Vec::new();
        let Some(paragraph) = &tree[content.id].paragraph else { return overlays };
        let custom = highlight.custom.iter().map(|(pseudo, ranges)| (*pseudo, ranges));
        for (pseudo, ranges) in
            custom.chain(highlight.selection.iter().map(|it| (Pseudo::Selection, it)))
        {
            let is_selection = pseudo == Pseudo::Selection;
            let mut parts = paragraph.selected_parts(fragment, ranges);
            if is_selection {
                parts.extend(paragraph.selected_line_end(tree, line, fragment, ranges));
            }
            if parts.is_empty() {
                continue;
            }
            let styled = tree.ancestry(fragment.owner).find_map(|id| {
                Some((styles.pseudo_style(tree[id].node, pseudo)?, tree[id].style.ink.color))
            });
            let background = match styled {
                Some((style, _)) => style.resolve(&style.background.background_color).to_paint(),
                None if is_selection => SELECTION,
                None => continue,
            };
            for part in parts {
                let Rect { y, height, .. } = if is_selection { line.rect } else { part };
                let shape = Shape::Rect(content.place.snapped(Rect { y, height, ..part }));
                self.list.fill(content.place.transform, shape, Brush::Solid(background));
                overlays.extend(styled.map(|(style, inherited)| Overlay {
                    part,
                    style: style.clone(),
                    color: (style.ink.color != inherited).then(|| style.ink.color.to_paint()),
                }));
            }
        }
        overlays
    }

    /// Draws each stretch of a run in the colour of its topmost highlight, then their decorations.
    pub(super) fn highlighted_glyphs(&mut self, run: Run<'_>, fill: Color, overlays: &[Overlay]) {
        let around = run.rect.inflate(OVERHANG);
        let clip = |from: f32, to: f32| {
            Shape::Rect(run.place.snapped(Rect { x: from, width: to - from, ..around }))
        };
        let colored = || overlays.iter().filter(|each| each.color.is_some());
        if colored().next().is_none() {
            self.glyphs(run, fill, None);
        } else {
            let mut cuts = vec![around.x, around.right()];
            cuts.extend(colored().flat_map(|each| [each.part.x, each.part.right()]));
            cuts.sort_by(f32::total_cmp);
            cuts.dedup();
            for (&from, &to) in cuts.iter().zip(&cuts[1..]) {
                let top = colored().rfind(|each| each.part.x <= from && to <= each.part.right());
                self.list.push_clip(run.place.transform, clip(from, to));
                self.glyphs(run, top.and_then(|each| each.color).unwrap_or(fill), None);
                self.list.pop();
            }
        }
        for Overlay { part, style, .. } in overlays {
            if !style.decorations.is_empty() {
                self.list.push_clip(run.place.transform, clip(part.x, part.right()));
                self.lines(style, run, DecorationLine::all(), None);
                self.list.pop();
            }
        }
    }

    pub(super) fn underline_composing(
        &mut self,
        content: &PlacedBox,
        fragment: &Fragment,
        run: Run<'_>,
        color: Color,
    ) {
        let Some(composing) = &self.highlight.composing else { return };
        let Some(paragraph) = &self.box_at(content.id).paragraph else { return };
        for part in paragraph.selected_parts(fragment, composing) {
            let y = run.rect.y + run.text.ascent + 1.0;
            let mut line = run.place.snapped(Rect { y, height: 1.0, ..part });
            line.y1 = line.y0 + run.place.line_width(1.0);
            self.list.fill(run.place.transform, Shape::Rect(line), Brush::Solid(color));
        }
    }
}
