//! A screen that is being painted, with the clips and the opacity in force.

use peniko::kurbo;
use rvst_core::{CELL, Rect, Viewport};
use rvst_style::values::{AbsoluteColor, DIM};

use crate::color::{BLACK, Color, WHITE, blend, is_dark, luma};
use crate::screen::{Attributes, Cell, Symbol};
use crate::{Background, Screen};

/// What is more transparent than this is not drawn.
const UNSEEN: f32 = 0.04;
/// What is less transparent than this counts as opaque.
const OPAQUE: f32 = 0.9;
/// Text and its background must differ by so much in brightness to be read.
const LEGIBLE: i32 = 64;

/// A rectangle of cells. Its right and bottom edges are outside it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Cells {
    pub left: i32,
    pub top: i32,
    pub right: i32,
    pub bottom: i32,
}

impl Cells {
    pub fn width(self) -> i32 {
        self.right - self.left
    }

    pub fn height(self) -> i32 {
        self.bottom - self.top
    }

    pub fn within(self, other: Self) -> Self {
        Self {
            left: self.left.max(other.left),
            top: self.top.max(other.top),
            right: self.right.min(other.right),
            bottom: self.bottom.min(other.bottom),
        }
    }

    pub fn contains(self, column: i32, row: i32) -> bool {
        (self.left..self.right).contains(&column) && (self.top..self.bottom).contains(&row)
    }

    /// Each column and row in it.
    pub fn places(self) -> impl Iterator<Item = (i32, i32)> {
        (self.top..self.bottom).flat_map(move |y| (self.left..self.right).map(move |x| (x, y)))
    }
}

/// How symbols are drawn.
#[derive(Clone, Copy)]
pub(super) struct Ink {
    pub color: AbsoluteColor,
    pub attributes: Attributes,
}

impl From<AbsoluteColor> for Ink {
    fn from(color: AbsoluteColor) -> Self {
        Self { color, attributes: Attributes::empty() }
    }
}

pub(super) struct Canvas {
    screen: Screen,
    area: Rect,
    ground: Background,
    clips: Vec<Cells>,
    /// The opacity of each open group with those around it, and whether any of them is `dim`.
    groups: Vec<(f32, bool)>,
}

impl Canvas {
    pub fn new(area: Rect, ground: Background) -> Self {
        let right = (area.width / CELL.width).round() as i32;
        let bottom = (area.height / CELL.height).round() as i32;
        let screen = Screen::new(right as usize, bottom as usize);
        let clips = vec![Cells { left: 0, top: 0, right, bottom }];
        Self { screen, area, ground, clips, groups: vec![(1.0, false)] }
    }

    pub fn finish(self) -> Screen {
        self.screen
    }

    pub fn is_viewport(&self, viewport: Viewport) -> bool {
        self.area == Rect::new(0.0, 0.0, viewport.width, viewport.height)
    }

    /// The cells whose centres lie in a rectangle. The pointer is at a cell's centre too.
    pub fn cells_of(&self, rect: kurbo::Rect) -> Cells {
        let cell = |at: f64, size: f32| (at / f64::from(size) - 0.5).ceil().clamp(-1e8, 1e8) as i32;
        let top = f64::from(self.area.y).round();
        Cells {
            left: cell(rect.x0, CELL.width),
            top: cell(rect.y0 - top, CELL.height),
            right: cell(rect.x1, CELL.width),
            bottom: cell(rect.y1 - top, CELL.height),
        }
    }

    pub fn clip(&self) -> Cells {
        self.clips[self.clips.len() - 1]
    }

    pub fn push_clip(&mut self, cells: Cells) {
        self.clips.push(cells.within(self.clip()));
    }

    pub fn pop_clip(&mut self) {
        self.clips.pop();
    }

    fn group(&self) -> (f32, bool) {
        self.groups[self.groups.len() - 1]
    }

    pub fn push_opacity(&mut self, opacity: f32) {
        let (outer, is_dim) = self.group();
        self.groups.push(if opacity == DIM { (outer, true) } else { (outer * opacity, is_dim) });
    }

    pub fn pop_opacity(&mut self) {
        self.groups.pop();
    }

    fn alpha(&self, color: AbsoluteColor) -> f32 {
        f32::from(color.rgba[3]) / 255.0 * self.group().0
    }

    pub fn each(&mut self, cells: Cells, mut change: impl FnMut(&mut Cell)) {
        for (column, row) in cells.within(self.clip()).places() {
            change(&mut self.screen.rows[row as usize][column as usize]);
        }
    }

    /// A colour that covers hides the text under it. One that lets it through tints it.
    pub fn fill(&mut self, cells: Cells, color: AbsoluteColor) {
        let (alpha, ground, cells) = (self.alpha(color), self.ground, cells.within(self.clip()));
        if alpha < UNSEEN || cells.width() <= 0 {
            return;
        }
        let paper = Color::from(color);
        if alpha >= OPAQUE {
            let (left, right) = (cells.left as usize, cells.right as usize);
            for row in (cells.top..cells.bottom).map(|row| row as usize) {
                self.screen.vacate(left, row);
                self.screen.vacate(right - 1, row);
                self.screen.rows[row][left..right].fill(Cell { paper, ..Cell::BLANK });
            }
            return;
        }
        let tinted = |under| Color::Exact(blend(ground.rgb(under), ground.rgb(paper), alpha));
        self.each(cells, |cell| {
            cell.paper = tinted(cell.paper);
            match cell.ink {
                _ if cell.symbol == Symbol::SPACE => {}
                Color::Exact(_) => cell.ink = tinted(cell.ink),
                _ => cell.attributes |= Attributes::FAINT,
            }
        });
    }

    /// The colour that text takes on a background. A page that sets only one of the two counts on a
    /// browser's black on white, which the terminal may not have.
    fn ink_on(&self, color: Color, paper: Color) -> Color {
        let ground = self.ground;
        let is_legible = || (luma(ground.rgb(color)) - luma(ground.rgb(paper))).abs() >= LEGIBLE;
        match (color, paper) {
            (Color::Foreground, Color::Foreground) => Color::Background,
            (Color::Foreground, Color::Exact(paper)) if !is_legible() => {
                Color::Exact(if is_dark(paper) { WHITE } else { BLACK })
            }
            (Color::Exact(rgb), Color::Background)
                if matches!(ground, Background::Reported(_))
                    && is_greyish(rgb)
                    && !is_legible() =>
            {
                Color::Foreground
            }
            (_, Color::Exact(_)) => color,
            (Color::Exact(BLACK), _) => Color::Palette(0),
            (Color::Exact(WHITE), _) => Color::Palette(7),
            _ => color,
        }
    }

    /// Draws a symbol that is one or two columns wide. Half of a wide one is not drawn.
    pub fn put(&mut self, (column, row): (i32, i32), symbol: Symbol, columns: usize, ink: Ink) {
        let (alpha, clip) = (self.alpha(ink.color), self.clip());
        let fits = clip.contains(column, row) && column + columns as i32 <= clip.right;
        if !fits || alpha < UNSEEN {
            return;
        }
        let (column, row) = (column as usize, row as usize);
        let paper = self.screen.rows[row][column].paper;
        let mut cell = Cell { paper, ..Cell::BLANK };
        let is_lined = Attributes::UNDERLINE | Attributes::STRUCK | Attributes::OVERLINE;
        // A bare space looks the same in any ink, and so never counts as changed.
        if symbol != Symbol::SPACE || ink.attributes.intersects(is_lined) {
            (cell.ink, cell.attributes) = (self.ink_on(ink.color.into(), paper), ink.attributes);
            match cell.ink {
                _ if alpha >= OPAQUE => {}
                Color::Exact(rgb) => {
                    cell.ink = Color::Exact(blend(self.ground.rgb(paper), rgb, alpha));
                }
                _ => cell.attributes |= Attributes::FAINT,
            }
            if self.group().1 {
                cell.attributes |= Attributes::FAINT;
            }
        }
        self.screen.vacate(column, row);
        if columns > 1 {
            *self.screen.vacate(column + 1, row) = Cell { symbol: Symbol::Tail, ..cell };
        }
        self.screen.rows[row][column] = Cell { symbol, ..cell };
    }

    /// A caret at the very end of a full field stays in its last cell.
    pub fn set_caret(&mut self, at: Cells) {
        let clip = self.clip();
        let column = if at.left == clip.right { at.left - 1 } else { at.left };
        if clip.contains(column, at.top) {
            self.screen.caret = Some((column as usize, at.top as usize));
        }
    }
}

fn is_greyish([red, green, blue]: [u8; 3]) -> bool {
    red.max(green).max(blue) - red.min(green).min(blue) < 64
}
