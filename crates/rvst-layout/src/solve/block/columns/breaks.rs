//! Pours nodes into columns. What would be broken where it may not is pushed to the next column.
//!
//! <https://drafts.csswg.org/css-break-3/#breaking-rules>

use super::fragmentainers::{Fragmentainers, Level};
use super::nodes::{BreakRule, Inside, Node, Span};
use crate::tree::MarginStrut;

/// A height in the tall column, and the column that it belongs to.
#[derive(Clone, Copy)]
pub(super) struct Place {
    pub y: f64,
    pub column: usize,
}

impl Fragmentainers {
    fn start_of_next(&mut self, level: usize, place: Place) -> Place {
        match self.next(level, place.column) {
            column if column == place.column => place,
            column => Place { y: self.column(level, column).start, column },
        }
    }

    /// Where a node begins that would do so at `wanted`, in or after that column. `before` counts
    /// its siblings there.
    fn find_start(&mut self, level: usize, node: &Node, wanted: Place, before: usize) -> Place {
        let (mut place, is_first) = (wanted, before == 0);
        let rule = if is_first || node.is_float { BreakRule::Allow } else { node.rules.0 };
        let is_past = wanted.y >= self.column(level, wanted.column).end;
        if rule == BreakRule::Force {
            place = self.start_of_next(level, wanted);
            // Margins vanish at a break, unless it was asked for.
            place.y += f64::from(node.margins.0.max(0.0));
        } else if is_past && node.follows_margin && !is_first && !node.is_float {
            if node.reach == 0.0 || node.children.first().is_some_and(is_spanner) {
                return Place { y: self.column(level, wanted.column).end, ..wanted };
            }
            self.lack(level, wanted.y + node.lead - self.column(level, wanted.column).end);
            place = self.start_of_next(level, wanted);
        } else if node.reach > 0.0 {
            place.column = self.column_starting(level, wanted.column, wanted.y);
            if place.column > wanted.column {
                self.lack(level, wanted.y + node.lead - self.column(level, place.column - 1).end);
            }
        } else {
            place.column = self.column_ending(level, wanted.column, wanted.y);
        }
        // What it should have stayed with did not fit, or it would not be asked on its own.
        let is_free = rule == BreakRule::Allow && before >= node.orphans;
        let needs = if is_free || is_first { node.lead } else { node.least };
        loop {
            let column = self.column(level, place.column);
            let is_at_start = place.y <= column.start;
            let trim = if place.y == column.start { node.trim.0 } else { 0.0 };
            let shortage = place.y - trim + needs - column.end;
            let may_break = if is_at_start { column.is_short } else { !is_first };
            if shortage <= 0.0 || !may_break {
                return Place { y: place.y - trim, ..place };
            }
            self.lack(level, shortage);
            place = self.start_of_next(level, place);
        }
    }

    /// Pours children that follow one another. Returns how far the last has moved, and its column.
    fn pour_stack(&mut self, level: usize, children: &mut [Node], corner: Place) -> Place {
        let (mut shift, mut column, mut before) = (0.0, corner.column, 0);
        let mut follows_spanner = false;
        let is_at_start = corner.y <= self.column(level, column).start;
        for child in children {
            let wanted = Place { y: corner.y + child.top + shift, column };
            let end = match child.inside {
                Inside::Point => {
                    let column = self.column_ending(level, column, wanted.y);
                    child.span = Span { first: column, top: wanted.y, ..Span::default() };
                    continue;
                }
                Inside::Spanner => self.pour_spanner(level, child, wanted, follows_spanner),
                _ => {
                    let start = self.find_start(level, child, wanted, before);
                    // A margin stays at the start of the first column, and needs room there.
                    if before == 0 && (is_at_start || follows_spanner) && child.lead > child.least {
                        let above = start.y - self.column(level, start.column).start;
                        self.fill(level, start.column, start.y, above + child.lead);
                    }
                    let end = self.pour(level, child, start);
                    if child.is_float {
                        // Lines have made room for it, so they go along if it is pushed.
                        if start.column > column && child.span.is_whole {
                            (shift, column) = (shift + start.y - wanted.y, start.column);
                        }
                        before = before.max(1);
                        continue;
                    }
                    end
                }
            };
            follows_spanner = is_spanner(child);
            before = match before {
                _ if follows_spanner => 0,
                0 if child.reach == 0.0 => 0,
                _ if end.column > column => 1,
                _ => before + 1,
            };
            (shift, column) = (shift + end.y - wanted.y - child.height, end.column);
        }
        Place { y: shift, column }
    }

    /// Pours a node from `start` on. Returns where what follows it goes on.
    fn pour(&mut self, level: usize, node: &mut Node, start: Place) -> Place {
        let (bottom, column) = (start.y + node.height, self.column(level, start.column));
        let fits = start.y + node.reach - node.trim.1 <= column.end && node.reach.is_finite();
        if !fits && !matches!(node.inside, Inside::Monolithic) {
            return self.pour_inside(level, node, start);
        }
        let (first, last) = (start.column, start.column);
        node.span = Span { first, last, top: start.y, bottom, is_whole: true };
        self.fill(level, first, start.y + node.reach - node.trim.1, node.tallest - node.trim.0);
        // What is too high for any column sticks out of its own.
        Place { y: bottom.min(column.end), ..start }
    }

    fn pour_inside(&mut self, level: usize, node: &mut Node, start: Place) -> Place {
        let segment = self.levels[level].first_column();
        let (growth, reached) = match node.inside {
            Inside::Parallel => self.pour_parallel(level, node, start),
            Inside::Columns(_) => {
                let end = self.pour_columns(level, node, start);
                (end.y + node.edges.1 - start.y - node.height, end.column)
            }
            _ => {
                let Place { y: shift, column } = self.pour_stack(level, &mut node.children, start);
                match node.slack {
                    0.0 => (shift, column),
                    slack if shift > slack => (shift - slack, column),
                    _ => (0.0, start.column),
                }
            }
        };
        let bottom = start.y + (node.height + growth).max(0.0);
        let last = self.column_ending(level, reached, bottom);
        if last > start.column {
            self.lack(level, bottom - self.column(level, last - 1).end);
        }
        node.span = Span { first: start.column, last, top: start.y, bottom, is_whole: false };
        let after_spanner = self.levels[level].first_column();
        if after_spanner > segment && last < after_spanner {
            return Place { y: self.column(level, after_spanner).start, column: after_spanner };
        }
        self.fill(level, last, bottom, node.lead - node.trim.0);
        Place { y: bottom, column: last }
    }

    /// Returns how much the band has grown, and its last column.
    fn pour_parallel(&mut self, level: usize, band: &mut Node, start: Place) -> (f64, usize) {
        let mut end = start;
        for child in &mut band.children {
            let wanted = Place { y: start.y + child.top, ..start };
            let place = self.find_start(level, child, wanted, usize::from(child.top != 0.0));
            let own = self.pour(level, child, place);
            end = Place { y: end.y.max(own.y), column: end.column.max(own.column) };
        }
        for child in &mut band.children {
            let stretches = matches!(child.inside, Inside::Stack) && child.slack.is_finite();
            if stretches && child.bottom() >= band.height && child.span.bottom < end.y {
                if child.span.is_whole {
                    self.pour_inside(
                        level,
                        child,
                        Place { y: child.span.top, column: child.span.first },
                    );
                }
                (child.span.bottom, child.span.last) = (end.y, end.column);
            }
        }
        (end.y - start.y - band.height, end.column)
    }

    /// <https://drafts.csswg.org/css-multicol-1/#column-span>
    fn pour_spanner(
        &mut self,
        level: usize,
        node: &mut Node,
        at: Place,
        follows_spanner: bool,
    ) -> Place {
        let y = self.close_segment(level, at.column, at.y, false);
        // Only the margins of spanners that are siblings collapse.
        if !follows_spanner {
            let own = &mut self.levels[level];
            own.cursor += f64::from(std::mem::take(&mut own.margin).size());
        }
        for spanner in &mut node.children {
            let Level { cursor, margin, outer, .. } = self.levels[level];
            let top = cursor + f64::from(margin.with(spanner.margins.0).size());
            let start = self.find_start(level - 1, spanner, Place { y: top, column: outer }, 1);
            let end = self.pour(level - 1, spanner, start);
            let own = &mut self.levels[level];
            (own.cursor, own.outer) = (end.y, end.column);
            own.margin = MarginStrut::default().with(spanner.margins.1);
        }
        Place { y, column: self.open_segment(level, y) }
    }

    /// Fills the columns of a container until their heights are settled. Returns where its content
    /// box ends.
    pub fn pour_columns(&mut self, level: usize, node: &mut Node, start: Place) -> Place {
        let Inside::Columns(inside) = &mut node.inside else { return start };
        let (container, top) = (inside.0, start.y + node.edges.0);
        let (before, mut plans) = (self.levels.clone(), Vec::new());
        // Where rows wrap, each segment decides what room the next has.
        let is_paged = self.column(level, 0).end.is_finite();
        let own = loop {
            self.levels.push(Level::new(container, plans, top, start.column));
            let column = self.open_segment(level + 1, 0.0);
            let end = self.pour_stack(level + 1, &mut node.children, Place { y: 0.0, column });
            let trim = node.children.iter().rfind(|it| it.is_in_flow()).map_or(0.0, |it| it.trim.1);
            self.close_segment(level + 1, end.column, container.length + end.y - trim, true);
            let Some(mut own) = self.levels.pop() else { return start };
            let mut changes = (own.plans.iter_mut().zip(&own.outcomes))
                .map(|(plan, outcome)| plan.advance(outcome, &container))
                .filter(|&changed| changed);
            let is_settled = if is_paged { changes.next().is_none() } else { changes.count() == 0 };
            if is_settled {
                break own;
            }
            plans = own.plans;
            self.levels.clone_from(&before);
        };
        let height = own.cursor + f64::from(own.margin.size()) - top;
        let wanted = height.min(container.most).max(container.least);
        inside.1 = own.filled;
        Place { y: top + wanted, column: if wanted < height { start.column } else { own.outer } }
    }
}

fn is_spanner(node: &Node) -> bool {
    matches!(node.inside, Inside::Spanner)
}
