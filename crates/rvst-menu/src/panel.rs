//! One open menu: where it lies, and where its rows do.

use rvst_core::{Point, Rect};
use rvst_traits::{MenuItem, MenuItemKind};

use crate::labels::Labels;

pub(crate) const ROW: f32 = 26.0;
const SEPARATOR: f32 = 9.0;
/// Above the first row and below the last.
const PADDING: f32 = 5.0;
/// Room for a check mark before the label.
pub(crate) const LEADING: f32 = 30.0;
/// Room for a submenu's arrow after the accelerator.
pub(crate) const TRAILING: f32 = 24.0;
/// Between a label and its accelerator.
pub(crate) const GAP: f32 = 28.0;
const WIDTHS: (f32, f32) = (140.0, 560.0);

/// Where a panel goes from what opened it, if there is room.
#[derive(Clone, Copy)]
pub(crate) enum Side {
    Below,
    Beside,
    Corner,
}

pub(crate) struct Panel {
    pub items: Vec<MenuItem>,
    pub rect: Rect,
    /// Each row's top within the list, and then the last one's bottom.
    pub tops: Vec<f32>,
    /// How far a list that is taller than the screen has been moved up.
    pub scroll: f32,
    pub selected: Option<usize>,
    /// The row of the panel before that it belongs to.
    pub opener: Option<usize>,
}

/// A start for this length: `after` if it fits there, else ending at `before`, else slid into view.
pub(crate) fn place(length: f32, after: f32, before: Option<f32>, (from, to): (f32, f32)) -> f32 {
    let flipped =
        before.map(|end| end - length).filter(|&start| after + length > to && start >= from);
    flipped.unwrap_or(after).min(to - length).max(from).round()
}

impl Panel {
    pub(crate) fn new(
        items: &[MenuItem],
        anchor: Rect,
        side: Side,
        bounds: Rect,
        labels: &mut Labels,
    ) -> Self {
        let (mut tops, mut widest) = (vec![PADDING], 0.0_f32);
        for item in items {
            let height = if item.kind == MenuItemKind::Separator { SEPARATOR } else { ROW };
            tops.push(tops[tops.len() - 1] + height);
            let keys = item.accelerator.as_ref().map_or(0.0, |it| GAP + labels.width(&it.text));
            widest = widest.max(labels.width(&item.label) + keys);
        }
        let width =
            (LEADING + widest + TRAILING).ceil().clamp(WIDTHS.0, WIDTHS.1).min(bounds.width);
        let (across, down) = ((bounds.x, bounds.right()), (bounds.y, bounds.bottom()));
        let room = match side {
            // It must not cover the bar.
            Side::Below => (down.1 - anchor.bottom()).max(anchor.y - down.0),
            _ => bounds.height,
        };
        let height = (tops[items.len()] + PADDING).min(room).floor();
        let (x, y) = match side {
            Side::Below => ((anchor.x, None), (anchor.bottom(), Some(anchor.y))),
            Side::Beside => ((anchor.right(), Some(anchor.x)), (anchor.y - PADDING, None)),
            Side::Corner => ((anchor.right(), Some(anchor.x)), (anchor.bottom(), Some(anchor.y))),
        };
        let (x, y) = (place(width, x.0, x.1, across), place(height, y.0, y.1, down));
        let rect = Rect { x, y, width, height };
        Self { items: items.to_vec(), rect, tops, scroll: 0.0, selected: None, opener: None }
    }

    pub(crate) fn row_rect(&self, row: usize) -> Rect {
        let y = self.rect.y + self.tops[row] - self.scroll;
        Rect { y, height: self.tops[row + 1] - self.tops[row], ..self.rect }
    }

    pub(crate) fn row_at(&self, point: Point) -> Option<usize> {
        let y = point.y - self.rect.y + self.scroll;
        self.tops
            .partition_point(|&top| top <= y)
            .checked_sub(1)
            .filter(|&row| row < self.items.len())
    }

    pub(crate) fn most_scroll(&self) -> f32 {
        (self.tops[self.items.len()] + PADDING - self.rect.height).max(0.0)
    }

    pub(crate) fn scroll_by(&mut self, distance: f32) {
        self.scroll = (self.scroll + distance).clamp(0.0, self.most_scroll()).round();
    }

    /// Selects a row if it can be chosen, and brings it into view.
    pub(crate) fn select(&mut self, row: Option<usize>) {
        self.selected = row.filter(|&row| self.items.get(row).is_some_and(MenuItem::is_selectable));
        if let Some(rect) = self.selected.map(|row| self.row_rect(row)) {
            let above = (rect.y - PADDING - self.rect.y).min(0.0);
            self.scroll_by(above + (rect.bottom() + PADDING - self.rect.bottom()).max(0.0));
        }
    }

    /// Selects the next row that can be chosen, going round at the ends.
    pub(crate) fn step(&mut self, from: Option<usize>, is_forward: bool) {
        self.select(next_where(&self.items, from, is_forward, |_| true));
    }
}

/// The next item that can be chosen and passes the test. With no start, the first or the last.
pub(crate) fn next_where(
    items: &[MenuItem],
    from: Option<usize>,
    is_forward: bool,
    test: impl Fn(&MenuItem) -> bool,
) -> Option<usize> {
    let count = items.len();
    let start = from.unwrap_or(if is_forward { count.checked_sub(1)? } else { 0 });
    (1..=count)
        .map(|steps| if is_forward { start + steps } else { start + count - steps } % count)
        .find(|&at| items[at].is_selectable() && test(&items[at]))
}
