//! Moves the boxes and lines of one tall column to the columns that they fall in.

use std::ops::Range;

use rvst_core::{Point, Rect};

use crate::inline::PieceKind;
use crate::solve::Solver;
use crate::units::STEP;
use crate::{BoxFlags, BoxId, ColumnPart};

/// Where the tall column is cut. Positions are relative to the container.
pub(super) struct Cuts {
    /// Where each column begins in it, the first included.
    pub starts: Vec<f32>,
    /// The way across from each column to the next.
    pub step: f32,
    pub height: f32,
}

impl Cuts {
    fn column_at(&self, y: f32) -> usize {
        self.starts[1..].partition_point(|&start| start <= y)
    }

    fn shift_of(&self, column: usize) -> Point {
        Point::new(self.step * column as f32, self.starts[0] - self.starts[column])
    }

    fn shift_at(&self, y: f32) -> Point {
        self.shift_of(self.column_at(y))
    }

    /// What each column shows of a box. All but the last part reach to their column's bottom.
    fn parts_of(&self, rect: Rect) -> Vec<Rect> {
        let (first, last) = (self.column_at(rect.y), self.column_at(rect.bottom() - STEP));
        let part = |column: usize| {
            let moved = rect.translate(self.shift_of(column));
            let top = if column == first { moved.y } else { self.starts[0] };
            let bottom = if column >= last { moved.bottom() } else { self.starts[0] + self.height };
            Rect { y: top, height: (bottom - top).max(0.0), ..moved }
        };
        (first..=last.max(first)).map(part).collect()
    }
}

impl Solver<'_> {
    /// Moves what is in a box that began at `top`, and whose corner has itself moved by `moved`.
    pub(super) fn cut_inside(
        &mut self,
        id: BoxId,
        children: Range<usize>,
        cuts: &Cuts,
        top: f32,
        moved: Point,
    ) {
        if cuts.starts.len() == 1 {
            return;
        }
        if self.tree[id].paragraph.is_some() {
            return self.cut_paragraph(id, |y| cuts.shift_at(top + y) - moved);
        }
        for index in children {
            let child = self.tree[id].children[index];
            let own = &mut self.tree[child];
            if own.is(BoxFlags::OUT_OF_FLOW) {
                let area = &mut own.rare_mut().static_position;
                *area = area.translate(cuts.shift_at(top + area.y) - moved);
                continue;
            }
            let rect = own.rect.translate(Point::new(0.0, top));
            let is_cut = cuts.column_at(rect.y) < cuts.column_at(rect.bottom() - STEP);
            if is_cut && own.may_be_cut() {
                self.cut(child, rect, cuts);
                self.tree[child].rect =
                    self.tree[child].rect.translate(Point::new(0.0, -top) - moved);
            } else {
                // A marker may begin a little above its item.
                let y = if own.is(BoxFlags::OUTSIDE_MARKER) { top } else { rect.y };
                own.rect = own.rect.translate(cuts.shift_at(y) - moved);
            }
        }
    }

    /// Makes a box the bounds of its parts.
    fn cut(&mut self, id: BoxId, rect: Rect, cuts: &Cuts) {
        let parts = cuts.parts_of(rect);
        let bounds = parts.iter().copied().reduce(Rect::union).unwrap_or(rect);
        let (length, mut before) = (parts.iter().map(|part| part.height).sum(), 0.0);
        let describe = |part: &Rect| {
            let shown = part.translate(Point::ZERO - bounds.origin());
            let whole = Rect { y: shown.y - before, height: length, ..shown };
            before += shown.height;
            ColumnPart { shown, whole }
        };
        let own = &mut self.tree[id];
        own.rare_mut().column_parts = parts.iter().map(describe).collect();
        own.rect = bounds;
        // Its inside is no longer what any constraints would give.
        (own.cache.current, own.cache.earlier, own.cache.incomplete) = (None, None, true);
        let children = 0..own.children.len();
        self.cut_inside(id, children, cuts, rect.y, bounds.origin() - rect.origin());
        self.touch(id);
    }

    fn cut_paragraph(&mut self, block: BoxId, shift_at: impl Fn(f32) -> Point) {
        let Some(mut paragraph) = self.tree[block].paragraph.take() else { return };
        // The boxes in it go back to the block's coordinates, until the inline ones have new bounds.
        for piece in &paragraph.pieces {
            let parent = self.tree[piece.owner].parent;
            let origin = parent.map_or(Point::ZERO, |parent| self.tree.origin_in_paragraph(parent));
            let own = &mut self.tree[piece.owner];
            let rect = match piece.kind {
                PieceKind::Float => &mut own.rect,
                PieceKind::OutOfFlow => &mut own.rare_mut().static_position,
                _ => continue,
            };
            *rect = rect.translate(origin + shift_at(origin.y + rect.y));
        }
        for line in &mut paragraph.lines {
            let shift = shift_at(line.rect.y);
            line.rect = line.rect.translate(shift);
            for index in line.fragments.clone() {
                let fragment = &mut paragraph.fragments[index as usize];
                fragment.rect = fragment.rect.translate(shift);
                if matches!(fragment.kind, crate::FragmentKind::Atomic) {
                    self.place(fragment.owner, fragment.rect.origin());
                }
            }
        }
        paragraph.is_in_columns = true;
        self.bound_inline_boxes(block, &mut paragraph);
        self.tree[block].paragraph = Some(paragraph);
    }
}
