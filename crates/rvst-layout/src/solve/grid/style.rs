//! Translates grid styles for Taffy, which places items on tracks and sizes the tracks.

use std::rc::Rc;

use rvst_style::ComputedStyle;
use rvst_style::values::{
    AlignKeyword, Alignment, BoxSizing, Calc, GridLine, LengthAuto, LengthPercentage, Name,
    RepeatCount, Sizing, TrackBreadth, TrackEntry, TrackList, TrackSize,
};
use taffy::style_helpers::TaffyGridLine;
use taffy::{
    AlignContent, AlignItems, CalcHandle, CoreStyle, Dimension, GridAutoFlow, GridItemStyle,
    GridPlacement, GridTemplateArea, GridTemplateAreas, GridTemplateComponent,
    GridTemplateRepetition, LengthPercentageAuto, Line, MaxTrackSizingFunction,
    MinTrackSizingFunction, RepetitionCount, Style, TrackSizingFunction,
};

use crate::units::snap;

/// Taffy keeps a tag in the low bits of a handle.
const HANDLE_SHIFT: u32 = 3;

/// The math functions that handles stand for.
#[derive(Default)]
pub(super) struct Calcs(Vec<Rc<Calc>>);

impl Calcs {
    pub fn resolve(&self, handle: CalcHandle, basis: f32) -> f32 {
        let index = (handle.to_bits() >> HANDLE_SHIFT) as usize;
        self.0.get(index.wrapping_sub(1)).map_or(0.0, |calc| snap(calc.resolve(basis)))
    }

    fn length(&mut self, length: &LengthPercentage) -> taffy::LengthPercentage {
        match length {
            LengthPercentage::Length(length) => taffy::LengthPercentage::length(snap(*length)),
            LengthPercentage::Percent(fraction) => {
                taffy::LengthPercentage::percent(finite(*fraction))
            }
            LengthPercentage::Calc(calc) => {
                self.0.push(calc.clone());
                taffy::LengthPercentage::calc(CalcHandle::from_bits(
                    (self.0.len() as u64) << HANDLE_SHIFT,
                ))
            }
        }
    }

    fn margin(&mut self, length: &LengthAuto) -> LengthPercentageAuto {
        length.value().map_or(LengthPercentageAuto::auto(), |length| self.length(length).into())
    }

    /// Keywords become `auto`: the item's own measuring deals with them.
    fn size(&mut self, size: &Sizing) -> LengthPercentageAuto {
        match size {
            Sizing::Length(length) => self.length(length).into(),
            _ => LengthPercentageAuto::auto(),
        }
    }

    fn track(&mut self, size: &TrackSize) -> TrackSizingFunction {
        let (min, max) = match size {
            TrackSize::Breadth(both) => (both, both),
            TrackSize::MinMax(min, max) => (min, max),
            TrackSize::FitContent(limit) => {
                let max = match limit {
                    LengthPercentage::Percent(fraction) => {
                        MaxTrackSizingFunction::fit_content_percent(finite(*fraction))
                    }
                    other => MaxTrackSizingFunction::fit_content_px(snap(other.resolve(0.0))),
                };
                return TrackSizingFunction { min: MinTrackSizingFunction::auto(), max };
            }
        };
        let min = match min {
            TrackBreadth::Auto | TrackBreadth::Fraction(_) => MinTrackSizingFunction::auto(),
            TrackBreadth::MinContent => MinTrackSizingFunction::min_content(),
            TrackBreadth::MaxContent => MinTrackSizingFunction::max_content(),
            TrackBreadth::Length(length) => self.length(length).into(),
        };
        let max = match max {
            TrackBreadth::Auto => MaxTrackSizingFunction::auto(),
            TrackBreadth::MinContent => MaxTrackSizingFunction::min_content(),
            TrackBreadth::MaxContent => MaxTrackSizingFunction::max_content(),
            TrackBreadth::Length(length) => self.length(length).into(),
            TrackBreadth::Fraction(fraction) => MaxTrackSizingFunction::fr(finite(*fraction)),
        };
        TrackSizingFunction { min, max }
    }

    fn template(
        &mut self,
        list: Option<&TrackList>,
    ) -> (Vec<GridTemplateComponent<String>>, Vec<Vec<String>>) {
        let Some(list) = list.filter(|list| !list.subgrid) else { return (Vec::new(), Vec::new()) };
        let entries = list.entries.iter().map(|entry| match entry {
            TrackEntry::Track(size) => GridTemplateComponent::Single(self.track(size)),
            TrackEntry::Repeat { count, tracks, line_names } => {
                GridTemplateComponent::Repeat(GridTemplateRepetition {
                    count: match count {
                        RepeatCount::Count(count) => RepetitionCount::Count(*count),
                        RepeatCount::AutoFill => RepetitionCount::AutoFill,
                        RepeatCount::AutoFit => RepetitionCount::AutoFit,
                    },
                    tracks: tracks.iter().map(|size| self.track(size)).collect(),
                    line_names: names(line_names),
                })
            }
        });
        (entries.collect(), names(&list.line_names))
    }
}

fn finite(number: f32) -> f32 {
    if number.is_nan() { 0.0 } else { number.clamp(-1e6, 1e6) }
}

fn names(lines: &[Vec<Name>]) -> Vec<Vec<String>> {
    lines.iter().map(|line| line.iter().map(|name| name.to_string()).collect()).collect()
}

fn content_alignment(alignment: Alignment, is_rtl: bool) -> AlignContent {
    use AlignKeyword::*;
    let aligned = match alignment.keyword {
        Auto | Normal | Stretch => AlignContent::STRETCH,
        Center => AlignContent::CENTER,
        End | FlexEnd | SelfEnd | LastBaseline => AlignContent::END,
        Left if is_rtl => AlignContent::END,
        Right if !is_rtl => AlignContent::END,
        SpaceBetween => AlignContent::SPACE_BETWEEN,
        SpaceAround => AlignContent::SPACE_AROUND,
        SpaceEvenly => AlignContent::SPACE_EVENLY,
        _ => AlignContent::START,
    };
    if alignment.safe { aligned.with_safety(taffy::AlignmentSafety::Safe) } else { aligned }
}

/// The style of a container's content box, so without its own edges and sizes.
pub(super) fn container_style(style: &ComputedStyle, is_rtl: bool, calcs: &mut Calcs) -> Style {
    let (grid, flex) = (&style.grid, &style.flex);
    let (grid_template_rows, grid_template_row_names) =
        calcs.template(grid.grid_template_rows.as_deref());
    let (grid_template_columns, grid_template_column_names) =
        calcs.template(grid.grid_template_columns.as_deref());
    let mut gap = |gap: &Option<LengthPercentage>| {
        calcs.length(gap.as_ref().unwrap_or(&LengthPercentage::ZERO))
    };
    let gap = taffy::Size { width: gap(&flex.column_gap), height: gap(&flex.row_gap) };
    let areas = grid.grid_template_areas.as_ref().map(|all| GridTemplateAreas {
        areas: (all.areas.iter())
            .map(|area| GridTemplateArea {
                name: area.name.to_string(),
                row_start: area.rows.start + 1,
                row_end: area.rows.end + 1,
                column_start: area.columns.start + 1,
                column_end: area.columns.end + 1,
            })
            .collect(),
        row_count: all.rows,
        column_count: all.columns,
    });
    Style {
        display: taffy::Display::Grid,
        direction: if is_rtl { taffy::Direction::Rtl } else { taffy::Direction::Ltr },
        gap,
        align_content: content_alignment(flex.align_content, false),
        justify_content: content_alignment(flex.justify_content, is_rtl),
        grid_template_rows,
        grid_template_row_names,
        grid_template_columns,
        grid_template_column_names,
        grid_template_areas: areas,
        grid_auto_rows: grid.grid_auto_rows.iter().map(|size| calcs.track(size)).collect(),
        grid_auto_columns: grid.grid_auto_columns.iter().map(|size| calcs.track(size)).collect(),
        grid_auto_flow: match (grid.grid_auto_flow.column, grid.grid_auto_flow.dense) {
            (false, false) => GridAutoFlow::Row,
            (false, true) => GridAutoFlow::RowDense,
            (true, false) => GridAutoFlow::Column,
            (true, true) => GridAutoFlow::ColumnDense,
        },
        ..Style::default()
    }
}

pub(super) fn has_partial_rows(style: &ComputedStyle) -> bool {
    let mut entries = style.grid.grid_template_rows.iter().flat_map(|list| &list.entries);
    entries.any(|entry| {
        matches!(entry, TrackEntry::Track(TrackSize::Breadth(TrackBreadth::Fraction(part)) | TrackSize::MinMax(_, TrackBreadth::Fraction(part))) if *part < 1.0)
    })
}

fn placement(line: &GridLine) -> GridPlacement {
    match line {
        GridLine::Auto => GridPlacement::Auto,
        GridLine::Area(name) => GridPlacement::NamedLine(name.to_string(), 0),
        GridLine::Line(index, None) => GridPlacement::from_line_index(*index),
        GridLine::Line(index, Some(name)) => GridPlacement::NamedLine(name.to_string(), *index),
        GridLine::Span(count, None) => GridPlacement::Span(*count),
        GridLine::Span(count, Some(name)) => GridPlacement::NamedSpan(name.to_string(), *count),
    }
}

pub(super) fn rows_of(style: &ComputedStyle) -> Line<GridPlacement> {
    Line { start: placement(&style.grid.grid_row_start), end: placement(&style.grid.grid_row_end) }
}

pub(super) fn columns_of(style: &ComputedStyle) -> Line<GridPlacement> {
    Line {
        start: placement(&style.grid.grid_column_start),
        end: placement(&style.grid.grid_column_end),
    }
}

/// As much of an item's style as track sizing reads.
pub(super) struct ItemStyle {
    pub id: crate::BoxId,
    pub lines: [Line<GridPlacement>; 2],
    /// The width of its area, if that is settled already.
    pub area_width: Option<f32>,
    /// Whether it only holds a subgrid's place, and has no size but its margins.
    pub is_empty: bool,
    style: Rc<ComputedStyle>,
    size: taffy::Size<LengthPercentageAuto>,
    min_size: taffy::Size<LengthPercentageAuto>,
    max_size: taffy::Size<LengthPercentageAuto>,
    pub margin: taffy::Rect<LengthPercentageAuto>,
    padding: taffy::Rect<taffy::LengthPercentage>,
    scrolls: bool,
    is_compressible: bool,
}

impl ItemStyle {
    pub fn new(id: crate::BoxId, item: &crate::LayoutBox, calcs: &mut Calcs) -> Self {
        fn rect<T>(sides: rvst_core::Sides<T>) -> taffy::Rect<T> {
            taffy::Rect {
                left: sides.left,
                right: sides.right,
                top: sides.top,
                bottom: sides.bottom,
            }
        }
        let style = &item.style;
        let mut size =
            |width, height| taffy::Size { width: calcs.size(width), height: calcs.size(height) };
        let own = &style.size;
        let (size, min_size, max_size) = (
            size(&own.width, &own.height),
            size(&own.min_width, &own.min_height),
            size(&own.max_width, &own.max_height),
        );
        Self {
            id,
            lines: [columns_of(style), rows_of(style)],
            area_width: None,
            is_empty: false,
            style: style.clone(),
            size,
            min_size,
            max_size,
            margin: rect(style.margin().map(|side| calcs.margin(side))),
            padding: rect(style.padding().map(|side| calcs.length(side))),
            scrolls: item.may_shrink(),
            is_compressible: item.kind == crate::BoxKind::Replaced,
        }
    }

    pub fn empty(&mut self) {
        [self.size, self.min_size, self.max_size] = [taffy::Size {
            width: LengthPercentageAuto::auto(),
            height: LengthPercentageAuto::auto(),
        }; 3];
        (self.padding, self.is_empty) = (taffy::Rect::zero(), true);
    }
}

impl CoreStyle for &ItemStyle {
    type CustomIdent = String;

    fn is_compressible_replaced(&self) -> bool {
        self.is_compressible
    }

    fn box_sizing(&self) -> taffy::BoxSizing {
        match self.style.size.box_sizing {
            BoxSizing::ContentBox => taffy::BoxSizing::ContentBox,
            BoxSizing::BorderBox => taffy::BoxSizing::BorderBox,
        }
    }

    fn overflow(&self) -> taffy::Point<taffy::Overflow> {
        let overflow =
            if self.scrolls { taffy::Overflow::Hidden } else { taffy::Overflow::Visible };
        taffy::Point { x: overflow, y: overflow }
    }

    fn size(&self) -> taffy::Size<Dimension> {
        self.size.map(Dimension::from)
    }

    fn min_size(&self) -> taffy::Size<LengthPercentageAuto> {
        self.min_size
    }

    fn max_size(&self) -> taffy::Size<LengthPercentageAuto> {
        self.max_size
    }

    fn margin(&self) -> taffy::Rect<LengthPercentageAuto> {
        self.margin
    }

    fn padding(&self) -> taffy::Rect<taffy::LengthPercentage> {
        self.padding
    }

    fn border(&self) -> taffy::Rect<taffy::LengthPercentage> {
        if self.is_empty {
            return taffy::Rect::zero();
        }
        let sides =
            self.style.border_widths().map(|&width| taffy::LengthPercentage::length(snap(width)));
        taffy::Rect { left: sides.left, right: sides.right, top: sides.top, bottom: sides.bottom }
    }
}

impl GridItemStyle for &ItemStyle {
    fn grid_row(&self) -> Line<GridPlacement> {
        self.lines[1].clone()
    }

    fn grid_column(&self) -> Line<GridPlacement> {
        self.lines[0].clone()
    }

    // Items are aligned in their areas afterwards.
    fn align_self(&self) -> Option<AlignItems> {
        Some(AlignItems::START)
    }

    fn justify_self(&self) -> Option<AlignItems> {
        Some(AlignItems::START)
    }
}
