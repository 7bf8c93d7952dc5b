//! The selection, custom highlights and an input method's unfinished text.
//!
//! <https://drafts.csswg.org/css-pseudo-4/#highlight-painting>

use std::rc::Rc;

use peniko::Color;
use rvst_core::Rect;
use rvst_display_list::{Brush, Shape};
use rvst_layout::{BoxId, Fragment, Line};
use rvst_style::values::{DecorationLine, UserSelect};
use rvst_style::{ComputedStyle, Pseudo};

use super::text::Run;
use crate::painter::Painter;
use crate::stacking::PlacedBox;

const SELECTION: Color = Color::from_rgba8(51, 128, 255, 90);
/// A selected picture shows through at least this much colour.
const MAX_TINT: f32 = 0.6;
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
    fn highlight_background(&self, id: BoxId, pseudo: Pseudo) -> Color {
        let (tree, styles) = (self.page.boxes, self.page.styles);
        let mut colors = (tree.ancestry(id))
            .filter_map(|each| styles.pseudo_style(tree[each].node, pseudo))
            .map(|style| style.resolve(&style.background.background_color))
            .peekable();
        let fallback = if colors.peek().is_some() { Color::TRANSPARENT } else { SELECTION };
        colors.find(|color| !color.is_transparent()).map_or(fallback, |color| color.to_paint())
    }

    /// <https://drafts.csswg.org/css-pseudo-4/#highlight-replaced>
    pub(super) fn tint_if_selected(&mut self, picture: &PlacedBox) {
        let own = self.box_at(picture.id);
        let is_selected = self.highlight.selection.as_ref().is_some_and(|it| it.covers(own.node));
        if is_selected && own.is_principal() && own.style.ui.user_select != UserSelect::None {
            let color = self.highlight_background(picture.id, Pseudo::Selection);
            let tint = color.with_alpha(color.components[3].min(MAX_TINT));
            let shape = Shape::Rect(picture.place.snapped(own.content_box()));
            self.list.fill(picture.place.transform, shape, Brush::Solid(tint));
        }
    }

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
            // <https://drafts.csswg.org/css-pseudo-4/#highlight-cascade>
            let styled = || {
                tree.ancestry(fragment.owner).filter_map(|id| {
                    Some((styles.pseudo_style(tree[id].node, pseudo)?, tree[id].style.ink.color))
                })
            };
            let nearest = styled().next().map(|(style, _)| style);
            if nearest.is_none() && !is_selection {
                continue;
            }
            let own_color = styled().find(|(style, inherited)| style.ink.color != *inherited);
            let color = own_color.map(|(style, _)| style.ink.color.to_paint());
            let background = self.highlight_background(fragment.owner, pseudo);
            for part in parts {
                let Rect { y, height, .. } =
                    if is_selection { line.rect.union(part) } else { part };
                let shape = Shape::Rect(content.place.snapped(Rect { y, height, ..part }));
                self.list.fill(content.place.transform, shape, Brush::Solid(background));
                overlays.extend(nearest.map(|style| Overlay { part, style: style.clone(), color }));
            }
        }
        overlays
    }

    /// Clips to a stretch of a run. What overhangs an end of the run goes with that end.
    fn clip_to_stretch(&mut self, run: Run<'_>, from: f32, to: f32) {
        let around = run.rect.inflate(OVERHANG);
        let from = if from <= run.rect.x { around.x } else { from };
        let to = if to >= run.rect.right() { around.right() } else { to };
        let rect = run.place.snapped(Rect { x: from, width: to - from, ..around });
        self.list.push_clip(run.place.transform, Shape::Rect(rect));
    }

    /// Draws the shadows that highlights add.
    pub(super) fn highlight_shadows(
        &mut self,
        style: &ComputedStyle,
        content: &PlacedBox,
        run: Run<'_>,
        overlays: &[Overlay],
    ) {
        for each in overlays.iter().filter(|it| it.style.ink.text_shadow != style.ink.text_shadow) {
            let (text, rect) = run.text.part_between(run.rect, each.part.x, each.part.right());
            self.text_shadows(style, &each.style, content, Run { text: &text, rect, ..run });
        }
    }

    /// Calls `draw` for each stretch of a run, with the colour of its topmost highlight.
    pub(super) fn each_stretch(
        &mut self,
        run: Run<'_>,
        overlays: &[Overlay],
        draw: impl Fn(&mut Self, Option<Color>),
    ) {
        let colored = || overlays.iter().filter(|each| each.color.is_some());
        let (left, right) = (run.rect.x, run.rect.right());
        if colored().next().is_none() || left >= right {
            return draw(self, None);
        }
        let edges = colored().flat_map(|each| [each.part.x, each.part.right()]);
        let mut cuts: Vec<f32> = edges.map(|x| x.clamp(left, right)).chain([left, right]).collect();
        cuts.sort_by(f32::total_cmp);
        cuts.dedup();
        for (&from, &to) in cuts.iter().zip(&cuts[1..]) {
            let top = colored().rfind(|each| each.part.x <= from && to <= each.part.right());
            self.clip_to_stretch(run, from, to);
            draw(self, top.and_then(|each| each.color));
            self.list.pop();
        }
    }

    pub(super) fn highlight_decorations(&mut self, run: Run<'_>, overlays: &[Overlay]) {
        for Overlay { part, style, .. } in overlays {
            if !style.decor.text_decoration_line.is_empty() {
                self.clip_to_stretch(run, part.x, part.right());
                // The last is its own, and the text has drawn the others.
                self.decoration(style, run, style.decorations.last(), DecorationLine::all(), None);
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
