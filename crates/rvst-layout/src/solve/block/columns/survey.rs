//! Reads boxes that have been laid out as one tall column into [`Node`]s.

use rvst_core::{Point, Rect};
use rvst_style::values::{BoxDecorationBreak, BreakInside, Clear, Contain, Sizing, TextBoxTrim};

use super::nodes::{BreakRule, Inside, Node, Subject, in_bands};
use crate::inline::PieceKind;
use crate::solve::{Basis, Solver};
use crate::tree::{Role, State};
use crate::{BoxFlags, BoxId, BoxKind, BoxTree, LayoutBox};

/// What the boxes around one mean for how it breaks.
#[derive(Clone, Copy)]
pub(super) struct Survey {
    /// Whether a multi-column container in it may break too.
    pub nests: bool,
    /// Whether a spanner may break.
    pub breaks_spanners: bool,
    /// The corner and the content box of the multi-column container.
    pub origin: Point,
    pub basis: Basis,
    /// Whether the parent's height is fixed.
    pub is_definite: bool,
    /// Whether lines are trimmed at the start and at the end of a column.
    pub trims: (bool, bool),
}

impl Survey {
    /// Inside a block with this `text-box-trim`, which may or may not hold in every column.
    pub fn trimming(self, trim: TextBoxTrim, repeats: bool) -> Self {
        let side =
            |own, outer| if trim == own || trim == TextBoxTrim::Both { repeats } else { outer };
        let trims = (side(TextBoxTrim::Start, self.trims.0), side(TextBoxTrim::End, self.trims.1));
        Self { trims, ..self }
    }
}

impl BoxTree {
    /// <https://drafts.csswg.org/css-break-3/#monolithic>
    fn is_monolithic(&self, id: BoxId) -> bool {
        let (own, style) = (&self[id], &self[id].style);
        // A table draws these across all its rows.
        let is_rigid_table = own.kind == BoxKind::Table
            && (own.is(BoxFlags::COLLAPSED_BORDERS)
                || own.children.iter().any(|&child| self[child].kind != BoxKind::RowGroup));
        let has_legend = own.children.first().is_some_and(|&it| self[it].is(BoxFlags::LEGEND));
        own.kind == BoxKind::Replaced
            || !matches!(own.role, Role::Plain | Role::List | Role::Fieldset)
            || own.is(BoxFlags::SCROLLS)
            || own.turns()
            || is_rigid_table
            || has_legend
            || style.has_transform()
            || style.line_clamp().is_some()
            || style.containment().contains(Contain::SIZE)
    }

    fn holds_columns(&self, id: BoxId) -> bool {
        let mut children = self[id].children.iter();
        children.any(|&child| self[child].has(State::HAS_COLUMNS) || self.holds_columns(child))
    }
}

fn has_fixed_height(own: &LayoutBox, is_parent_definite: bool) -> bool {
    let is_minimum = own.is_cell() || matches!(own.kind, BoxKind::Table | BoxKind::Row);
    matches!(&own.style.size.height, Sizing::Length(length)
        if !is_minimum && (is_parent_definite || length.as_length().is_some()))
}

fn node_at(subject: Subject, rect: Rect) -> Node {
    let (left, top, height) = (rect.x.into(), rect.y.into(), rect.height.into());
    Node { subject, left, top, height, reach: height, ..Node::default() }
}

impl Solver<'_> {
    /// The nodes for what is in a box, from the top down.
    pub(super) fn survey_inside(&mut self, id: BoxId, survey: Survey) -> Vec<Node> {
        if self.tree[id].paragraph.is_some() {
            return self.survey_lines(id, survey);
        }
        let is_block = self.tree[id].kind == BoxKind::Block;
        let mut nodes = Vec::new();
        for child in self.tree[id].children.clone() {
            let own = &self.tree[child];
            if !own.is(BoxFlags::OUTSIDE_MARKER) && (is_block || !own.is(BoxFlags::OUT_OF_FLOW)) {
                nodes.push(self.survey_child(child, Point::ZERO, survey));
            }
        }
        if is_block { nodes } else { in_bands(nodes) }
    }

    /// `origin` is the corner of its parent, if that is an inline box.
    fn survey_child(&mut self, id: BoxId, origin: Point, survey: Survey) -> Node {
        let own = &self.tree[id];
        if own.is(BoxFlags::OUT_OF_FLOW) {
            let area = own.rare.as_ref().map(|rare| rare.static_position).unwrap_or_default();
            let area = Rect { height: 0.0, ..area.translate(origin) };
            return Node { inside: Inside::Point, ..node_at(Subject::StaticPosition(id), area) };
        }
        if !self.tree.is_spanner(id) {
            return self.survey_box(id, origin, survey);
        }
        let top = f64::from(own.rect.y + origin.y);
        self.lay_out_spanner(id, survey.origin, survey.basis);
        let mut spanner = self.survey_box(id, Point::ZERO, Survey { nests: false, ..survey });
        if !survey.breaks_spanners {
            (spanner.inside, spanner.reach) = (Inside::Monolithic, spanner.height);
        }
        let (inside, children) = (Inside::Spanner, vec![spanner]);
        Node { inside, children, top, reach: f64::INFINITY, ..Node::default() }
    }

    fn survey_box(&mut self, id: BoxId, origin: Point, survey: Survey) -> Node {
        let parent = &self.tree[self.tree.block_around(self.tree[id].container)];
        let basis = Basis { width: parent.content_box().width, height: None };
        let offset = self.relative_offset(id, basis, parent.is_rtl());
        let (own, style) = (&self.tree[id], self.tree[id].style.clone());
        let content = own.cache.current.map(|entry| entry.content).unwrap_or_default();
        let edges = (own.border.top + own.padding.top, own.border.bottom + own.padding.bottom);
        let avoids = [BreakInside::Avoid, BreakInside::AvoidColumn];
        let mut node = Node {
            offset,
            margins: (own.margin.top, own.margin.bottom),
            edges: (edges.0.into(), edges.1.into()),
            rules: (style.columns.break_before.into(), style.columns.break_after.into()),
            baselines: (content.first_baseline, content.last_baseline),
            is_float: own.is(BoxFlags::FLOAT),
            follows_margin: style.boxes.clear == Clear::None,
            avoids_breaks: avoids.contains(&style.columns.break_inside),
            ..node_at(Subject::Box(id), own.rect.translate(origin - offset))
        };
        let is_definite = has_fixed_height(own, survey.is_definite);
        if self.tree.is_monolithic(id) {
            return node;
        }
        if own.has(State::HAS_COLUMNS) {
            // Each level would lay out those inside it once more, so only the innermost breaks.
            let nests = survey.nests && !self.tree.holds_columns(id);
            if let Some(entry) = own.cache.current.filter(|_| nests) {
                let frame = self.frame(id, entry.constraints.padding_basis);
                self.tree[id].cache.shift = 0.0;
                self.stack_for_columns(&mut node, id, &entry.constraints, &frame, true);
            }
            return node;
        }
        let is_cloned = style.boxes.box_decoration_break == BoxDecorationBreak::Clone;
        let survey = survey.trimming(style.boxes.text_box_trim, is_cloned);
        let children = self.survey_inside(id, Survey { is_definite, ..survey });
        let last = children.iter().rfind(|child| child.is_in_flow());
        let end = last.map_or(node.edges.0, |it| it.bottom() + f64::from(it.margins.1.max(0.0)));
        let spare = node.height - node.edges.1 - end;
        let is_capped = spare < 0.0 && style.size.max_height != Sizing::None;
        node.slack = if is_definite || is_capped { f64::INFINITY } else { spare.max(0.0) };
        node.adopt(Inside::Stack, children);
        if self.tree[id].is(BoxFlags::CLIPS_Y) && node.reach.is_finite() {
            node.reach = node.height;
        }
        node
    }

    /// <https://drafts.csswg.org/css-break-3/#widows-orphans>
    fn survey_lines(&mut self, id: BoxId, survey: Survey) -> Vec<Node> {
        let Some(paragraph) = &self.tree[id].paragraph else { return Vec::new() };
        let mut blocks = Vec::new();
        let mut nodes = Vec::new();
        for (index, line) in paragraph.lines().iter().enumerate() {
            if let Some(block) = paragraph.block_on(self.tree, line) {
                blocks.push((nodes.len(), block));
            }
            let baseline = (line.rect.height > 0.0).then_some(line.baseline);
            let inside = if baseline.is_some() { Inside::Monolithic } else { Inside::Point };
            let baselines = (baseline, baseline);
            nodes.push(Node { inside, baselines, ..node_at(Subject::Line(index), line.rect) });
        }
        let is_aside = |kind: &PieceKind| matches!(kind, PieceKind::Float | PieceKind::OutOfFlow);
        let aside: Vec<BoxId> =
            paragraph.pieces.iter().filter(|it| is_aside(&it.kind)).map(|it| it.owner).collect();
        for (index, node) in nodes.iter_mut().enumerate() {
            let mut trim = |is_on: bool, is_end| match is_on && node.is_in_flow() {
                true => self.leading_of_line(id, index, is_end).into(),
                false => 0.0,
            };
            node.trim = (trim(survey.trims.0, false), trim(survey.trims.1, true));
        }
        let mut survey_piece = |child: BoxId| {
            let origin = self.tree[child].parent.map(|it| self.tree.origin_in_paragraph(it));
            self.survey_child(child, origin.unwrap_or_default(), survey)
        };
        for (index, block) in blocks {
            nodes[index] = survey_piece(block);
        }
        let aside: Vec<Node> = aside.into_iter().map(survey_piece).collect();

        let text = &self.tree[id].style.text;
        for run in nodes.split_mut(|node| !matches!(node.subject, Subject::Line(_))) {
            let count = run.iter().filter(|line| line.is_in_flow()).count();
            let orphans = text.orphans as usize;
            let last_break = count.saturating_sub(text.widows as usize).max(orphans);
            for (index, line) in run.iter_mut().filter(|line| line.is_in_flow()).enumerate() {
                line.orphans = orphans.min(index);
                if (1..orphans).contains(&index) {
                    line.rules.0 = BreakRule::Avoid;
                } else if index > last_break {
                    line.rules.0 = BreakRule::AvoidWidow;
                }
            }
        }
        // A float comes before the line that it is level with, and a static position after it.
        let mut merged = Vec::with_capacity(nodes.len() + aside.len());
        let mut aside = aside.into_iter().peekable();
        for line in nodes {
            let is_line = matches!(line.subject, Subject::Line(_)) && line.is_in_flow();
            let is_before =
                |it: &Node| it.top < line.top || (is_line && it.is_float && it.top == line.top);
            merged.extend(std::iter::from_fn(|| aside.next_if(is_before)));
            merged.push(line);
        }
        merged.extend(aside);
        merged
    }
}
