//! Measures the contrast of text in rendered pixels.
//!
//! The frame is drawn twice more: without its glyphs, and with a solid bar in place of each run.
//! A pixel of the two then holds what is behind the text and what the text comes out as, after
//! every gradient, picture, opacity and filter, and with no anti-aliasing to blur either.

use rvst_core::{NodeId, Point};
use rvst_display_list::{DisplayList, Item, ItemKind, PixelRect, Shape};
use rvst_paint::HitMode;
use rvst_render_cpu::{CpuRenderer, Pixmap};

use crate::view::View;

const SAMPLES_PER_LINE: usize = 12;
const MAX_LINES: usize = 40;

/// Where to look at one text node.
pub(crate) struct SamplePoints {
    pub node: NodeId,
    pub id: u32,
    /// In device pixels.
    pub points: Vec<(i32, i32)>,
}

/// The worst contrast of one text.
#[derive(Clone, Copy)]
pub(crate) struct Measurement {
    pub ratio: f64,
    pub foreground: [u8; 3],
    pub background: [u8; 3],
}

pub(crate) fn hex([red, green, blue]: [u8; 3]) -> String {
    format!("#{red:02x}{green:02x}{blue:02x}")
}

pub(crate) fn luminance(color: [u8; 3]) -> f64 {
    let [red, green, blue] = color.map(|channel| match f64::from(channel) / 255.0 {
        value if value <= 0.04045 => value / 12.92,
        value => ((value + 0.055) / 1.055).powf(2.4),
    });
    0.2126 * red + 0.7152 * green + 0.0722 * blue
}

impl View<'_> {
    /// A probe for each text in the viewport.
    pub fn probes(&self) -> Vec<SamplePoints> {
        let scale = self.engine.viewport.scale;
        let probe = |node| {
            let em = self.style(node)?.font.font_size;
            // A line through the text would be taken for its background.
            let is_struck = self.style(node)?.decorations.iter().any(|decoration| {
                decoration.line.contains(rvst_style::values::DecorationLine::LINE_THROUGH)
            });
            let height = em * if is_struck { 0.05 } else { 0.3 };
            let has_letters = self
                .document()
                .text(node)
                .is_some_and(|text| text.chars().any(char::is_alphanumeric));
            let mut points = Vec::new();
            let shown = self
                .pieces(node)
                .into_iter()
                .filter_map(|piece| Some((piece, self.clipped(node, piece.rect)?)));
            for (piece, shown) in shown.filter(|_| has_letters).take(MAX_LINES) {
                let span = (piece.rect.width - em * 0.6 - 1.5).max(0.0);
                let at = |step| {
                    Point::new(
                        piece.rect.x + 1.5 + span * step as f32 / SAMPLES_PER_LINE as f32,
                        piece.baseline - height,
                    )
                };
                let inside = (0..=SAMPLES_PER_LINE)
                    .map(at)
                    .filter(|point| shown.inflate(-1.0).contains(*point));
                points.extend(
                    inside.map(|point| ((point.x * scale) as i32, (point.y * scale) as i32)),
                );
            }
            (!points.is_empty()).then(|| SamplePoints { node, id: self.id(node), points })
        };
        self.engine.paint_order().into_iter().filter_map(probe).collect()
    }

    /// Keeps the points at which the text is meant to be read: not hidden, and under nothing.
    pub fn legible(&self, mut probe: SamplePoints) -> Option<SamplePoints> {
        let (node, scale) = (probe.node, self.engine.viewport.scale);
        let is_disabled = |each| {
            self.document().state(each).contains(rvst_core::ElementState::DISABLED)
                || self.attribute(each, "aria-disabled") == Some("true")
        };
        // A terminal draws its own text, in colours that are its user's.
        let exempt = rvst_core::Medium::is_terminal()
            || self.lineage(node).any(is_disabled)
            || self.style(node)?.is_inert()
            || self.is_for_readers_only(node);
        if exempt || !self.hidden_by(node).is_empty() {
            return None;
        }
        let paints = |each: NodeId| {
            let colored = |style: &std::rc::Rc<rvst_style::ComputedStyle>| {
                !style.resolve(&style.background.background_color).is_transparent()
            };
            self.is_opaque(each) || self.engine.styles.style(each).is_some_and(colored)
        };
        probe.points.retain(|&(x, y)| {
            let stack = self
                .engine
                .hit_test(Point::new(x as f32 / scale, y as f32 / scale), HitMode::Visual);
            stack
                .iter()
                .position(|&each| each == node)
                .is_some_and(|place| !stack[..place].iter().any(|&each| paints(each)))
        });
        (!probe.points.is_empty()).then_some(probe)
    }
}

fn rewrite(items: &[Item], with_bars: bool) -> Vec<Item> {
    let rewritten = items.iter().filter_map(|item| {
        let kind = match &item.kind {
            ItemKind::Glyphs(run, brush) => {
                let (first, em) = (run.glyphs.first().filter(|_| with_bars)?, run.size);
                let (left, right) =
                    run.glyphs.iter().fold((first.x, first.x), |(left, right), glyph| {
                        (left.min(glyph.x), right.max(glyph.x))
                    });
                let bar = rvst_core::Rect::from_edges(
                    left,
                    first.y - em * 0.65,
                    right + em,
                    first.y + 1.0,
                );
                let bar = PixelRect {
                    left: bar.x as i32,
                    top: bar.y as i32,
                    right: bar.right() as i32,
                    bottom: bar.bottom() as i32,
                };
                ItemKind::Fill(Shape::Rect(bar.to_rect()), brush.clone())
            }
            ItemKind::Clip(shape, children) => {
                ItemKind::Clip(shape.clone(), rewrite(children, with_bars))
            }
            ItemKind::Layer(effects, children) => {
                ItemKind::Layer(effects.clone(), rewrite(children, with_bars))
            }
            ItemKind::Shared(children) => ItemKind::Shared(rewrite(children, with_bars).into()),
            other => other.clone(),
        };
        Some(Item { kind, ..*item })
    });
    rewritten.collect()
}

/// The two pictures of one frame.
pub(crate) struct ContrastSampler {
    region: PixelRect,
    behind: Pixmap,
    inked: Pixmap,
}

impl ContrastSampler {
    /// Draws as much of the frame as the probes look at.
    pub fn new<'a>(list: &DisplayList, probes: impl IntoIterator<Item = &'a SamplePoints>) -> Self {
        let pixels = probes.into_iter().flat_map(|probe| &probe.points).map(|&(x, y)| PixelRect {
            left: x,
            top: y,
            right: x + 1,
            bottom: y + 1,
        });
        let region = pixels.fold(PixelRect::default(), PixelRect::union);
        let mut renderer = CpuRenderer::default();
        let [behind, inked] = [false, true].map(|with_bars| {
            renderer.draw(
                &DisplayList { area: list.area, items: rewrite(&list.items, with_bars) },
                region,
            )
        });
        Self { region, behind, inked }
    }

    pub fn read(&self, probe: &SamplePoints) -> Option<Measurement> {
        let reading = |&(x, y): &(i32, i32)| {
            let [foreground, background] = [&self.inked, &self.behind].map(|picture| {
                let pixel =
                    picture.sample((x - self.region.left) as u16, (y - self.region.top) as u16);
                [pixel.r, pixel.g, pixel.b]
            });
            let (a, b) = (luminance(foreground) + 0.05, luminance(background) + 0.05);
            Measurement { ratio: a.max(b) / a.min(b), foreground, background }
        };
        let mut readings: Vec<Measurement> = probe.points.iter().map(reading).collect();
        readings.sort_by(|a, b| a.ratio.total_cmp(&b.ratio));
        // One sample in ten may be worse, so that a stray line behind a word does not fail it.
        readings.get(readings.len() / 10).copied()
    }
}
