//! Text with its shadows, decorations and selection, and list bullets.

use peniko::Color;
use peniko::kurbo::{self, Affine, BezPath, Cap, Circle, Shape as _, Stroke};
use rvst_core::{Rect, Size};
use rvst_layout::{BoxId, BoxKind, Fragment, FragmentKind, Line, Symbol, TextFragment};
use rvst_style::ComputedStyle;
use rvst_style::values::{
    AutoOrNone, Decoration, DecorationLine, DecorationStyle, Direction, WritingMode,
};

use crate::painter::Painter;
use crate::place::{Placement, magnification};
use crate::stacking::PlacedBox;
use crate::svg::polyline;
use crate::text_line::glyph_run;
use rvst_display_list::{Brush, Effects, Filter, Glyph, Shape};

/// A text fragment, where it is to be drawn.
#[derive(Clone, Copy)]
pub(super) struct Run<'a> {
    pub text: &'a TextFragment,
    pub rect: Rect,
    pub place: Placement,
}

impl<'a> Run<'a> {
    /// `lines` is the place of the paragraph. That of `vertical-lr` is a mirror image; its text is not.
    fn new(text: &'a TextFragment, rect: Rect, lines: Placement, mode: WritingMode) -> Self {
        Self {
            text,
            rect,
            place: if mode == WritingMode::VerticalLr { lines.flipped_within(rect) } else { lines },
        }
    }
}

impl Painter<'_> {
    pub(crate) fn text(
        &mut self,
        content: &PlacedBox,
        style: &ComputedStyle,
        line: &Line,
        fragment: &Fragment,
        text: &TextFragment,
    ) {
        let mode = self.box_at(content.id).mode;
        let run = Run::new(text, fragment.rect, content.place, mode);
        let highlights = self.highlight_backgrounds(content, line, fragment);
        self.text_shadows(style, style, content, run);
        let fill = style.resolve(&style.ink.webkit_text_fill_color).to_paint();
        self.highlight_shadows(style, content, run, &highlights);
        self.each_stretch(run, &highlights, |painter, color| {
            painter.lines(style, run, DecorationLine::UNDERLINE | DecorationLine::OVERLINE, color);
            painter.glyphs(run, color.unwrap_or(fill), None);
            if style.ink.webkit_text_stroke_width > 0.0 {
                let stroke = Stroke::new(run.place.length(style.ink.webkit_text_stroke_width))
                    .with_join(kurbo::Join::Miter);
                let color = style.resolve(&style.ink.webkit_text_stroke_color).to_paint();
                painter.glyphs(run, color, Some(stroke));
            }
            painter.lines(style, run, DecorationLine::LINE_THROUGH, color);
        });
        self.highlight_decorations(run, &highlights);
        self.underline_composing(content, fragment, run, fill);
    }

    /// Draws the shadows that the style `source` gives a run.
    pub(super) fn text_shadows(
        &mut self,
        style: &ComputedStyle,
        source: &ComputedStyle,
        content: &PlacedBox,
        run: Run<'_>,
    ) {
        let mode = self.box_at(content.id).mode;
        for shadow in source.ink.text_shadow.iter().rev() {
            let depth = self.list.depth();
            if shadow.blur > 0.0 {
                let sigma = shadow.blur / 2.0 * run.place.zoom() as f32;
                self.list.push_layer(Effects::filtered(vec![Filter::Blur(sigma)]));
            }
            let color = source.resolve(&shadow.color).to_paint();
            let by =
                mode.flow_rect(Rect::new(shadow.x, shadow.y, 0.0, 0.0), Size::default()).origin();
            let moved = Run::new(run.text, run.rect, content.place.moved(by), mode);
            self.lines(style, moved, DecorationLine::all(), Some(color));
            self.glyphs(moved, color, None);
            self.list.pop_to(depth);
        }
    }

    pub(crate) fn emphasis_mark(
        &mut self,
        content: &PlacedBox,
        style: &ComputedStyle,
        rect: Rect,
        mark: &TextFragment,
    ) {
        let block = self.box_at(content.id);
        let run = Run::new(mark, rect, content.place.along_lines(block), block.mode);
        self.glyphs(run, style.resolve(&style.ink.text_emphasis_color).to_paint(), None);
    }

    pub(super) fn glyphs(
        &mut self,
        Run { text, rect, place }: Run<'_>,
        color: Color,
        stroke: Option<Stroke>,
    ) {
        let baseline = place.point(0.0, rect.y + text.ascent).y;
        let snap = baseline.round() - baseline;
        // As in Chromium, a glyph stands on a quarter of a pixel, unless that would be magnified.
        let steps = if magnification(place.transform) == 1.0 { 4.0 } else { 1024.0 };
        for run in text.glyph_runs(rect) {
            let is_upright = run.is_upright;
            let turn = if is_upright {
                Affine::new([0.0, -1.0, 1.0, 0.0, 0.0, 0.0])
            } else {
                Affine::IDENTITY
            };
            let glyphs = run.glyphs.map(|glyph| {
                let at = place.point(glyph.x, glyph.y);
                let (x, y) = if is_upright {
                    (-at.y.round(), at.x.round())
                } else {
                    ((at.x * steps + 0.5).floor() / steps, at.y + snap)
                };
                Glyph { id: glyph.id, x: x as f32, y: y as f32 }
            });
            let mut run = glyph_run(run.face, place.scale as f32, glyphs.collect());
            run.stroke = stroke.clone().map(Box::new);
            self.list.glyphs(place.transform * turn, run, Brush::Solid(color));
        }
    }

    /// Draws the text of a box and of all in it, for `background-clip: text`.
    pub(crate) fn text_mask(&mut self, owner: BoxId, place: &Placement) {
        let tree = self.page.boxes;
        let is_inline = tree[owner].kind == BoxKind::Inline;
        let block =
            tree.ancestry(owner).find(|&each| tree[each].kind != BoxKind::Inline).unwrap_or(owner);
        if let Some(paragraph) = &tree[block].paragraph {
            for fragment in paragraph.lines().iter().flat_map(|line| paragraph.fragments_of(line)) {
                if let FragmentKind::Text(text) = &fragment.kind
                    && (!is_inline || tree.ancestry(fragment.owner).any(|each| each == owner))
                {
                    self.glyphs(
                        Run::new(
                            text,
                            fragment.rect,
                            place.along_lines(&tree[block]),
                            tree[block].mode,
                        ),
                        Color::BLACK,
                        None,
                    );
                }
            }
        }
        let inner = tree[owner]
            .children
            .iter()
            .filter(|&&child| !is_inline && tree[child].kind != BoxKind::Inline);
        for &child in inner.filter(|&&child| tree[child].container == owner) {
            self.text_mask(child, &place.moved(tree.offset_in_container(child)));
        }
    }

    pub(super) fn lines(
        &mut self,
        style: &ComputedStyle,
        run: Run<'_>,
        which: DecorationLine,
        color: Option<Color>,
    ) {
        self.decoration(style, run, style.decorations.iter(), which, color);
    }

    pub(super) fn decoration<'d>(
        &mut self,
        style: &ComputedStyle,
        run: Run<'_>,
        decorations: impl IntoIterator<Item = &'d Decoration>,
        which: DecorationLine,
        color: Option<Color>,
    ) {
        for decoration in decorations {
            for line in (decoration.line & which).iter() {
                self.line(
                    style,
                    run,
                    decoration,
                    line,
                    color.unwrap_or(decoration.color.to_paint()),
                );
            }
        }
    }

    fn line(
        &mut self,
        style: &ComputedStyle,
        run: Run<'_>,
        decoration: &Decoration,
        line: DecorationLine,
        color: Color,
    ) {
        let Run { text, rect, place } = run;
        let wanted =
            decoration.thickness.value().copied().unwrap_or(style.font.font_size / 10.0).max(1.0);
        let thickness = place.line_width(wanted);
        let baseline = place.point(0.0, rect.y + text.ascent).y.round();
        let gap = decoration
            .underline_offset
            .value()
            .map_or((place.length(wanted) / 2.0).ceil().max(1.0), |&by| place.length(by).round());
        let (top, outwards) = match line {
            DecorationLine::UNDERLINE
                if decoration.underline_position
                    == rvst_style::values::UnderlinePosition::Under =>
            {
                // Just below the em box, which has the ascent and the descent in their proportion.
                let descent = style.font.font_size * (1.0 - text.ascent / rect.height.max(1.0));
                let offset = decoration.underline_offset.value().copied().unwrap_or(0.0);
                (baseline + place.length(descent + offset).floor() + 1.0, 1.0)
            }
            DecorationLine::UNDERLINE => (baseline + gap, 1.0),
            DecorationLine::OVERLINE => {
                (baseline - place.length(text.ascent).round() - thickness, -1.0)
            }
            _ => ((baseline - place.length(text.ascent) / 3.0 - thickness / 2.0).round(), 1.0),
        };
        let kurbo::Rect { x0, x1, .. } = place.exact(rect);
        let skips = line != DecorationLine::LINE_THROUGH
            && style.ink.text_decoration_skip_ink == AutoOrNone::Auto;
        let stretches = if skips {
            let reach = match decoration.style {
                DecorationStyle::Double => thickness + 1.0,
                DecorationStyle::Wavy => 2.0 * (thickness + 1.0),
                _ => 0.0,
            } * outwards;
            let below = |y: f64| ((y - baseline) / place.scale) as f32;
            let band = (below(top + reach.min(0.0)), below(top + thickness + reach.max(0.0)));
            super::skip_ink::clear_stretches(text, rect, band, wanted)
        } else {
            vec![(rect.x, rect.right())]
        };
        for (from, to) in stretches {
            let edge = |x: f32, own: f32| match place.point(x, 0.0).x {
                exact if x == own => exact,
                exact => exact.round(),
            };
            let (from, to) = (edge(from, rect.x), edge(to, rect.right()));
            let bar = kurbo::Rect::new(from, top, to, top + thickness);
            let stroke = (decoration.style, line, outwards);
            self.stretch_of_line(&place, (x0, x1), bar, stroke, Brush::Solid(color));
        }
    }

    /// Draws the part `shown` of a line that runs from `x0` to `x1`.
    fn stretch_of_line(
        &mut self,
        place: &Placement,
        (x0, x1): (f64, f64),
        shown: kurbo::Rect,
        (style, line, outwards): (DecorationStyle, DecorationLine, f64),
        brush: Brush,
    ) {
        let (transform, top, thickness) = (place.transform, shown.y0, shown.height());
        let bar = |top: f64| Shape::Rect(kurbo::Rect { y0: top, y1: top + thickness, ..shown });
        let middle = top + thickness / 2.0;
        let straight = || Shape::path(polyline([(x0, middle).into(), (x1, middle).into()], false));
        let stroke = Stroke::new(thickness).with_caps(Cap::Butt);
        let depth = self.list.depth();
        if !matches!(style, DecorationStyle::Solid | DecorationStyle::Double) {
            self.list.push_clip(transform, Shape::Rect(shown.inflate(0.0, 1e3)));
        }
        match style {
            DecorationStyle::Solid => self.list.fill(transform, bar(top), brush),
            DecorationStyle::Double => {
                self.list.fill(transform, bar(top), brush.clone());
                self.list.fill(transform, bar(top + (thickness + 1.0) * outwards), brush);
            }
            DecorationStyle::Dotted => self.list.stroke(
                transform,
                straight(),
                stroke.with_dashes(0.0, [thickness; 2]),
                brush,
            ),
            DecorationStyle::Dashed => {
                let pattern = if thickness >= 3.0 { [2.0, 1.0] } else { [3.0, 2.0] }
                    .map(|each| each * thickness);
                self.list.stroke(transform, straight(), stroke.with_dashes(0.0, pattern), brush);
            }
            DecorationStyle::Wavy => {
                let shift = if line == DecorationLine::LINE_THROUGH {
                    0.0
                } else {
                    (thickness + 1.0) * outwards
                };
                self.list.stroke(transform, wave(x0, x1, middle + shift, thickness), stroke, brush);
            }
        }
        self.list.pop_to(depth);
    }

    pub(crate) fn symbol(
        &mut self,
        style: &ComputedStyle,
        place: &Placement,
        rect: Rect,
        symbol: Symbol,
    ) {
        let rect = place.snapped(rect);
        let (brush, center) = (
            Brush::Solid(style.resolve(&style.ink.webkit_text_fill_color).to_paint()),
            rect.center(),
        );
        let disc = || Shape::path(Circle::new(center, rect.width() / 2.0).to_path(0.02));
        let triangle =
            |corners: [(f64, f64); 3]| Shape::path(polyline(corners.map(kurbo::Point::from), true));
        let (back, tip) = if style.text.direction == Direction::Rtl {
            (rect.x1, rect.x0)
        } else {
            (rect.x0, rect.x1)
        };
        let shape = match symbol {
            Symbol::Circle => {
                return self.list.stroke(place.transform, disc(), Stroke::new(place.scale), brush);
            }
            Symbol::Disc => disc(),
            Symbol::Square => Shape::Rect(rect),
            Symbol::DisclosureOpen => {
                let (top, bottom) =
                    (rect.y0 + rect.height() * 0.07, rect.y0 + rect.height() * 0.93);
                triangle([(rect.x0, top), (center.x, bottom), (rect.x1, top)])
            }
            Symbol::DisclosureClosed => {
                triangle([(back, rect.y0), (back + (tip - back) * 0.86, center.y), (back, rect.y1)])
            }
        };
        self.list.fill(place.transform, shape, brush);
    }
}

fn wave(from: f64, to: f64, middle: f64, thickness: f64) -> Shape {
    let (length, pull) =
        (1.0 + 2.0 * (2.0 * thickness + 0.5).round(), 0.5 + (3.0 * thickness + 0.5).round());
    let mut path = BezPath::new();
    path.move_to((from, middle));
    for index in 0..((to - from) / length).ceil().min(1e4) as usize {
        let x = from + index as f64 * length;
        path.curve_to(
            (x + length / 2.0, middle + pull),
            (x + length / 2.0, middle - pull),
            (x + length, middle),
        );
    }
    Shape::path(path)
}
