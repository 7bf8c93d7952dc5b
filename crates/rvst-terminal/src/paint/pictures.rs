//! Images, drawings and canvases, in half blocks: two dots to a cell.

use rvst_core::CELL;
use rvst_paint::PlacedBox;
use rvst_render_cpu::{CpuRenderer, Pixmap};
use rvst_style::values::AbsoluteColor;
use rvst_text::columns_of;
use unicode_segmentation::UnicodeSegmentation;

use super::Painter;
use super::canvas::Cells;
use super::text::{ink_of, symbol_of};
use crate::screen::Symbol;

/// The pixels along each side of a dot, of which the dot shows the mean.
const DOT: usize = 4;
/// A picture of no more cells than this is an icon, which dots cannot do justice.
const ICON_CELLS: i32 = 8;
/// A picture of more cells than this is not drawn.
const MOST_CELLS: i64 = 100_000;
/// How much of a dot must be covered for it to show, of 255. Thin lines cover little.
const LEAST_COVER: u32 = 20;

/// The mean colour of a dot, unless it is nearly empty.
fn dot(pixmap: &Pixmap, x: usize, y: usize) -> Option<AbsoluteColor> {
    let (width, height) = (usize::from(pixmap.width()), usize::from(pixmap.height()));
    let (bytes, mut sum) = (pixmap.data_as_u8_slice(), [0; 4]);
    for row in y * DOT..((y + 1) * DOT).min(height) {
        for column in x * DOT..((x + 1) * DOT).min(width) {
            let pixel = &bytes[(row * width + column) * 4..];
            sum = std::array::from_fn(|at| sum[at] + u32::from(pixel[at]));
        }
    }
    let cover = sum[3] / (DOT * DOT) as u32;
    (cover >= LEAST_COVER).then(|| {
        let [red, green, blue, _] = sum.map(|channel| (channel * 255 / sum[3]).min(255) as u8);
        AbsoluteColor::from_rgba([red, green, blue, (cover * 2).min(255) as u8])
    })
}

impl Painter<'_> {
    pub(super) fn picture(&mut self, placed_box: &PlacedBox) {
        let own = self.box_at(placed_box.id);
        let (cells, content) = (self.cells(placed_box, own.border_box()), own.content_box());
        let element = self.page.document.element(own.node).filter(|_| own.is_principal());
        let alt = element.and_then(|element| element.attribute_named("alt"));
        let count = i64::from(cells.width()) * i64::from(cells.height());
        if let Some(alt) = alt.filter(|_| self.assets.images.of_node(own.node).is_none()) {
            self.label(self.cells(placed_box, content), alt, placed_box);
        } else if count <= ICON_CELLS.into() {
            let cells = self.cells(placed_box, content);
            let left = cells.left + (cells.width() - 1) / 2;
            self.label(Cells { left: left.max(cells.left), ..cells }, "▪", placed_box);
        } else if count <= MOST_CELLS {
            let list = self.page.paint_picture(
                placed_box,
                DOT as f32 / CELL.width,
                self.assets.reborrow(),
            );
            self.dots(cells, &CpuRenderer::default().draw(&list, list.area));
        }
    }

    fn label(&mut self, cells: Cells, text: &str, placed_box: &PlacedBox) {
        let ink = ink_of(&self.box_at(placed_box.id).style);
        let (mut column, row) = (cells.left, cells.top + (cells.height() - 1) / 2);
        self.canvas.push_clip(cells);
        for grapheme in text.graphemes(true).filter(|each| columns_of(each) > 0) {
            self.canvas.put((column, row), symbol_of(grapheme), columns_of(grapheme), ink);
            column += columns_of(grapheme) as i32;
        }
        self.canvas.pop_clip();
    }

    fn dots(&mut self, cells: Cells, pixmap: &Pixmap) {
        for (column, row) in cells.within(self.canvas.clip()).places() {
            let (x, y) = ((column - cells.left) as usize, (row - cells.top) as usize * 2);
            let (upper, lower) = (dot(pixmap, x, y), dot(pixmap, x, y + 1));
            if let Some(lower) = lower.filter(|_| upper.is_some()) {
                let one = Cells { left: column, top: row, right: column + 1, bottom: row + 1 };
                self.canvas.fill(one, lower);
            }
            let half = upper.map(|color| ('▀', color)).or(lower.map(|color| ('▄', color)));
            if let Some((block, color)) = half.filter(|_| upper != lower) {
                self.canvas.put((column, row), Symbol::Char(block), 1, color.into());
            }
        }
    }
}
