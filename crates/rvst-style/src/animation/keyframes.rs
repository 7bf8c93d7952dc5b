//! Keyframes: their declarations, their computed values by property, and values between them.
//!
//! <https://drafts.csswg.org/web-animations-1/#the-effect-value-of-a-keyframe-animation-effect>

use std::borrow::Cow;
use std::rc::Rc;

use crate::cascade::Cascade;
use crate::grammar::{Context, Weights};
use crate::sheet::{Block, Declaration, Registry, Specified, Target};
use crate::values::{Composite, ContentVisibility, Display, Easing, InterpolateSize, Name, Sizing};
use crate::{ComputedStyle, Longhand, Value};

/// A property that can be animated.
#[derive(Clone, Debug, PartialEq)]
pub(super) enum Animated {
    Longhand(Longhand),
    Custom(Name),
}

/// Its computed value.
#[derive(Clone, Debug, PartialEq)]
pub(super) enum Computed {
    Longhand(Value),
    Custom(Option<Name>),
}

impl Animated {
    pub fn name(&self) -> Name {
        match self {
            Self::Longhand(id) => id.name().into(),
            Self::Custom(name) => name.clone(),
        }
    }

    /// Animating these would change which animations there are, or how others are read.
    pub fn is_animatable(&self) -> bool {
        use Longhand::{
            contain, direction, text_orientation, transition_property, unicode_bidi, will_change,
            writing_mode,
        };
        let fixed = [direction, writing_mode, text_orientation, unicode_bidi, will_change, contain];
        !matches!(self, Self::Longhand(id) if *id >= transition_property || fixed.contains(id))
    }

    pub fn read(&self, style: &ComputedStyle, registry: &Registry) -> Computed {
        match self {
            Self::Longhand(id) => Computed::Longhand(style.get(*id)),
            Self::Custom(name) => Computed::Custom(style.custom.value(name, registry)),
        }
    }

    /// The weighted sum of two values, unless they can only be swapped.
    pub fn mix(
        &self,
        from: &Computed,
        to: &Computed,
        weights: Weights,
        style: &ComputedStyle,
        registry: &Registry,
    ) -> Option<Computed> {
        match (self, from, to) {
            (_, Computed::Longhand(from), Computed::Longhand(to)) => {
                let absolute = |value: &Value| {
                    let mut value = value.clone();
                    value.resolve_current(&style.ink.color);
                    if let Value::width(size)
                    | Value::height(size)
                    | Value::min_width(size)
                    | Value::min_height(size)
                    | Value::max_width(size)
                    | Value::max_height(size)
                    | Value::flex_basis(size) = &mut value
                        && style.ui.interpolate_size == InterpolateSize::AllowKeywords
                        && let Some(derived) = size.derived()
                    {
                        *size = Sizing::Derived(derived);
                    }
                    value
                };
                from.mix(to, weights)
                    .or_else(|| absolute(from).mix(&absolute(to), weights))
                    .map(Computed::Longhand)
            }
            (Self::Custom(name), Computed::Custom(from), Computed::Custom(to)) => {
                Some(Computed::Custom(Some(registry.get(name)?.mix(
                    from.as_ref()?,
                    to.as_ref()?,
                    weights,
                )?)))
            }
            _ => None,
        }
    }
}

impl Computed {
    pub fn write(&self) -> String {
        match self {
            Self::Longhand(value) => value.write(),
            Self::Custom(text) => text.as_deref().unwrap_or("").into(),
        }
    }

    /// Values that cannot be mixed swap half way, but an element is displayed all the way.
    fn swap<'a>(from: &'a Self, to: &'a Self, progress: f64) -> &'a Self {
        let hides = |value: &Self| {
            matches!(
                value,
                Self::Longhand(
                    Value::display(Display::None)
                        | Value::content_visibility(ContentVisibility::Hidden)
                )
            )
        };
        let is_first = if hides(from) {
            progress <= 0.0
        } else if hides(to) {
            progress < 1.0
        } else {
            progress < 0.5
        };
        if is_first { from } else { to }
    }
}

pub(super) struct Frame {
    pub offset: f64,
    /// None for the animation's own, as is a composite of none.
    pub easing: Option<Easing>,
    pub composite: Option<Composite>,
    pub block: Rc<Block>,
}

#[derive(PartialEq)]
struct Point {
    offset: f64,
    /// None for the value that the property has without this animation.
    value: Option<Computed>,
    easing: Easing,
    composite: Composite,
}

/// One property's values, with one at each end.
#[derive(PartialEq)]
pub(super) struct Track {
    pub property: Animated,
    points: Vec<Point>,
}

pub(super) struct Keyframes {
    pub frames: Vec<Frame>,
    pub easing: Easing,
    pub composite: Composite,
    pub tracks: Rc<[Track]>,
    /// The style that the tracks were computed against.
    basis: Option<Rc<ComputedStyle>>,
}

impl Keyframes {
    pub fn new(frames: Vec<Frame>, easing: Easing, composite: Composite) -> Self {
        Self { frames, easing, composite, tracks: Rc::default(), basis: None }
    }

    /// Those of a transition, whose values are computed already.
    pub fn between(property: Animated, from: Computed, to: Computed) -> Self {
        let point = |offset, value| Point {
            offset,
            value: Some(value),
            easing: Easing::Linear,
            composite: Composite::Replace,
        };
        let track = Track { property, points: vec![point(0.0, from), point(1.0, to)] };
        Self {
            tracks: Rc::new([track]),
            ..Self::new(Vec::new(), Easing::Linear, Composite::Replace)
        }
    }

    /// Computes the tracks, unless they were computed against this very style.
    pub fn prepare(
        &mut self,
        cascade: &Cascade,
        style: &Rc<ComputedStyle>,
        parent: &ComputedStyle,
        is_outdated: bool,
        recent: &mut RecentTracks,
    ) {
        if self.frames.is_empty()
            || (!is_outdated && self.basis.as_ref().is_some_and(|basis| Rc::ptr_eq(basis, style)))
        {
            return;
        }
        self.basis = Some(style.clone());
        let mut tracks: Vec<Track> = Vec::new();
        for frame in &self.frames {
            for declaration in frame.block.declarations().iter().filter(|each| !each.important) {
                let (property, value) = compute(declaration, &frame.block, cascade, style, parent);
                if !property.is_animatable() {
                    continue;
                }
                let at = tracks.iter().position(|track| track.property == property).unwrap_or_else(
                    || {
                        tracks.push(Track { property, points: Vec::new() });
                        tracks.len() - 1
                    },
                );
                let easing = frame.easing.as_ref().unwrap_or(&self.easing).clone();
                let composite = frame.composite.unwrap_or(self.composite);
                tracks[at].points.push(Point {
                    offset: frame.offset,
                    value: Some(value),
                    easing,
                    composite,
                });
            }
        }
        let neutral = |offset| Point {
            offset,
            value: None,
            easing: self.easing.clone(),
            composite: Composite::Replace,
        };
        for Track { points, .. } in &mut tracks {
            // At either end only the last declaration counts; in between, two make a jump.
            points.drain(..points.iter().rposition(|point| point.offset == 0.0).unwrap_or(0));
            points.drain(
                points.iter().position(|point| point.offset == 1.0).unwrap_or(points.len() - 1)
                    ..points.len() - 1,
            );
            points.splice(..0, (points[0].offset != 0.0).then(|| neutral(0.0)));
            points.extend((points[points.len() - 1].offset != 1.0).then(|| neutral(1.0)));
        }
        self.tracks = recent.share(tracks);
    }
}

/// The tracks that were computed last. Like elements get equal ones, and when many of them move,
/// reading a copy for each is much of a frame's time.
#[derive(Default)]
pub(super) struct RecentTracks([Rc<[Track]>; 4]);

impl RecentTracks {
    fn share(&mut self, tracks: Vec<Track>) -> Rc<[Track]> {
        if let Some(known) = self.0.iter().find(|known| ***known == *tracks) {
            return known.clone();
        }
        self.0.rotate_right(1);
        self.0[0] = tracks.into();
        self.0[0].clone()
    }
}

fn compute(
    declaration: &Declaration,
    block: &Block,
    cascade: &Cascade,
    style: &ComputedStyle,
    parent: &ComputedStyle,
) -> (Animated, Computed) {
    match &declaration.target {
        Target::Longhand(ids) => {
            let id = ids[style.writing_direction().index()];
            // `2em`, `bolder` and `currentcolor` in these refer to the parent.
            let on_parent =
                matches!(id, Longhand::font_size | Longhand::font_weight | Longhand::color).then(
                    || {
                        let mut inherited = style.clone();
                        inherited.set(&parent.get(id));
                        inherited
                    },
                );
            let value = cascade.value(
                id,
                &declaration.value,
                &block.source.url,
                on_parent.as_ref().unwrap_or(style),
                parent,
            );
            (Animated::Longhand(id), Computed::Longhand(value))
        }
        Target::Custom(name) => {
            let text = match &declaration.value {
                Specified::Custom(template) => {
                    template.substitute(&mut |name| cascade.look_up(name, style))
                }
                _ => None,
            };
            let value = match cascade.registry.get(name) {
                Some(registration) => {
                    let cx = Context::new(style, cascade.around, &block.source.url);
                    text.and_then(|text| registration.compute(&text, &cx))
                        .or_else(|| registration.initial.clone())
                }
                None => text,
            };
            (Animated::Custom(name.clone()), Computed::Custom(value))
        }
    }
}

impl Track {
    /// The offsets with the values that are given at them.
    pub fn values(&self) -> impl Iterator<Item = (f64, &Computed)> {
        self.points.iter().filter_map(|point| Some((point.offset, point.value.as_ref()?)))
    }

    /// The value at a progress, given what the property would be without this animation.
    pub fn at(
        &self,
        progress: f64,
        underlying: &Computed,
        style: &ComputedStyle,
        registry: &Registry,
    ) -> Computed {
        let after = self
            .points
            .partition_point(|point| point.offset <= progress)
            .clamp(1, self.points.len() - 1);
        let (start, end) = (&self.points[after - 1], &self.points[after]);
        let mix = |from: &Computed, to: &Computed, weights| {
            self.property.mix(from, to, weights, style, registry)
        };
        let [from, to] = [start, end].map(|point| {
            let Some(value) = &point.value else { return Cow::Borrowed(underlying) };
            let composed = match point.composite {
                Composite::Replace => None,
                Composite::Add => mix(underlying, value, Weights::Add),
                Composite::Accumulate => mix(underlying, value, Weights::Accumulate),
            };
            composed.map_or(Cow::Borrowed(value), Cow::Owned)
        });
        let eased = start.easing.at((progress - start.offset) / (end.offset - start.offset), false);
        mix(&from, &to, Weights::At(eased as f32))
            .unwrap_or_else(|| Computed::swap(&from, &to, eased).clone())
    }
}
