//! The values of anchor positioning.
//!
//! <https://drafts.csswg.org/css-anchor-position-1/>

use super::{AnchorSide, AnchorSize, Calc, List, Name, TryTactic, WritingDirection};

/// `anchor()` or `anchor-size()`.
#[derive(Clone, Debug, PartialEq)]
pub struct AnchorFunction {
    /// None for the default anchor.
    pub name: Option<Name>,
    pub query: AnchorQuery,
    pub fallback: Option<Calc>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum AnchorQuery {
    Side(AnchorSide),
    /// So far from the start side to the end side.
    Fraction(f32),
    /// None for the size along the property's own axis.
    Size(Option<AnchorSize>),
}

/// `position-anchor`.
#[derive(Clone, Debug, PartialEq)]
pub enum PositionAnchor {
    /// As `Auto` with a `position-area`, and as `None` without one.
    Normal,
    None,
    Auto,
    Named(Name),
}

/// `anchor-scope`.
#[derive(Clone, Debug, PartialEq)]
pub enum AnchorScope {
    All,
    Names(List<Name>),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum AreaAxis {
    X,
    Y,
    Block,
    Inline,
}

/// Whose start and end a keyword means.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum AreaBasis {
    Physical,
    Container,
    Own,
}

/// Some of the three tracks before, at and after the anchor, as the first line and the last.
pub type AreaTracks = (u8, u8);

/// One keyword of `position-area`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct AreaKeyword {
    pub axis: AreaAxis,
    pub basis: AreaBasis,
    pub tracks: AreaTracks,
}

#[derive(Clone, Debug, PartialEq)]
pub struct PositionArea {
    pub(crate) keywords: [AreaKeyword; 2],
    pub(crate) text: Name,
}

pub(crate) fn reversed_tracks((first, last): AreaTracks) -> AreaTracks {
    (3 - last, 3 - first)
}

impl PositionArea {
    /// Its columns from the left, and its rows from the top.
    pub(crate) fn tracks(
        &self,
        container: WritingDirection,
        own: WritingDirection,
    ) -> [AreaTracks; 2] {
        let mut found = [(0, 3); 2];
        // `center` and `span-all` have no basis, and go by that of the other keyword.
        let is_own = self.keywords.iter().any(|each| each.basis == AreaBasis::Own);
        let mode = if is_own { own.mode } else { container.mode };
        for AreaKeyword { axis, basis, tracks } in self.keywords {
            let vertical = match axis {
                AreaAxis::X | AreaAxis::Y => axis == AreaAxis::Y,
                _ => (axis == AreaAxis::Inline) == mode.is_vertical(),
            };
            let is_flipped = match basis {
                AreaBasis::Physical => false,
                AreaBasis::Container => container.is_flipped(vertical),
                AreaBasis::Own => own.is_flipped(vertical),
            };
            found[usize::from(vertical)] =
                if is_flipped { reversed_tracks(tracks) } else { tracks };
        }
        found
    }
}

/// One entry of `position-try-fallbacks`.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct PositionTry {
    pub(crate) area: Option<PositionArea>,
    pub(crate) rule: Option<Name>,
    /// What the `@position-try` rule of that name declares, if there is one.
    pub(crate) declared: Option<List<crate::Value>>,
    pub(crate) tactics: Vec<TryTactic>,
}
