//! Puts a style's lengths on a terminal's grid, so that boxes begin and end on whole cells.

use std::rc::Rc;

use rvst_core::CELL;

use crate::values::*;
use crate::{ComputedStyle, Longhand, Pseudo, Value};

/// A size up to this is a hairline, or hides its element from all but screen readers.
const HAIRLINE: f32 = 2.0;

#[derive(Clone, Copy, PartialEq)]
enum Axis {
    Across,
    Down,
}

impl Axis {
    fn cell(self) -> f32 {
        if self == Self::Across { CELL.width } else { CELL.height }
    }

    /// Rows are dear, so room above and below must come to most of one.
    fn room(self, length: f32) -> f32 {
        let bias = if self == Self::Across { 0.5 } else { 0.25 };
        (length.abs() / self.cell() + bias).floor() * self.cell() * length.signum() + 0.0
    }

    fn size(self, length: f32) -> f32 {
        if length <= HAIRLINE { 0.0 } else { (length / self.cell()).round().max(1.0) * self.cell() }
    }
}

fn snap(length: &mut LengthPercentage, to: impl Fn(f32) -> f32) {
    if let LengthPercentage::Length(length) = length {
        *length = to(*length);
    }
}

fn snap_track(track: &mut TrackSize, axis: Axis) {
    let breadth = |breadth: &mut TrackBreadth| {
        if let TrackBreadth::Length(length) = breadth {
            snap(length, |length| axis.size(length));
        }
    };
    match track {
        TrackSize::Breadth(only) => breadth(only),
        TrackSize::MinMax(least, most) => [least, most].into_iter().for_each(breadth),
        TrackSize::FitContent(length) => snap(length, |length| axis.size(length)),
    }
}

/// The value with its lengths on the grid.
fn snapped(mut value: Value, axis: Axis) -> Value {
    use Value::*;
    let room = |length: f32| axis.room(length);
    match &mut value {
        padding_top(length)
        | padding_right(length)
        | padding_bottom(length)
        | padding_left(length)
        | text_indent(length)
        | row_gap(Some(length))
        | column_gap(Some(length)) => snap(length, room),
        margin_top(side) | margin_right(side) | margin_bottom(side) | margin_left(side)
        | top(side) | right(side) | bottom(side) | left(side) => {
            if let AutoOr::Value(length) = side {
                snap(length, room);
            }
        }
        width(size) | height(size) | min_width(size) | min_height(size) | max_width(size)
        | max_height(size) => {
            if let Sizing::Length(length) = size {
                snap(length, |length| axis.size(length));
            }
        }
        border_spacing(gaps) => *gaps = Pair { x: room(gaps.x), y: Axis::Down.room(gaps.y) },
        grid_template_rows(Some(list)) | grid_template_columns(Some(list)) => {
            for entry in &mut Rc::make_mut(list).entries {
                match entry {
                    TrackEntry::Track(track) => snap_track(track, axis),
                    TrackEntry::Repeat { tracks, .. } => {
                        tracks.iter_mut().for_each(|track| snap_track(track, axis));
                    }
                }
            }
        }
        grid_auto_rows(list) | grid_auto_columns(list) => {
            Rc::make_mut(list).iter_mut().for_each(|track| snap_track(track, axis));
        }
        _ => {}
    }
    value
}

#[rustfmt::skip]
const LENGTHS: [(Axis, &[Longhand]); 2] = {
    use Longhand::*;
    [
        (Axis::Across, &[
            padding_left, padding_right, margin_left, margin_right, left, right, width, min_width,
            max_width, column_gap, grid_template_columns, grid_auto_columns, text_indent,
            border_spacing,
        ]),
        (Axis::Down, &[
            padding_top, padding_bottom, margin_top, margin_bottom, top, bottom, height, min_height,
            max_height, row_gap, grid_template_rows, grid_auto_rows,
        ]),
    ]
};

impl ComputedStyle {
    pub(super) fn fit_to_cells(&mut self, pseudo: Option<Pseudo>) {
        let given = self.clone();
        for (axis, longhands) in LENGTHS {
            longhands.iter().for_each(|&id| self.set(&snapped(self.get(id), axis)));
        }
        self.fit_borders();
        if self.size.box_sizing == BoxSizing::BorderBox {
            self.keep_room_for_content(&given);
        }
        self.set(&Value::line_height(LineHeight::Normal));
        self.set(&Value::initial_letter(None));
        self.set(&Value::text_emphasis_style(None));
        if let VerticalAlign::Length(_)
        | VerticalAlign::Keyword(VerticalKeyword::Sub | VerticalKeyword::Super) =
            self.boxes.vertical_align
        {
            self.set(&Value::vertical_align(VerticalAlign::Keyword(VerticalKeyword::Baseline)));
        }
        if pseudo == Some(Pseudo::Marker) {
            self.spell_bullet();
        }
    }

    /// A line of any width is one cell thick.
    fn fit_borders(&mut self) {
        let widths = [
            Value::border_top_width(CELL.height),
            Value::border_right_width(CELL.width),
            Value::border_bottom_width(CELL.height),
            Value::border_left_width(CELL.width),
        ];
        let drawn = self.border_widths().to_array().map(|width| width > 0.0);
        widths.iter().zip(drawn).filter(|each| each.1).for_each(|each| self.set(each.0));
    }

    /// Padding and border above and below, and at the sides.
    fn frame(&self) -> (f32, f32) {
        let border = self.border_widths();
        let padding = self.padding().map(|side| side.as_length().unwrap_or(0.0));
        (
            border.top + border.bottom + padding.top + padding.bottom,
            border.left + border.right + padding.left + padding.right,
        )
    }

    /// Borders have grown, and would take up all of a small box that had room for its text.
    fn keep_room_for_content(&mut self, given: &Self) {
        let (was, is) = (given.frame(), self.frame());
        let least = |size: &Sizing, was: f32, is: f32, axis: Axis| match size {
            Sizing::Length(LengthPercentage::Length(size))
                if size - was >= axis.cell() / 2.0 && axis.size(*size) < is + axis.cell() =>
            {
                Some(Sizing::Length(LengthPercentage::Length(is + axis.cell())))
            }
            _ => None,
        };
        let height = least(&given.size.height, was.0, is.0, Axis::Down).map(Value::height);
        let width = least(&given.size.width, was.1, is.1, Axis::Across).map(Value::width);
        height.into_iter().chain(width).for_each(|value| self.set(&value));
    }

    fn spell_bullet(&mut self) {
        let ListStyleType::Style(counter) = &self.text.list_style_type else { return };
        let bullet = match counter {
            CounterStyle::Disc => "• ",
            CounterStyle::Circle => "◦ ",
            CounterStyle::Square => "▪ ",
            CounterStyle::DisclosureOpen => "▾ ",
            CounterStyle::DisclosureClosed => "▸ ",
            _ => return,
        };
        self.set(&Value::list_style_type(ListStyleType::Text(bullet.into())));
    }
}
