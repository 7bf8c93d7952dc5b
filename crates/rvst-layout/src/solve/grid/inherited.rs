//! The tracks and line names that a subgrid takes from the grid around it.
//!
//! <https://drafts.csswg.org/css-grid-2/#subgrids>

use std::ops::Range;

use rvst_style::ComputedStyle;
use rvst_style::values::TrackList;
use taffy::{GridTemplateComponent, Style};

use super::GridTracks;
use super::subgrid::{COLUMNS, template};

/// The tracks that a subgrid has along one axis, in its own direction.
pub(crate) struct SubgridTracks {
    /// One is negative where gaps and edges take more than the parent's track has.
    pub sizes: Vec<f32>,
    pub gap: f32,
    /// Those of each line: its own, and those that the parent gives it.
    names: Vec<Vec<String>>,
}

/// The names of a subgrid's first `count` lines, with `repeat(auto-fill, …)` written out.
fn own_names(list: &TrackList, count: usize) -> Vec<Vec<String>> {
    let (all, Range { start, end }) = (&list.line_names, list.filling_names.clone());
    let room = count.saturating_sub(all.len() - (end - start));
    let filling =
        all[start..end].iter().cycle().take(room - room.checked_rem(end - start).unwrap_or(room));
    let lines = all[..start].iter().chain(filling).chain(&all[end..]).take(count);
    let mut names: Vec<_> =
        lines.map(|line| line.iter().map(ToString::to_string).collect()).collect();
    names.resize(count, Vec::new());
    names
}

impl SubgridTracks {
    /// For a subgrid on some of the parent's tracks, whose sizes are not yet known.
    pub(super) fn new(
        own: &ComputedStyle,
        parent: &ComputedStyle,
        outer: &GridTracks,
        axis: usize,
        spanned: Range<usize>,
        is_reversed: bool,
    ) -> Self {
        let (outer, count) = ([&outer.columns, &outer.rows][axis], spanned.len());
        let mut names = own_names(template(own, axis).unwrap_or(&TrackList::default()), count + 1);
        let inner = |line: usize| {
            let line = line.clamp(spanned.start, spanned.end) - spanned.start;
            if is_reversed { count - line } else { line }
        };
        for line in spanned.start..=spanned.end {
            names[inner(line)].extend_from_slice(outer.names_for_line(line));
        }
        // An area that the subgrid covers in part keeps its name there.
        for area in parent.grid.grid_template_areas.iter().flat_map(|all| &all.areas) {
            let tracks = [&area.columns, &area.rows][axis];
            let [a, b] = [tracks.start, tracks.end]
                .map(|line| inner(usize::from(line + outer.negative_implicit_tracks)));
            if a != b {
                names[a.min(b)].push(format!("{}-start", area.name));
                names[a.max(b)].push(format!("{}-end", area.name));
            }
        }
        Self { sizes: vec![0.0; count], gap: 0.0, names }
    }

    /// The used value of a `subgrid` template, which has only the subgrid's own names.
    pub(crate) fn write(&self, list: &TrackList) -> String {
        let lines = own_names(list, self.names.len())
            .into_iter()
            .map(|line| format!(" [{}]", line.join(" ")));
        lines.fold("subgrid".into(), |text: String, line| text + &line)
    }

    /// Moves tracks back to the parent's lines, if one that is too small has pushed them along.
    pub(super) fn realign(&self, positions: &mut [taffy::Line<f32>], is_reversed: bool) {
        let mut pushed = 0.0;
        for (track, size) in positions.iter_mut().zip(&self.sizes) {
            let by = if is_reversed { pushed } else { -pushed };
            (track.start, track.end) = (track.start + by, track.end + by);
            pushed -= size.min(0.0);
        }
    }

    /// Puts them in place of a `subgrid` template.
    pub(super) fn apply(&self, style: &mut Style, axis: usize) {
        let (tracks, names, gap, alignment) = match axis {
            COLUMNS => (
                &mut style.grid_template_columns,
                &mut style.grid_template_column_names,
                &mut style.gap.width,
                &mut style.justify_content,
            ),
            _ => (
                &mut style.grid_template_rows,
                &mut style.grid_template_row_names,
                &mut style.gap.height,
                &mut style.align_content,
            ),
        };
        let track = |&size: &f32| {
            GridTemplateComponent::Single(taffy::style_helpers::length(size.max(0.0)))
        };
        (*tracks, *names) = (self.sizes.iter().map(track).collect(), self.names.clone());
        (*gap, *alignment) =
            (taffy::LengthPercentage::length(self.gap), taffy::AlignContent::START);
        // Its own areas add no tracks.
        let (Some(all), count) = (&mut style.grid_template_areas, self.sizes.len() as u16) else {
            return;
        };
        *[&mut all.column_count, &mut all.row_count][axis] = count;
        for area in &mut all.areas {
            let (start, end) = if axis == COLUMNS {
                (&mut area.column_start, &mut area.column_end)
            } else {
                (&mut area.row_start, &mut area.row_end)
            };
            (*start, *end) = ((*start).min(count + 1), (*end).min(count + 1));
        }
    }
}
