//! Borders and scrollbars, in line-drawing characters.

use std::collections::HashMap;

use rvst_core::Sides;
use rvst_layout::LayoutBox;
use rvst_paint::PlacedBox;
use rvst_style::values::{AbsoluteColor, BorderStyle};

use super::canvas::Cells;
use super::{Painter, is_visible};
use crate::screen::Symbol;

/// The ways in which a line leaves a cell.
const UP: usize = 1;
const RIGHT: usize = 2;
const DOWN: usize = 4;
const LEFT: usize = 8;

const THUMB: [u8; 4] = [128, 128, 128, 255];

/// The character of a style in which lines leave a cell in these ways.
fn joint(style: BorderStyle, ways: usize) -> Symbol {
    let all = match style {
        BorderStyle::Double => " ║═╚║║╔╠═╝═╩╗╣╦╬",
        BorderStyle::Heavy => " ┃━┗┃┃┏┣━┛━┻┓┫┳╋",
        BorderStyle::Rounded => " │─╰││╭├─╯─┴╮┤┬┼",
        BorderStyle::Classic => " |-+||++-+-+++++",
        BorderStyle::Dashed => " ╎╌└╎╎┌├╌┘╌┴┐┤┬┼",
        BorderStyle::Dotted => " ┊┈└┊┊┌├┈┘┈┴┐┤┬┼",
        _ => " │─└││┌├─┘─┴┐┤┬┼",
    };
    Symbol::Char(all.chars().nth(ways).unwrap_or(' '))
}

impl Painter<'_> {
    pub(super) fn border(&mut self, own: &LayoutBox, cells: Cells, sides: Sides<bool>) {
        if sides.to_array().contains(&true) {
            let is_round = own.style.radii().iter().any(|radius| !radius.x.is_zero());
            let styles = own.style.border_styles().map(|&style| match style {
                BorderStyle::Solid if is_round => BorderStyle::Rounded,
                style => style,
            });
            self.frame(cells, sides, styles, own.style.border_colors());
        }
    }

    pub(super) fn heavy_border(
        &mut self,
        own: &LayoutBox,
        cells: Cells,
        color: Option<AbsoluteColor>,
    ) {
        let colors = color.map_or_else(|| own.style.border_colors(), Sides::all);
        self.frame(cells, Sides::all(true), Sides::all(BorderStyle::Heavy), colors);
    }

    fn frame(
        &mut self,
        cells: Cells,
        sides: Sides<bool>,
        styles: Sides<BorderStyle>,
        colors: Sides<AbsoluteColor>,
    ) {
        if cells.width() <= 0 || cells.height() <= 0 {
            return;
        }
        let seen = cells.within(self.canvas.clip());
        let (first, last) = (cells.left, cells.right - 1);
        for (is_drawn, column, style, color) in [
            (sides.left, first, styles.left, colors.left),
            (sides.right, last, styles.right, colors.right),
        ] {
            let symbol = joint(style, UP | DOWN);
            for row in (seen.top..seen.bottom).filter(|_| is_drawn) {
                self.canvas.put((column, row), symbol.clone(), 1, color.into());
            }
        }
        for (is_drawn, row, inwards, style, color) in [
            (sides.top, cells.top, DOWN, styles.top, colors.top),
            (sides.bottom, cells.bottom - 1, UP, styles.bottom, colors.bottom),
        ] {
            let level = joint(style, LEFT | RIGHT);
            for column in (seen.left..seen.right).filter(|_| is_drawn) {
                let symbol = match column {
                    _ if column == first && sides.left => joint(style, inwards | RIGHT),
                    _ if column == last && sides.right => joint(style, inwards | LEFT),
                    _ => level.clone(),
                };
                self.canvas.put((column, row), symbol, 1, color.into());
            }
        }
    }

    /// The lines of a table, joined where they meet.
    pub(super) fn draw_collapsed_borders(&mut self, placed_box: &PlacedBox) {
        let mut joints = HashMap::<(i32, i32), usize>::new();
        for line in self.box_at(placed_box.id).collapsed_borders() {
            let cells = self.cells(placed_box, line.rect);
            for (column, row) in cells.within(self.canvas.clip()).places() {
                let leads = |way, column, row| if cells.contains(column, row) { way } else { 0 };
                let ways = joints.entry((column, row)).or_default();
                *ways |= match line.horizontal {
                    true => leads(LEFT, column - 1, row) | leads(RIGHT, column + 1, row),
                    false => leads(UP, column, row - 1) | leads(DOWN, column, row + 1),
                };
                let alone = if line.horizontal { LEFT } else { UP };
                let symbol = joint(line.style, if *ways == 0 { alone } else { *ways });
                self.canvas.put((column, row), symbol, 1, line.color.into());
            }
        }
    }

    /// The thumb lies in the last column. A level one would hide a whole row, and is left out.
    pub(super) fn draw_scrollbars(&mut self, placed_box: &PlacedBox) {
        let own = self.box_at(placed_box.id);
        let chosen = own.style.ui.scrollbar_color.value();
        let color = chosen.map_or(AbsoluteColor::from_rgba(THUMB), |c| own.style.resolve(&c.thumb));
        for bar in own.scrollbars().filter(|bar| bar.vertical && is_visible(&own.style)) {
            for place in self.cells(placed_box, bar.thumb).within(self.canvas.clip()).places() {
                self.canvas.put(place, Symbol::Char('▐'), 1, color.into());
            }
        }
    }
}
