//! Finds where one tall column may be cut, and the height at which the columns come out even.
//!
//! <https://drafts.csswg.org/css-break-3/#possible-breaks>

use std::ops::Range;

use rvst_style::values::{Break, BreakInside, Display, Sizing};

use crate::tree::Role;
use crate::units::{STEP, snap_up};
use crate::{BoxFlags, BoxId, BoxKind, BoxTree, LayoutBox};

/// How often the columns are stretched in search of a fit.
const MAX_STRETCHES: usize = 200;

impl LayoutBox {
    /// Whether a column may end inside it.
    pub(super) fn may_be_cut(&self) -> bool {
        let style = &self.style;
        self.kind == BoxKind::Block
            && matches!(style.boxes.display, Display::Block | Display::ListItem | Display::FlowRoot)
            && matches!(self.role, Role::Plain | Role::List)
            && !self.is(BoxFlags::FLOAT | BoxFlags::OUT_OF_FLOW | BoxFlags::OUTSIDE_MARKER)
            && !self.is(BoxFlags::CLIPS_X | BoxFlags::CLIPS_Y)
            && !(style.has_columns() || style.has_transform() || style.line_clamp().is_some())
            && style.size.height == Sizing::Auto
            && !matches!(style.columns.break_inside, BreakInside::Avoid | BreakInside::AvoidColumn)
            && (self.paragraph.is_some() || !self.children.is_empty())
    }
}

/// Content that stays in one column.
struct Run {
    top: f32,
    bottom: f32,
    /// Whether it must begin a column.
    is_forced: bool,
    widow: Option<Widow>,
}

/// A line so near its paragraph's end that it should take some lines before it along.
#[derive(Clone, Copy)]
struct Widow {
    /// The runs of the paragraph's first line, and of the first of those that stay together.
    head_run: usize,
    tail_run: usize,
    orphans: usize,
}

impl Widow {
    /// The run to begin the next column with, if that leaves enough in one that began with `first`.
    fn earlier_break(self, first: usize) -> Option<usize> {
        let least = if first > self.head_run { self.orphans } else { 1 };
        (self.tail_run >= first + least).then_some(self.tail_run)
    }
}

/// All the content, from the top down.
pub(super) struct Runs {
    runs: Vec<Run>,
    /// What is asked of a break before the next content, and where that content's boxes begin.
    next: (Break, Option<f32>),
    /// The bottom of the lowest float so far, which holds what is beside it together.
    floats_end: f32,
}

impl Runs {
    pub fn find(tree: &BoxTree, container: BoxId, children: Range<usize>, top: f32) -> Self {
        let first = Run { top, bottom: top, is_forced: false, widow: None };
        let mut runs = Self { runs: vec![first], next: (Break::Auto, None), floats_end: top };
        runs.visit_inside(tree, &tree[container], children, 0.0);
        runs
    }

    fn visit_inside(&mut self, tree: &BoxTree, own: &LayoutBox, children: Range<usize>, y: f32) {
        let Some(paragraph) = &own.paragraph else {
            return own.children[children]
                .iter()
                .for_each(|&child| self.visit(tree, &tree[child], y));
        };
        let floats = own.children.iter().map(|&child| &tree[child]);
        let mut floats = floats.filter(|child| child.is(BoxFlags::FLOAT)).peekable();
        let (lines, text) = (paragraph.lines(), &own.style.text);
        let (orphans, tail) =
            (text.orphans as usize, lines.len().saturating_sub(text.widows as usize));
        let (mut head_run, mut tail_run) = (0, 0);
        for (index, line) in lines.iter().enumerate() {
            if (1..orphans).contains(&index) {
                self.ask(Break::Avoid);
            }
            self.add(y + line.rect.y, y + line.rect.bottom());
            let run = self.runs.len() - 1;
            head_run = if index == 0 { run } else { head_run };
            if index <= tail {
                tail_run = run;
            } else if run > tail_run {
                self.runs[run].widow = Some(Widow { head_run, tail_run, orphans });
            }
            while let Some(float) = floats.next_if(|float| float.rect.y < line.rect.bottom()) {
                self.visit(tree, float, y);
            }
        }
        floats.for_each(|float| self.visit(tree, float, y));
    }

    fn visit(&mut self, tree: &BoxTree, own: &LayoutBox, y: f32) {
        let (top, bottom) = (y + own.rect.y, y + own.rect.bottom());
        if own.is(BoxFlags::OUT_OF_FLOW | BoxFlags::OUTSIDE_MARKER) {
            return;
        }
        if own.is(BoxFlags::FLOAT) {
            self.add(top - own.margin.top, bottom);
            self.floats_end = self.floats_end.max(bottom);
            return;
        }
        self.ask(own.style.columns.break_before);
        // Margins vanish at a break, unless it was asked for.
        let kept = if self.next.0 == Break::Column { own.margin.top.max(0.0) } else { 0.0 };
        self.next.1.get_or_insert(top - kept);
        if own.may_be_cut() {
            self.visit_inside(tree, own, 0..own.children.len(), top);
            let after = std::mem::replace(&mut self.next.0, Break::Avoid);
            self.add(bottom, bottom);
            self.ask(after);
        } else {
            self.add(top, bottom);
        }
        self.ask(own.style.columns.break_after);
    }

    fn ask(&mut self, wish: Break) {
        match wish {
            Break::Column => self.next.0 = wish,
            Break::Avoid | Break::AvoidColumn if self.next.0 == Break::Auto => {
                self.next.0 = Break::Avoid
            }
            _ => {}
        }
    }

    fn add(&mut self, top: f32, bottom: f32) {
        let (wish, outer_top) = std::mem::replace(&mut self.next, (Break::Auto, None));
        let top = outer_top.unwrap_or(top);
        let Some(last) = self.runs.last_mut() else { return };
        let is_first = last.bottom <= last.top;
        if is_first || wish == Break::Avoid || top < self.floats_end || top <= last.top {
            last.bottom = last.bottom.max(bottom);
        } else {
            self.runs.push(Run { top, bottom, is_forced: wish == Break::Column, widow: None });
        }
    }

    /// Where each column begins when they are this high.
    pub fn starts_at(&self, height: f32) -> Vec<f32> {
        self.fill(height).0
    }

    /// Also gives the least that would let some column take one more run.
    fn fill(&self, height: f32) -> (Vec<f32>, f32) {
        let (mut starts, mut shortage) = (vec![self.runs[0].top], f32::INFINITY);
        let (mut first, mut next) = (0, 1);
        while let Some(run) = self.runs.get(next) {
            let excess = run.bottom - self.runs[first].top - height;
            if run.is_forced || excess > 0.0 {
                shortage = if run.is_forced { shortage } else { shortage.min(excess) };
                first = run.widow.and_then(|widow| widow.earlier_break(first)).unwrap_or(next);
                starts.push(self.runs[first].top);
                next = first;
            }
            next += 1;
        }
        (starts, shortage)
    }

    /// The least height at which content that ends at `bottom` fits in so many columns.
    pub fn balanced_height(&self, bottom: f32, count: usize) -> f32 {
        let forced = self.runs[1..].iter().filter(|run| run.is_forced).map(|run| run.top);
        let edges: Vec<f32> =
            [self.runs[0].top].into_iter().chain(forced).chain([bottom]).collect();
        // Each stretch between forced breaks, with how many columns it gets.
        let mut shares: Vec<(f32, f32)> =
            edges.windows(2).map(|ends| (ends[1] - ends[0], 1.0)).collect();
        let each = |&(length, columns): &(f32, f32)| length / columns;
        for _ in shares.len()..count {
            shares
                .iter_mut()
                .max_by(|a, b| each(a).total_cmp(&each(b)))
                .into_iter()
                .for_each(|most| most.1 += 1.0);
        }
        let tallest = self.runs.iter().map(|run| run.bottom - run.top);
        let mut height = snap_up(shares.iter().map(each).chain(tallest).fold(0.0, f32::max));
        for _ in 0..MAX_STRETCHES {
            let (starts, shortage) = self.fill(height);
            if starts.len() <= count.max(shares.len()) || shortage.is_infinite() {
                break;
            }
            height += shortage.max(STEP);
        }
        height
    }
}
