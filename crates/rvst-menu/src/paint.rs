//! Draws the bar, the panels and the tooltip.

use peniko::Color;
use peniko::kurbo::{self, Affine, BezPath, Circle, Shape as _, Stroke, Vec2};
use rvst_core::{ColorScheme, Point, Rect};
use rvst_display_list::{Brush, DisplayList, ListBuilder, PixelRect, Shape};
use rvst_traits::{MenuItem, MenuItemKind};

use crate::labels::{BASELINE, Labels};
use crate::panel::{GAP, LEADING, Panel, TRAILING};
use crate::tooltip::{LINE, PADDING, Tooltip};
use crate::{BAR_PADDING, Menus};

/// The picture of a popup.
#[derive(PartialEq)]
pub struct Surface {
    /// Its corner, in device pixels from the window's.
    pub position: (i32, i32),
    /// What it shows, from its own corner. It is opaque.
    pub list: DisplayList,
    /// Otherwise it is a menu.
    pub is_tooltip: bool,
}

struct Palette {
    bar: Color,
    panel: Color,
    line: Color,
    text: Color,
    faint: Color,
    disabled: Color,
    hover: Color,
}

const fn grey(level: u8) -> Color {
    Color::from_rgb8(level, level, level)
}

const ACCENT: Color = Color::from_rgb8(0x1c, 0x64, 0xd8);
const LIGHT: Palette = Palette {
    bar: grey(0xf4),
    panel: grey(0xff),
    line: grey(0xcc),
    text: grey(0x1c),
    faint: grey(0x66),
    disabled: grey(0xa0),
    hover: grey(0xe0),
};
const DARK: Palette = Palette {
    bar: grey(0x26),
    panel: grey(0x2e),
    line: grey(0x50),
    text: grey(0xee),
    faint: grey(0xaa),
    disabled: grey(0x78),
    hover: grey(0x40),
};

struct Painter<'a> {
    list: ListBuilder,
    labels: &'a mut Labels,
    origin: Point,
    scale: f32,
    palette: &'static Palette,
    shows_mnemonics: bool,
}

impl Painter<'_> {
    fn snap(&self, x: f32, y: f32) -> kurbo::Point {
        let pixel = |length: f32| f64::from((length * self.scale).round());
        (pixel(x - self.origin.x), pixel(y - self.origin.y)).into()
    }

    fn fill(&mut self, rect: Rect, radius: f32, color: Color) {
        let (from, to) = (self.snap(rect.x, rect.y), self.snap(rect.right(), rect.bottom()));
        let radius = f64::from(radius * self.scale);
        let shape = Shape::rounded(kurbo::Rect::from_points(from, to), [Vec2::splat(radius); 4]);
        self.list.fill(Affine::IDENTITY, shape, Brush::Solid(color));
    }

    fn frame(&mut self, rect: Rect) {
        self.fill(rect, 0.0, self.palette.line);
        self.fill(rect.inflate(-1.0), 0.0, self.palette.panel);
    }

    /// Text that starts at `x`, in the middle of a row.
    fn text(&mut self, text: &str, x: f32, row: Rect, color: Color) {
        let at = Affine::translate(self.snap(x, row.center().y + BASELINE).to_vec2());
        for run in self.labels.runs(text, self.scale) {
            self.list.glyphs(at, run, Brush::Solid(color));
        }
    }

    fn label(&mut self, item: &MenuItem, x: f32, room: f32, row: Rect, color: Color) {
        let text = self.labels.fit(&item.label, room);
        self.text(&text, x, row, color);
        let mnemonic = item.mnemonic.filter(|_| self.shows_mnemonics);
        if let Some((at, letter)) = mnemonic.and_then(|at| text.char_indices().nth(at)) {
            let [from, to] =
                [at, at + letter.len_utf8()].map(|end| self.labels.width(&text[..end]));
            let y = row.center().y + BASELINE + 2.0;
            self.fill(Rect { x: x + from, y, width: to - from, height: 1.0 }, 0.0, color);
        }
    }

    /// A line through three points around a centre: a check mark or an arrow.
    fn mark(&mut self, x: f32, y: f32, points: [(f64, f64); 3], color: Color) {
        let mut path = BezPath::new();
        path.move_to(points[0]);
        points[1..].iter().for_each(|&point| path.line_to(point));
        self.list.stroke(
            self.around(x, y),
            Shape::path(path),
            Stroke::new(1.5),
            Brush::Solid(color),
        );
    }

    fn around(&self, x: f32, y: f32) -> Affine {
        Affine::scale(self.scale.into()).then_translate(self.snap(x, y).to_vec2())
    }

    fn row(&mut self, item: &MenuItem, row: Rect, is_selected: bool) {
        let (palette, y) = (self.palette, row.center().y);
        if item.kind == MenuItemKind::Separator {
            return self.fill(Rect { y: y.floor(), height: 1.0, ..row }, 0.0, palette.line);
        }
        let (color, faint) = match (is_selected, item.enabled) {
            (true, _) => (Color::WHITE, Color::WHITE),
            (_, true) => (palette.text, palette.faint),
            _ => (palette.disabled, palette.disabled),
        };
        if is_selected {
            self.fill(Rect { x: row.x + 5.0, width: row.width - 10.0, ..row }, 4.0, ACCENT);
        }
        let (start, mut end) = (row.x + LEADING, row.right() - TRAILING);
        if let Some(keys) = &item.accelerator {
            end -= self.labels.width(&keys.text);
            self.text(&keys.text, end, row, faint);
            end -= GAP;
        }
        self.label(item, start, end - start + 1.0, row, color);
        let mark_x = row.x + 17.0;
        match item.kind {
            MenuItemKind::Checkbox if item.checked => {
                self.mark(mark_x, y, [(-4.0, 0.0), (-1.0, 3.0), (4.5, -3.5)], color)
            }
            MenuItemKind::Radio if item.checked => {
                let dot = Shape::path(Circle::new((0.0, 0.0), 3.0).to_path(0.05));
                self.list.fill(self.around(mark_x, y), dot, Brush::Solid(color))
            }
            MenuItemKind::Submenu => {
                self.mark(row.right() - 15.0, y, [(-2.0, -4.0), (2.0, 0.0), (-2.0, 4.0)], faint)
            }
            _ => {}
        }
    }

    fn panel(&mut self, panel: &Panel) {
        let inner = panel.rect.inflate(-1.0);
        self.frame(panel.rect);
        let (from, to) = (self.snap(inner.x, inner.y), self.snap(inner.right(), inner.bottom()));
        self.list.push_clip(Affine::IDENTITY, Shape::Rect(kurbo::Rect::from_points(from, to)));
        for (at, item) in panel.items.iter().enumerate() {
            if !panel.row_rect(at).intersect(inner).is_empty() {
                self.row(item, panel.row_rect(at), panel.selected == Some(at));
            }
        }
        if panel.most_scroll() > 0.0 {
            let height = (inner.height.powi(2) / (inner.height + panel.most_scroll())).max(16.0);
            let y = inner.y + (inner.height - height) * panel.scroll / panel.most_scroll();
            let thumb = Rect { x: inner.right() - 3.0, y, width: 3.0, height };
            self.fill(thumb, 1.5, self.palette.disabled);
        }
    }
}

impl Menus {
    fn paint(&self, rect: Rect, draw: impl FnOnce(&mut Painter<'_>)) -> Surface {
        let scale = self.viewport.scale;
        let pixels = |length: f32| (length * scale).round();
        let area = PixelRect::from_size(pixels(rect.width) as u32, pixels(rect.height) as u32);
        let mut labels = self.labels.borrow_mut();
        let mut painter = Painter {
            list: ListBuilder::new(area),
            labels: &mut labels,
            origin: rect.origin(),
            scale,
            palette: if self.viewport.color_scheme == ColorScheme::Dark { &DARK } else { &LIGHT },
            shows_mnemonics: self.shows_mnemonics,
        };
        draw(&mut painter);
        let list = painter.list.finish();
        Surface {
            position: (pixels(rect.x) as i32, pixels(rect.y) as i32),
            list,
            is_tooltip: false,
        }
    }

    /// The bar's picture, which has no height if there is no bar.
    pub fn paint_bar(&self) -> DisplayList {
        let rect = Rect { x: 0.0, y: 0.0, width: self.viewport.width, height: self.bar_height() };
        let surface = self.paint(rect, |painter| {
            let palette = painter.palette;
            painter.fill(rect, 0.0, palette.line);
            painter.fill(Rect { height: rect.height - 1.0, ..rect }, 0.0, palette.bar);
            for (at, (item, &title)) in self.bar.iter().zip(&self.titles).enumerate() {
                if self.open_title.or(self.hovered_title) == Some(at) {
                    painter.fill(title.inflate(-2.0), 4.0, palette.hover);
                }
                let color = if item.enabled { palette.text } else { palette.disabled };
                painter.label(item, title.x + BAR_PADDING, f32::INFINITY, title, color);
            }
        });
        surface.list
    }

    /// The pictures of the open menus or the tooltip, from the bottom up.
    pub fn paint_popups(&self) -> Vec<Surface> {
        let panels = self.panels.iter().map(|it| self.paint(it.rect, |painter| painter.panel(it)));
        let tooltip = self.tooltip.iter().map(|Tooltip { lines, rect }| {
            let surface = self.paint(*rect, |painter| {
                painter.frame(*rect);
                for (at, line) in lines.iter().enumerate() {
                    let row =
                        Rect { y: rect.y + PADDING.y + at as f32 * LINE, height: LINE, ..*rect };
                    painter.text(line, rect.x + PADDING.x, row, painter.palette.text);
                }
            });
            Surface { is_tooltip: true, ..surface }
        });
        panels.chain(tooltip).collect()
    }
}
