//! The widths of a table's columns, after section 3.9 of CSS Table Module Level 3.
//!
//! <https://drafts.csswg.org/css-tables-3/#width-distribution>

use rvst_style::values::{BoxSizing, LengthPercentage, Sizing, TableLayout};

use super::grid::Grid;
use crate::BoxId;
use crate::solve::Solver;
use crate::tree::Widths;
use crate::units::{snap, snap_near};

/// As wide as a table asks to be when its percentages leave no room for the rest.
const UNBOUNDED: f32 = 1_000_000.0;

/// What a column, or a cell, asks for.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Column {
    min: f32,
    max: f32,
    /// A fraction; zero for none.
    percent: f32,
    /// What a fixed layout adds to that fraction of the table.
    edges: f32,
    /// Whether `max` is a width that was given.
    is_fixed: bool,
    /// Whether a cell begins in it or it has a width. Other columns take no spacing.
    pub is_real: bool,
    /// The width that it would have, if `visibility: collapse` has taken it out.
    pub collapsed: Option<f32>,
}

impl Column {
    /// <https://drafts.csswg.org/css-tables-3/#visibility-collapse-track-rendering>
    pub fn collapse(&mut self) {
        let collapsed = self.collapsed.or(Some(self.max));
        *self = Self { is_fixed: true, collapsed, ..Self::default() };
    }

    fn include(&mut self, cell: Self) {
        self.max = match (self.is_fixed, cell.is_fixed) {
            (true, false) => self.max.max(cell.min),
            (false, true) => self.min.max(cell.max),
            _ => self.max.max(cell.max),
        };
        self.min = self.min.max(cell.min);
        self.percent = self.percent.max(cell.percent);
        self.edges = self.edges.max(cell.edges);
        self.is_fixed |= cell.is_fixed;
        self.is_real = true;
    }

    /// Whether it stays as it is when one of its cells goes from `old` to `new`.
    pub fn is_held_beyond(&self, old: Widths, new: Widths) -> bool {
        let holds = |own: f32, old: f32, new: f32| old == new || (old < own && new <= own);
        // With a given width, the order of the cells decides what the others add.
        holds(self.min, old.min, new.min)
            && holds(self.max, old.max, new.max)
            && (!self.is_fixed || old.min == new.min)
    }

    fn is_auto(&self) -> bool {
        self.is_real && !self.is_fixed && self.percent == 0.0
    }
}

/// Adds `extra` to the widths in proportion to `weight`. False if nothing has any weight.
fn share(widths: &mut [f32], mut extra: f32, weight: impl Fn(usize) -> f32) -> bool {
    let mut left: f64 = (0..widths.len()).map(|index| f64::from(weight(index))).sum();
    let can = left > 0.0;
    for (index, width) in
        widths.iter_mut().enumerate().filter(|&(index, _)| can && weight(index) > 0.0)
    {
        let own = f64::from(weight(index));
        let part = snap_near((f64::from(extra) * own / left.max(own)) as f32);
        (*width, extra, left) = (*width + part, extra - part, left - own);
    }
    can
}

/// Fits columns to a width, moving from their narrowest towards what each kind prefers in turn.
pub(super) fn distribute(columns: &[Column], target: f32) -> Vec<f32> {
    let guess = |column: &Column, stage: u8| match stage {
        1.. if column.percent > 0.0 => snap(column.percent * target).max(column.min),
        2.. if column.is_fixed => column.max,
        3 => column.max,
        _ => column.min,
    };
    let mut widths: Vec<f32> = columns.iter().map(|column| column.min).collect();
    for stage in 1..=3 {
        let extra = target - widths.iter().sum::<f32>();
        let growth =
            |index: usize| guess(&columns[index], stage) - guess(&columns[index], stage - 1);
        if (0..columns.len()).map(growth).sum::<f32>() >= extra {
            share(&mut widths, extra.max(0.0), growth);
            return widths;
        }
        widths = columns.iter().map(|column| guess(column, stage)).collect();
    }
    let weights: [fn(&Column) -> f32; 5] = [
        |column| if column.is_auto() { column.max } else { 0.0 },
        |column| f32::from(u8::from(column.is_auto())),
        |column| if column.percent == 0.0 { column.max } else { 0.0 },
        |column| column.percent,
        |column| f32::from(u8::from(column.is_real)),
    ];
    let extra = target - widths.iter().sum::<f32>();
    weights.iter().any(|weight| share(&mut widths, extra, |index| weight(&columns[index])));
    widths
}

/// The widths under `table-layout: fixed`.
pub(super) fn distribute_fixed(columns: &[Column], target: f32) -> Vec<f32> {
    let mut widths: Vec<f32> =
        columns.iter().map(|column| if column.percent == 0.0 { column.max } else { 0.0 }).collect();
    let room = (target - widths.iter().sum::<f32>()).max(0.0);
    let wish = |column: &Column| {
        if column.percent > 0.0 { snap(column.percent * target) + column.edges } else { 0.0 }
    };
    let wanted: f32 = columns.iter().map(wish).sum();
    share(&mut widths, wanted.min(room), |index| wish(&columns[index]));
    let (extra, given) = (room - wanted.min(room), widths.clone());
    let _ = share(&mut widths, extra, |index| f32::from(u8::from(columns[index].is_auto())))
        || share(&mut widths, extra, |index| given[index])
        || share(&mut widths, extra, |_| 1.0);
    widths
}

/// The intrinsic widths of columns side by side.
pub(super) fn total_widths(columns: &[Column], honours_percent: bool) -> Widths {
    let min = columns.iter().map(|column| column.min).sum();
    let mut max: f32 = columns.iter().map(|column| column.max).sum();
    let percent: f32 = columns.iter().map(|column| column.percent).sum();
    if honours_percent && percent > 0.0 {
        let rest: f32 =
            columns.iter().filter(|column| column.percent == 0.0).map(|column| column.max).sum();
        let given = columns
            .iter()
            .filter(|column| column.percent > 0.0)
            .map(|column| column.max / column.percent);
        let for_rest = if rest > 0.0 { rest / (1.0 - percent).max(0.0) } else { 0.0 };
        max = max.max(snap(given.fold(for_rest, f32::max).min(UNBOUNDED)));
    }
    Widths { min, max }
}

fn spread(cell: Column, columns: &mut [Column], spacing: f32, is_fixed_layout: bool) {
    if is_fixed_layout {
        let count = columns.len() as f32;
        let width = snap((cell.max - spacing * (count - 1.0)).max(0.0) / count);
        for column in columns.iter_mut().filter(|column| column.is_auto()) {
            *column = Column {
                min: width,
                max: width,
                percent: cell.percent / count,
                edges: 0.0,
                ..cell
            };
        }
        return;
    }
    let gaps =
        spacing * columns.iter().filter(|column| column.is_real).count().saturating_sub(1) as f32;
    let surplus = cell.percent - columns.iter().map(|column| column.percent).sum::<f32>();
    let is_open = |column: &Column| column.percent == 0.0 && column.is_real;
    let weight = |column: &Column| column.max.max(0.001);
    let total: f32 = columns.iter().filter(|column| is_open(column)).map(weight).sum();
    for column in columns.iter_mut().filter(|column| surplus > 0.0 && is_open(column)) {
        column.percent = surplus * weight(column) / total;
    }
    for (min, column) in distribute(columns, cell.min - gaps).into_iter().zip(columns.iter_mut()) {
        (column.min, column.max) = (min, column.max.max(min));
    }
    for (max, column) in distribute(columns, cell.max - gaps).into_iter().zip(columns) {
        column.max = column.max.max(max);
    }
}

impl Solver<'_> {
    pub(super) fn has_fixed_layout(&self, table: BoxId) -> bool {
        let style = &self.tree[table].style;
        style.boxes.table_layout == TableLayout::Fixed
            && !matches!(style.size.width, Sizing::Auto | Sizing::MaxContent)
    }

    /// What a cell or a column box asks for; with `measures`, a cell's content counts.
    fn width_constraints_of(&mut self, id: BoxId, measures: bool) -> Column {
        let frame = if self.tree[id].is_cell() { self.frame(id, 0.0) } else { Default::default() };
        let content = if measures {
            self.content_widths(id, None).plus(frame.across)
        } else {
            Widths::default()
        };
        let size = &self.tree[id].style.size;
        let length = |size: &Sizing| match size {
            Sizing::Length(LengthPercentage::Length(length)) => {
                Some(frame.outer_width(snap(*length)))
            }
            _ => None,
        };
        let limit = |width: f32| {
            width
                .min(length(&size.max_width).unwrap_or(width))
                .max(length(&size.min_width).unwrap_or(0.0))
        };
        let percent = match size.width {
            Sizing::Length(LengthPercentage::Percent(fraction)) if fraction > 0.0 => {
                fraction.min(1.0)
            }
            _ => 0.0,
        };
        let given = length(&size.width);
        let edges = if size.box_sizing == BoxSizing::ContentBox { frame.across } else { 0.0 };
        let min = limit(content.min).max(if measures { frame.across } else { 0.0 });
        Column {
            min,
            max: limit(given.unwrap_or(content.max)).max(min),
            percent,
            edges,
            is_fixed: given.is_some(),
            collapsed: None,
            is_real: true,
        }
    }

    pub(super) fn measure_columns(
        &mut self,
        table: BoxId,
        grid: &Grid,
        spacing: f32,
    ) -> Vec<Column> {
        let is_fixed_layout = self.has_fixed_layout(table);
        let mut columns =
            vec![Column { is_real: is_fixed_layout, ..Column::default() }; grid.columns];
        for (id, range) in &grid.column_boxes {
            let wishes = self.width_constraints_of(*id, false);
            for column in &mut columns[range.clone()] {
                if !wishes.is_auto() && !column.is_fixed && column.percent == 0.0 {
                    *column = wishes;
                }
            }
        }
        let cells = match grid.rows.first() {
            Some(first) if is_fixed_layout => grid.cells_of(first),
            _ => &grid.cells,
        };
        let mut spanning = Vec::new();
        for cell in cells {
            let wishes = self.width_constraints_of(cell.id, !is_fixed_layout);
            let column = &mut columns[usize::from(cell.column)];
            if cell.columns > 1 {
                column.is_real = true;
                spanning.push((cell.column_range(), wishes));
            } else if !is_fixed_layout || column.is_auto() {
                column.include(wishes);
            }
        }
        spanning.sort_by_key(|(range, _)| (range.len(), range.start));
        for (range, wishes) in spanning {
            spread(wishes, &mut columns[range], spacing, is_fixed_layout);
        }
        let mut left: f32 = 1.0;
        for column in &mut columns {
            if is_fixed_layout {
                column.min = if column.percent == 0.0 { column.max } else { 0.0 };
            } else {
                column.percent = column.percent.min(left);
                left -= column.percent;
            }
        }
        columns
    }
}
