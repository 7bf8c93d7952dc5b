//! Sizes and positions.
//!
//! A parent settles a child's width and gives it a [`ConstraintSpace`]. From that come the [`Constraints`]
//! on the child's inside, which each algorithm takes and which are the cache's key.

mod align;
mod anchors;
mod baselines;
mod block;
mod controls;
mod flex;
mod grid;
mod intrinsic;
mod orthogonal;
mod overflow;
mod positioned;
mod revalidate;
mod sizing;
mod table;

use std::rc::Rc;

use rvst_core::Point;
use rvst_style::ComputedStyle;
use rvst_style::values::{AlignKeyword, Contain, Sizing};
use rvst_text::{Font, Measure, Segmenter};

pub(crate) use block::{BlockContext, Flow};
pub(crate) use grid::{BaselineShim, GridTracks, SubgridTracks};
pub(crate) use sizing::{AutoWidth, Basis, BoxEdges, Limits, WidthConstraints};
pub(crate) use table::TableState;

use crate::fonts::FontCache;
use crate::tree::{CacheEntry, Constraints, Content, MarginStrut, Role, State};
use crate::units::snap;
use crate::{BoxFlags, BoxId, BoxKind, BoxTree, Stats};

/// How a box's height is decided.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Height {
    /// By its own style.
    Auto,
    /// By its content, whatever its `height` and limits say.
    Content,
    /// By its parent.
    Fixed(f32),
    /// By its parent, from its content, so that percentages inside it do not resolve.
    Flexed(f32),
}

/// What a parent tells a child. Sizes are of the border box.
#[derive(Clone, Copy, Debug)]
pub(crate) struct ConstraintSpace {
    pub width: f32,
    pub height: Height,
    pub basis: Basis,
}

/// What a child tells its parent.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct LayoutOutput {
    pub height: f32,
    /// The height of the border box that its content alone asks for.
    pub content_height: f32,
    pub first_baseline: Option<f32>,
    pub last_baseline: Option<f32>,
    /// The margins from inside that collapse with its own.
    pub top: MarginStrut,
    pub bottom: MarginStrut,
    pub collapses_through: bool,
    pub is_empty: bool,
    /// Whether its inside depends on its height being definite.
    pub uses_basis: bool,
}

/// What the box whose inside is being laid out tells the caches of its children.
#[derive(Clone, Copy, Default)]
pub(crate) struct Run {
    stamp: u32,
    /// Whether the box has other results, which may rest on older results of its children.
    has_history: bool,
    /// Whether a child has looked at the height that percentages refer to.
    uses_basis: bool,
}

/// What the solver keeps between updates.
#[derive(Default)]
pub(crate) struct Scratch {
    pub fonts: FontCache,
    pub segmenter: Segmenter,
    /// Room for the break opportunities of one text.
    pub breaks: Vec<u32>,
    clock: u32,
    viewport: rvst_core::Size,
}

pub(crate) struct Solver<'a> {
    pub tree: &'a mut BoxTree,
    pub text: &'a mut dyn Measure,
    pub scratch: &'a mut Scratch,
    pub stats: &'a mut Stats,
    /// The scroll containers whose offset had to change.
    pub scrolled: Vec<BoxId>,
    /// Boxes whose positioned descendants may have to move.
    disturbed: Vec<BoxId>,
    may_remove_bars: bool,
    run: Run,
}

impl<'a> Solver<'a> {
    pub fn new(
        tree: &'a mut BoxTree,
        text: &'a mut dyn Measure,
        scratch: &'a mut Scratch,
        stats: &'a mut Stats,
    ) -> Self {
        Self {
            tree,
            text,
            scratch,
            stats,
            scrolled: Vec::new(),
            disturbed: Vec::new(),
            may_remove_bars: true,
            run: Run::default(),
        }
    }

    pub fn font(&mut self, style: &ComputedStyle) -> Rc<Font> {
        self.scratch.fonts.get(style, self.text)
    }

    /// The measures of a style's font around the baseline that its lines are aligned by.
    pub fn line_metrics(&mut self, style: &ComputedStyle) -> rvst_text::FontMetrics {
        crate::inline::oriented(style, self.font(style).metrics)
    }

    fn next_stamp(&mut self) -> u32 {
        self.scratch.clock = self.scratch.clock.wrapping_add(1);
        self.scratch.clock
    }

    /// Lays a box out and gives it its size. Its parent then places it.
    pub fn layout(&mut self, id: BoxId, space: ConstraintSpace) -> LayoutOutput {
        self.solve(id, space, true, None)
    }

    /// What [`Self::layout`] would return. The box must be laid out afterwards.
    pub fn measure(&mut self, id: BoxId, space: ConstraintSpace) -> LayoutOutput {
        self.solve(id, space, false, None)
    }

    /// Sets the corner of a box, relative to its container.
    #[inline]
    pub fn place(&mut self, id: BoxId, at: Point) {
        debug_assert!(!at.x.is_nan() && !at.y.is_nan(), "a box is placed at NaN");
        let rect = &mut self.tree[id].rect;
        (rect.x, rect.y) = (at.x, at.y);
    }

    pub fn resize(&mut self, id: BoxId, width: f32, height: f32) {
        debug_assert!(!width.is_nan() && !height.is_nan(), "a box has the size NaN");
        let rect = &mut self.tree[id].rect;
        if (rect.width, rect.height) != (width, height) {
            (rect.width, rect.height) = (width, height);
            self.touch(id);
        }
    }

    /// Notes that something in the box has moved.
    pub fn touch(&mut self, id: BoxId) {
        self.tree.request(id, State::NEEDS_OVERFLOW);
        if self.tree[id].is(BoxFlags::HAS_LAYERS) {
            self.disturbed.push(id);
        }
    }

    /// With `block_context`, the box shares floats or a line budget with its parent.
    fn solve(
        &mut self,
        id: BoxId,
        space: ConstraintSpace,
        commit: bool,
        block_context: Option<&mut BlockContext>,
    ) -> LayoutOutput {
        if self.tree[id].turns() {
            return self.solve_turned(id, space, commit);
        }
        let frame = self.frame(id, space.basis.width);
        let (mut settled, limits) = self.settle_height(id, &frame, space);
        let is_definite = !matches!(space.height, Height::Flexed(_));
        let mut grows = false;
        if settled.is_none() {
            (settled, grows) = self.height_from_width(id, &frame, space, &limits);
        }
        let inner = |height: f32| (height - frame.down).max(0.0);
        let own = &self.tree[id];
        let (kind, is_table) = (own.kind, own.kind == BoxKind::Table);
        let passes_basis =
            own.is(BoxFlags::ANONYMOUS) && kind == BoxKind::Block && !own.has(State::INDEPENDENT);
        let depends_on_height = !matches!(kind, BoxKind::Block | BoxKind::Replaced);
        let has_limits = depends_on_height && settled.is_none();
        let constraints = Constraints {
            width: space.width,
            padding_basis: if frame.is_relative { space.basis.width } else { 0.0 },
            height: settled.filter(|_| depends_on_height).map(inner),
            percent_basis: if passes_basis {
                space.basis.height
            } else {
                settled.filter(|_| is_definite).map(inner)
            },
            min_height: if has_limits { inner(limits.min) } else { 0.0 },
            max_height: if has_limits { inner(limits.max) } else { f32::INFINITY },
        };
        let mut floor = 0.0;
        if grows && depends_on_height {
            let loose = self.content(id, Constraints { height: None, ..constraints }, false, None);
            floor = limits.clamp(loose.height + frame.down);
        }
        let constraints = Constraints {
            height: constraints.height.map(|height| height.max(inner(floor))),
            ..constraints
        };
        let content = self.content(id, constraints, commit, block_context);
        self.run.uses_basis |= passes_basis && content.uses_basis;

        let own = &self.tree[id];
        let is_open_below =
            !own.has(State::INDEPENDENT) && frame.border.bottom + frame.padding.bottom == 0.0;
        let mut lets_margin_out = is_open_below && settled.is_none();
        let trailing = if lets_margin_out { 0.0 } else { content.bottom.size() };
        let content_height = (content.height + trailing).max(0.0) + frame.down;
        let height = match settled {
            _ if is_table => content_height,
            Some(height) if grows => height.max(limits.clamp(content_height)),
            Some(height) => height,
            None => limits.clamp(self.contained_height(id, &frame).unwrap_or(content_height)),
        };
        lets_margin_out &= height == content_height;
        let shift = self.content_shift(id, height - content_height);
        if commit {
            self.resize(id, space.width, height);
            if !self.tree[id].is_cell() {
                self.shift_content(id, shift);
            }
        }
        LayoutOutput {
            height,
            content_height,
            first_baseline: content.first_baseline.map(|baseline| baseline + shift),
            last_baseline: content.last_baseline.map(|baseline| baseline + shift),
            top: content.top,
            bottom: if lets_margin_out { content.bottom } else { MarginStrut::default() },
            collapses_through: content.is_empty && height == 0.0 && is_open_below,
            is_empty: content.is_empty,
            uses_basis: content.uses_basis,
        }
    }

    /// The height if the parent or the style gives it, and the limits on it otherwise.
    fn settle_height(
        &mut self,
        id: BoxId,
        frame: &BoxEdges,
        space: ConstraintSpace,
    ) -> (Option<f32>, Limits) {
        match space.height {
            Height::Fixed(height) | Height::Flexed(height) => {
                (Some(height.max(frame.down)), Limits::NONE)
            }
            Height::Content => (None, Limits::NONE),
            Height::Auto => {
                let limits = self.measured_height_limits(id, frame, space.width, space.basis);
                (limits.settled(), limits)
            }
        }
    }

    /// The height that follows from a ratio or from what the element is, and whether content may
    /// still make it larger.
    fn height_from_width(
        &mut self,
        id: BoxId,
        frame: &BoxEdges,
        space: ConstraintSpace,
        limits: &Limits,
    ) -> (Option<f32>, bool) {
        let own = &self.tree[id];
        let is_replaced = own.kind == BoxKind::Replaced;
        let grows =
            !is_replaced && !own.is(BoxFlags::SCROLLS) && own.style.size.min_height == Sizing::Auto;
        if let Some(ratio) = self.ratio(id, frame) {
            return (Some(limits.clamp(ratio.height_for(space.width).max(frame.down))), grows);
        }
        let natural =
            if is_replaced { Some(self.natural_height(id)) } else { self.control_height(id) };
        (natural.map(|height| limits.clamp(height + frame.down)), false)
    }

    /// The height of a box under size containment, which ignores its content.
    fn contained_height(&self, id: BoxId, frame: &BoxEdges) -> Option<f32> {
        let style = &self.tree[id].style;
        let inner = || snap(style.size.contain_intrinsic_height.unwrap_or(0.0));
        self.tree[id].containment().contains(Contain::SIZE).then(|| inner() + frame.down)
    }

    /// How far a block moves its content down when it has `spare` height.
    fn content_shift(&self, id: BoxId, spare: f32) -> f32 {
        let own = &self.tree[id];
        if own.kind != BoxKind::Block || spare <= 0.0 || own.is_cell() {
            return 0.0;
        }
        use AlignKeyword::*;
        match own.style.flex.align_content.keyword {
            Center | SpaceAround | SpaceEvenly => snap(spare / 2.0),
            End | FlexEnd => spare,
            Normal if matches!(own.role, Role::Button | Role::Checkable) => snap(spare / 2.0),
            _ => 0.0,
        }
    }

    pub fn shift_content(&mut self, id: BoxId, shift: f32) {
        let own = &mut self.tree[id];
        if own.turns() {
            return;
        }
        let by = shift - std::mem::replace(&mut own.cache.shift, shift);
        if by == 0.0 {
            return;
        }
        if let Some(paragraph) = &mut own.paragraph {
            paragraph.lines.iter_mut().for_each(|line| line.rect.y += by);
            paragraph.fragments.iter_mut().for_each(|fragment| fragment.rect.y += by);
        }
        for index in 0..self.tree[id].children.len() {
            let child = self.tree[id].children[index];
            let child = &mut self.tree[child];
            if child.is(BoxFlags::OUT_OF_FLOW) {
                child.rare_mut().static_position.y += by;
            } else {
                child.rect.y += by;
            }
        }
        self.touch(id);
    }

    /// Lays out the inside of a box, unless its cache has the result.
    fn content(
        &mut self,
        id: BoxId,
        constraints: Constraints,
        laid_out: bool,
        block_context: Option<&mut BlockContext>,
    ) -> Content {
        let outer = self.run;
        let own = &mut self.tree[id];
        let is_shared = block_context.is_some();
        let has_history = if is_shared {
            own.cache.current = None;
            own.cache.earlier = None;
            own.cache.incomplete = true;
            true
        } else if let Some(content) = own.cache.find(&constraints, own.kind, laid_out, outer.stamp)
        {
            return content;
        } else {
            own.cache.retire(&constraints, (!outer.has_history).then_some(outer.stamp))
        };
        self.run = Run { stamp: self.next_stamp(), has_history, uses_basis: false };
        let mut content = self.lay_out_inside(id, &constraints, block_context);
        content.uses_basis = self.run.uses_basis;
        self.run = outer;
        if !is_shared {
            self.tree[id].cache.current =
                Some(CacheEntry { constraints, content, stamp: outer.stamp });
        }
        content
    }

    fn lay_out_inside(
        &mut self,
        id: BoxId,
        constraints: &Constraints,
        block_context: Option<&mut BlockContext>,
    ) -> Content {
        debug_assert!(!self.tree[id].has(State::FREE), "a freed box is still in the tree");
        self.stats.boxes_laid_out += 1;
        self.touch(id);
        let frame = self.frame(id, constraints.padding_basis);
        let own = &mut self.tree[id];
        (own.border, own.padding, own.cache.shift) = (frame.border, frame.padding, 0.0);
        own.make_whole();
        let mut content = match own.kind {
            BoxKind::Flex => self.lay_out_flex(id, constraints, &frame),
            BoxKind::Grid => self.lay_out_grid(id, constraints, &frame),
            BoxKind::Table => self.lay_out_table(id, constraints, &frame),
            BoxKind::Replaced => self.lay_out_foreign_objects(id),
            _ => self.lay_out_block(id, constraints, &frame, block_context),
        };
        if self.tree[id].style.containment().contains(Contain::LAYOUT) {
            (content.first_baseline, content.last_baseline) = (None, None);
        }
        content
    }
}
