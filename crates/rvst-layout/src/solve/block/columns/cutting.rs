//! Moves boxes and lines to the columns that their nodes were poured into.

use rvst_core::{Point, Rect};
use rvst_style::ComputedStyle;
use rvst_style::values::BorderStyle;

use super::fragmentainers::{Column, Container, Filled};
use super::nodes::{Inside, Node, Span, Subject};
use crate::solve::Solver;
use crate::units::snap_near;
use crate::{BoxFlags, BoxId, CollapsedBorder, ColumnPart, FragmentKind, Paragraph};

/// Leads from a tall column to the outermost container.
#[derive(Clone, Copy)]
pub(super) struct Mapping<'a> {
    pub columns: &'a [Column],
    /// The level above, and the container's left edge there.
    pub outer: Option<(&'a Mapping<'a>, f64)>,
}

impl Mapping<'_> {
    /// An empty column at the end may have gone since a place in it was noted.
    fn column(&self, index: usize) -> Column {
        self.columns[index.min(self.columns.len() - 1)]
    }

    pub fn point(&self, column: usize, x: f64, y: f64) -> Point {
        let Column { start, left, top, outer, .. } = self.column(column);
        let (x, y) = (x + left, y - start + top);
        match self.outer {
            Some((around, left)) => around.point(outer, x + left, y),
            None => Point::new(snap_near(x as f32), snap_near(y as f32)),
        }
    }

    /// What each column shows of a box.
    fn parts(&self, span: Span, left: f64, width: f32) -> Vec<Rect> {
        let part = |index: usize| {
            let Column { start, end, .. } = self.column(index);
            let top = if index == span.first { span.top } else { start };
            let bottom = if index == span.last { span.bottom } else { end };
            let Point { x, y } = self.point(index, left, top);
            Rect::new(x, y, width, snap_near((bottom - top).max(0.0) as f32))
        };
        let parts: Vec<Rect> =
            (span.first..=span.last).map(part).filter(|part| part.height > 0.0).collect();
        if parts.is_empty() { vec![part(span.first)] } else { parts }
    }
}

/// Where the children of a node go.
#[derive(Clone, Copy)]
pub(super) struct Target<'a> {
    pub mapping: &'a Mapping<'a>,
    /// The node's left edge in the tall column.
    pub left: f64,
    /// The corner of the box that they are placed in.
    pub origin: Point,
}

/// The highest first baseline and the lowest last one of all that has been moved.
///
/// <https://drafts.csswg.org/css-align-3/#baseline-export>
#[derive(Default)]
pub(super) struct Baselines(pub Option<f32>, pub Option<f32>);

impl Baselines {
    fn include(&mut self, (first, last): (Option<f32>, Option<f32>), top: f32) {
        self.0 = self.0.into_iter().chain(first.map(|it| it + top)).reduce(f32::min);
        self.1 = self.1.into_iter().chain(last.map(|it| it + top)).reduce(f32::max);
    }
}

impl Solver<'_> {
    /// Moves what is in a box.
    pub(super) fn cut_inside(
        &mut self,
        id: BoxId,
        node: &Node,
        target: Target<'_>,
        baselines: &mut Baselines,
    ) {
        let (inner, mut target) = (node.mapping(target), target);
        if let (Inside::Columns(inside), Some(inner)) = (&node.inside, &inner) {
            let rules = rules(&self.tree[id].style, node, &inside.0, &inside.1, target);
            self.tree[id].rare_mut().collapsed_borders = rules;
            target = Target { mapping: inner, left: 0.0, ..target };
        }
        let mut paragraph = self.tree[id].paragraph.take();
        for child in &node.children {
            self.cut(child, target, paragraph.as_deref_mut(), baselines);
        }
        if let Some(paragraph) = &mut paragraph {
            self.follow_blocks(paragraph);
            paragraph.is_in_columns = true;
            self.bound_inline_boxes(id, paragraph);
        }
        self.tree[id].paragraph = paragraph;
    }

    fn cut(
        &mut self,
        node: &Node,
        target: Target<'_>,
        mut paragraph: Option<&mut Paragraph>,
        baselines: &mut Baselines,
    ) {
        let Target { mapping, origin, .. } = target;
        let left = target.left + node.left;
        if let (Inside::Spanner, Some((mapping, left))) = (&node.inside, mapping.outer) {
            let target = Target { mapping, left, origin };
            return node.children.iter().for_each(|it| self.cut(it, target, None, baselines));
        }
        let corner = mapping.point(node.span.first, left, node.span.top);
        if node.span.is_whole && !node.is_float {
            baselines.include(node.baselines, corner.y);
        }
        match node.subject {
            Subject::Nothing => {
                for child in &node.children {
                    // A band that fits has not looked at its members.
                    match (node.span.is_whole, child.subject) {
                        (true, Subject::Box(id)) => {
                            let within = Point::new(child.left as f32, child.top as f32);
                            baselines.include(child.baselines, corner.y + within.y);
                            self.place(id, corner + within - origin + child.offset);
                        }
                        _ => self.cut(child, Target { left, ..target }, None, baselines),
                    }
                }
            }
            Subject::Line(index) => {
                paragraph.iter_mut().for_each(|it| self.move_line(it, index, corner - origin))
            }
            Subject::StaticPosition(id) => {
                let area = &mut self.tree[id].rare_mut().static_position;
                *area = area.translate(corner - origin - area.origin());
            }
            Subject::Box(id) if node.span.is_whole => self.place(id, corner - origin + node.offset),
            Subject::Box(id) => {
                let corner =
                    self.part_box(id, mapping.parts(node.span, left, self.tree[id].rect.width));
                self.place(id, corner - origin + node.offset);
                self.cut_inside(id, node, Target { mapping, left, origin: corner }, baselines);
            }
        }
    }

    /// Makes a box as large as the bounds of its parts, and returns their corner.
    fn part_box(&mut self, id: BoxId, parts: Vec<Rect>) -> Point {
        let bounds = parts.iter().copied().reduce(Rect::union).unwrap_or_default();
        let (length, mut before) = (parts.iter().map(|part| part.height).sum(), 0.0);
        let describe = |part: &Rect| {
            let shown = part.translate(Point::ZERO - bounds.origin());
            let whole = Rect { y: shown.y - before, height: length, ..shown };
            before += shown.height;
            ColumnPart { shown, whole }
        };
        let own = &mut self.tree[id];
        if parts.len() > 1 {
            own.rare_mut().column_parts = parts.iter().map(describe).collect();
        }
        own.rect = bounds;
        // Its inside is no longer what any constraints would give.
        (own.cache.current, own.cache.earlier, own.cache.incomplete) = (None, None, true);
        if let Some(&marker) = own.children.first()
            && self.tree[marker].is(BoxFlags::OUTSIDE_MARKER)
        {
            self.place(
                marker,
                self.tree[marker].rect.origin() + parts[0].origin() - bounds.origin(),
            );
        }
        self.touch(id);
        bounds.origin()
    }

    fn move_line(&mut self, paragraph: &mut Paragraph, index: usize, to: Point) {
        let line = &mut paragraph.lines[index];
        let shift = to - line.rect.origin();
        line.rect = line.rect.translate(shift);
        for index in line.fragments.clone() {
            let fragment = &mut paragraph.fragments[index as usize];
            fragment.rect = fragment.rect.translate(shift);
            if matches!(fragment.kind, FragmentKind::Atomic) {
                self.place(fragment.owner, fragment.rect.origin());
            }
        }
    }

    /// Takes the line of each block inside an inline box to where that block now is.
    fn follow_blocks(&self, paragraph: &mut Paragraph) {
        for index in 0..paragraph.lines.len() {
            if let Some(block) = paragraph.block_on(self.tree, &paragraph.lines[index]) {
                let line = &mut paragraph.lines[index];
                line.rect = self.tree[block].rect;
                paragraph.fragments[line.fragments.start as usize].rect = line.rect;
            }
        }
    }
}

impl Node {
    /// That for its children, if it has columns of its own.
    fn mapping<'a>(&'a self, target: Target<'a>) -> Option<Mapping<'a>> {
        let Inside::Columns(inside) = &self.inside else { return None };
        Some(Mapping { columns: &inside.1.columns, outer: Some((target.mapping, target.left)) })
    }
}

/// The lines between columns, which are drawn as a table's collapsed borders are.
///
/// <https://drafts.csswg.org/css-multicol-1/#column-gaps-and-rules>
fn rules(
    style: &ComputedStyle,
    node: &Node,
    container: &Container,
    Filled { columns, rows }: &Filled,
    target: Target<'_>,
) -> Vec<CollapsedBorder> {
    let (own, mut rules) = (&style.columns, Vec::new());
    let (width, color) = (own.column_rule_width, style.resolve(&own.column_rule_color));
    let style = match own.column_rule_style {
        BorderStyle::None | BorderStyle::Hidden => return rules,
        BorderStyle::Inset => BorderStyle::Ridge,
        BorderStyle::Outset => BorderStyle::Groove,
        other => other,
    };
    for (index, row) in rows.iter().enumerate().filter(|_| width > 0.0) {
        let next = rows.get(index + 1);
        let Column { top, outer, .. } = columns[row.first];
        // Rules run down the whole of a container that has a height of its own.
        let rest = (node.span.bottom - node.edges.1).min(target.mapping.column(outer).end) - top;
        let height = if next.is_none() && container.is_fixed { rest } else { row.height };
        for column in &columns[row.first + 1..next.map_or(columns.len(), |next| next.first)] {
            let x = target.left + column.left + (container.width - container.step) / 2.0;
            let at = target.mapping.point(outer, x, top) - target.origin;
            let rect = Rect::new(at.x - width / 2.0, at.y, width, height as f32);
            rules.push(CollapsedBorder { rect, horizontal: false, style, color });
        }
    }
    rules
}
