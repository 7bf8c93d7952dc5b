//! The layout cache: the constraints that a box was laid out under, and what came of each.
//!
//! Besides saving work, it lets a change stop early: a box that gives the same results under all
//! of its cached constraints leaves its parent's layout as it is.

use crate::BoxKind;

/// How many results are kept besides the one that the children are laid out for.
const MAX_EARLIER: usize = 3;

/// The narrowest and the widest that something wants to be.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Widths {
    pub min: f32,
    pub max: f32,
}

impl Widths {
    pub fn both(width: f32) -> Self {
        Self { min: width, max: width }
    }

    pub fn plus(self, extra: f32) -> Self {
        Self { min: self.min + extra, max: self.max + extra }
    }

    pub fn include(&mut self, other: Self) {
        *self = Self { min: self.min.max(other.min), max: self.max.max(other.max) };
    }

    /// The shrink-to-fit width.
    pub fn fit(self, available: f32) -> f32 {
        available.min(self.max).max(self.min)
    }
}

/// Adjoining margins, which collapse into one.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct MarginStrut {
    positive: f32,
    negative: f32,
}

impl MarginStrut {
    pub fn with(self, margin: f32) -> Self {
        Self { positive: self.positive.max(margin), negative: self.negative.min(margin) }
    }

    pub fn join(self, other: Self) -> Self {
        self.with(other.positive).with(other.negative)
    }

    pub fn size(self) -> f32 {
        self.positive + self.negative
    }
}

/// All that the layout of a box's inside depends on. Heights are of the content box.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Constraints {
    /// The width of the border box.
    pub width: f32,
    /// What its own padding is a percentage of; zero if it has no such padding.
    pub padding_basis: f32,
    /// The height, if it is settled. A block never gets one, since its flow is the same in any.
    pub height: Option<f32>,
    /// What the children's heights are percentages of.
    pub percent_basis: Option<f32>,
    pub min_height: f32,
    pub max_height: f32,
}

impl Constraints {
    pub fn clamp(&self, height: f32) -> f32 {
        height.min(self.max_height).max(self.min_height)
    }
}

/// What came of laying out a box's inside. Baselines are measured from its top border edge.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Content {
    pub height: f32,
    pub first_baseline: Option<f32>,
    /// The baseline that an inline block takes.
    pub last_baseline: Option<f32>,
    /// The children's margins that adjoin its top.
    pub top: MarginStrut,
    /// Those that follow the last child, and are not part of `height`.
    pub bottom: MarginStrut,
    /// Whether nothing in it parts its top margin from its bottom one; for a cell, whether it is bare.
    pub is_empty: bool,
    /// Whether it would differ under another `percent_basis`.
    pub uses_basis: bool,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct CacheEntry {
    pub constraints: Constraints,
    pub content: Content,
    /// The number of the parent's run that last needed it.
    pub stamp: u32,
}

impl CacheEntry {
    fn serves(&self, wanted: &Constraints, kind: BoxKind) -> bool {
        let own = &self.constraints;
        if own.width != wanted.width || own.padding_basis != wanted.padding_basis {
            return false;
        }
        if own == wanted {
            return true;
        }
        match kind {
            _ if self.content.uses_basis => false,
            BoxKind::Block | BoxKind::Replaced => true,
            // A flex container that is given the height it chose lays out the same.
            BoxKind::Flex => wanted.height == Some(self.content.height),
            _ => false,
        }
    }
}

/// The intrinsic widths of a box's content.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Intrinsic {
    pub widths: Widths,
    /// The height that they were found for, which matters only if `uses_basis`.
    pub percent_basis: Option<f32>,
    pub uses_basis: bool,
}

#[derive(Default)]
pub(crate) struct Cache {
    /// The result that the children are laid out for.
    pub current: Option<CacheEntry>,
    #[allow(
        clippy::box_collection,
        reason = "most boxes have none, and a thin pointer is smaller"
    )]
    pub earlier: Option<Box<Vec<CacheEntry>>>,
    pub intrinsic: Option<Intrinsic>,
    /// How far the content has been moved down to align it.
    pub shift: f32,
    /// Whether the parent may rely on a result that is no longer here.
    pub incomplete: bool,
    /// Whether its intrinsic widths rest on the heights of its children.
    pub depends_on_child_heights: bool,
}

impl Cache {
    /// A known result; with `laid_out`, only the current one.
    #[inline]
    pub fn find(
        &mut self,
        wanted: &Constraints,
        kind: BoxKind,
        laid_out: bool,
        stamp: u32,
    ) -> Option<Content> {
        let found = match &mut self.current {
            Some(current) if current.serves(wanted, kind) => current,
            _ if laid_out => return None,
            _ => self.earlier.as_mut()?.iter_mut().find(|each| each.serves(wanted, kind))?,
        };
        found.stamp = stamp;
        Some(found.content)
    }

    /// Makes room for the result under `wanted`. With `only`, results of other stamps are known to be
    /// of no use to the parent. Returns whether any result is left.
    pub fn retire(&mut self, wanted: &Constraints, only: Option<u32>) -> bool {
        let is_kept = |each: &CacheEntry| {
            each.constraints != *wanted && only.is_none_or(|stamp| each.stamp == stamp)
        };
        if let Some(earlier) = &mut self.earlier {
            earlier.retain(is_kept);
        }
        if let Some(current) = self.current.take().filter(is_kept) {
            let earlier = self.earlier.get_or_insert_default();
            if earlier.len() == MAX_EARLIER {
                earlier.remove(0);
                self.incomplete = true;
            }
            earlier.reserve_exact(1);
            earlier.push(current);
        }
        self.earlier.take_if(|earlier| earlier.is_empty());
        self.earlier.is_some() || self.depends_on_child_heights
    }

    /// Forgets every result. The content stays where it is.
    pub fn clear(&mut self) -> Self {
        std::mem::replace(self, Self { shift: self.shift, ..Self::default() })
    }
}
