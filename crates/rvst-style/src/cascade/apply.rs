//! Applies the winning declarations, in an order in which each finds what it depends on.
//!
//! <https://drafts.csswg.org/css-cascade-5/#value-stages>

use std::cell::Cell;
use std::rc::Rc;

use rvst_core::{ColorScheme, Medium};

use super::geometry::Undeclared;
use super::variables::Variables;
use super::{Role, SortedDeclarations};
use crate::grammar::{Context, FONT_SIZE_WORDS, StyleContext, Uses};
use crate::rules::Matched;
use crate::sheet::{ATTRIBUTE_MARK, CssWideKeyword, Registry, Specified, Target};
use crate::syntax::{Input, Token};
use crate::values::*;
use crate::{ComputedStyle, InheritedFlags, Longhand, Pseudo, Value};

/// Computed values that take the place of declared ones, as animations give.
#[derive(Clone, Default)]
pub(crate) struct Overrides {
    pub longhands: Vec<(Longhand, Value)>,
    pub customs: Vec<(Name, Option<Name>)>,
}

impl Overrides {
    pub fn is_empty(&self) -> bool {
        self.longhands.is_empty() && self.customs.is_empty()
    }

    /// Whether they can be set on a finished style, because nothing else follows from them.
    pub fn stand_alone(&self) -> bool {
        use Longhand::*;
        let matters = |id: &Longhand| {
            id.is_inherited()
                || Medium::is_terminal()
                || (display..=touch_action).contains(id)
                || (text_decoration_line..=text_decoration_thickness).contains(id)
        };
        self.customs.is_empty() && !self.longhands.iter().any(|each| matters(&each.0))
    }
}

/// Computes styles in one set of surroundings, and notes what they drew on.
pub(crate) struct Cascade<'a> {
    pub around: &'a StyleContext<'a>,
    pub registry: &'a Registry,
    pub uses: Cell<Uses>,
}

/// The properties that others can depend on, in the order in which they depend on each other.
const EARLY: [Longhand; 13] = {
    use Longhand::*;
    [
        zoom,
        direction,
        writing_mode,
        text_orientation,
        color_scheme,
        font_size,
        font_family,
        font_weight,
        font_style,
        font_stretch,
        line_height,
        color,
        accent_color,
    ]
};

/// What `medium` is in `monospace`, over what it is in any other family.
const MONOSPACE_RATIO: f32 = 13.0 / 16.0;

fn is_monospace(style: &ComputedStyle) -> bool {
    *style.font.font_family == [FontFamily::Generic(GenericFamily::Monospace)]
}

impl<'a> Cascade<'a> {
    pub fn new(around: &'a StyleContext<'a>, registry: &'a Registry) -> Self {
        Self { around, registry, uses: Cell::default() }
    }

    fn note(&self, uses: Uses) {
        self.uses.set(self.uses.get() | uses);
    }

    /// The style of an element, or with `pseudo` that of its pseudo-element, whose parent it is.
    pub fn run(
        &self,
        matched: &[Matched],
        pseudo: Option<Pseudo>,
        parent: &ComputedStyle,
        role: Role,
        overrides: &Overrides,
    ) -> ComputedStyle {
        // Cascading: by origin and importance, context, layer, specificity and order.
        let winners = SortedDeclarations::new(matched, pseudo, role.contains(Role::STARTING));
        // Defaulting: what no declaration sets is inherited or initial.
        let mut style = ComputedStyle::inheriting(parent);
        let customs = winners
            .customs()
            .into_iter()
            .map(|(name, entry)| (name, &entry.declaration.value))
            .collect();
        let compute_customs = |style: &mut ComputedStyle| {
            let cx = Context::new(style, self.around, "");
            let variables = Variables {
                declared: &customs,
                parent: &parent.custom,
                registry: self.registry,
                cx: &cx,
            };
            let (custom, uses) = (variables.compute(&overrides.customs), cx.take_uses());
            style.custom = custom;
            self.note(uses);
            uses
        };
        let customs_use = compute_customs(&mut style);

        let mut longhands = winners.longhands(0);
        let apply =
            |style: &mut ComputedStyle, longhands: &[(Longhand, super::winners::Entry)], id| {
                if let Some((_, value)) = overrides.longhands.iter().find(|each| each.0 == id) {
                    style.set(value);
                } else if let Ok(at) = longhands.binary_search_by_key(&id, |each| each.0) {
                    let entry = longhands[at].1;
                    let value = self.value(
                        id,
                        &entry.declaration.value,
                        &entry.from.block.source.url,
                        style,
                        parent,
                    );
                    style.set(&value);
                }
            };
        // Computed values, first those that others refer to.
        for id in EARLY {
            apply(&mut style, &longhands, id);
            if id == Longhand::zoom {
                style.apply_zoom(role.contains(Role::ROOT));
            } else if id == Longhand::color_scheme {
                self.choose_scheme(&mut style);
            } else if id == Longhand::font_family {
                let size = longhands
                    .iter()
                    .find(|each| each.0 == Longhand::font_size)
                    .map(|each| &each.1.declaration.value);
                let is_animated =
                    overrides.longhands.iter().any(|each| each.0 == Longhand::font_size);
                scale_default_size(&mut style, parent, size, is_animated);
            }
        }
        if customs_use.contains(Uses::STYLE) {
            compute_customs(&mut style);
        }
        if let flow @ 1.. = style.writing_direction().index() {
            longhands = winners.longhands(flow);
        }
        if let Some(shape) = self.around.element.filter(|_| role.contains(Role::SHAPE)) {
            Undeclared::new(&winners, &style).set(&mut style, shape);
        }
        let ids = longhands
            .iter()
            .map(|each| each.0)
            .chain(overrides.longhands.iter().map(|each| each.0));
        ids.filter(|id| !EARLY.contains(id)).for_each(|id| apply(&mut style, &longhands, id));
        style.adjust(parent, role, pseudo);
        self.find_position_tries(&mut style, parent);
        style
    }

    /// Gives each fallback that names a rule the values of that rule.
    fn find_position_tries(&self, style: &mut ComputedStyle, parent: &ComputedStyle) {
        let Some(mut fallbacks) = style.anchoring.position_try_fallbacks.clone() else { return };
        let flow = style.writing_direction().index();
        for fallback in Rc::make_mut(&mut fallbacks) {
            let block = fallback
                .rule
                .as_ref()
                .and_then(|name| self.around.definitions?.position_tries.get(name));
            fallback.declared = block.map(|block| {
                let values = block.declarations().iter().filter_map(|each| match each.target {
                    Target::Longhand(ids) if ids[flow].may_be_tried() && !each.important => {
                        Some(self.value(ids[flow], &each.value, &block.source.url, style, parent))
                    }
                    _ => None,
                });
                values.collect()
            });
        }
        style.set(&Value::position_try_fallbacks(Some(fallbacks)));
    }

    /// What `var()` or `attr()` stands for.
    pub fn look_up(&self, name: &Name, style: &ComputedStyle) -> Option<Name> {
        let Some(attribute) = name.strip_prefix(ATTRIBUTE_MARK) else {
            return style.custom.value(name, self.registry);
        };
        self.note(Uses::ATTRIBUTES);
        self.around.attribute(attribute)
    }

    fn choose_scheme(&self, style: &mut ComputedStyle) {
        let ColorSchemes { light, dark, .. } = style.ui.color_scheme;
        if light && dark {
            self.note(Uses::DISPLAY);
        }
        style.is_dark = dark && (!light || self.around.viewport.color_scheme == ColorScheme::Dark);
    }

    fn runs_downwards(&self, id: Longhand, parent: &ComputedStyle) -> bool {
        if id != Longhand::flex_basis {
            return id.is_vertical();
        }
        self.note(Uses::PARENT_BOX);
        matches!(parent.flex.flex_direction, FlexDirection::Column | FlexDirection::ColumnReverse)
    }

    /// The computed value of a declaration. One that turns out invalid acts as `unset`.
    pub fn value(
        &self,
        id: Longhand,
        specified: &Specified,
        base_url: &str,
        style: &ComputedStyle,
        parent: &ComputedStyle,
    ) -> Value {
        let zoom = style.zooms.effective;
        let inherited = || parent.get(id).zoomed(id, zoom / parent.zooms.effective);
        let initial = || ComputedStyle::initial().get(id).zoomed(id, zoom);
        let value = match specified {
            Specified::Fixed(value) => Some(value.clone().zoomed(id, zoom)),
            Specified::Tokens(tokens) => {
                let cx = Context::new(style, self.around, base_url);
                cx.zoom.set(zoom);
                if Medium::is_terminal() {
                    cx.is_vertical.set(self.runs_downwards(id, parent));
                }
                let value = id.parse(&mut Input(tokens), &cx);
                self.note(cx.take_uses());
                let is_size_word = zoom != 1.0
                    && id == Longhand::font_size
                    && Input(tokens).choose(FONT_SIZE_WORDS).is_some();
                value.map(|value| value.zoomed(id, if is_size_word { zoom } else { 1.0 }))
            }
            Specified::Pending(pending, index) => {
                let values = pending.expand(|name| self.look_up(name, style), base_url);
                values.map(|values| self.value(id, &values[*index], base_url, style, parent))
            }
            Specified::CssWideKeyword(CssWideKeyword::Initial) => Some(initial()),
            Specified::CssWideKeyword(CssWideKeyword::Inherit) if !id.is_inherited() => {
                self.note(Uses::PARENT_BOX);
                Some(inherited())
            }
            Specified::CssWideKeyword(_) | Specified::Custom(_) => None,
        };
        value.unwrap_or_else(|| if id.is_inherited() { inherited() } else { initial() })
    }
}

/// A size that derives from the default one follows the family into `monospace`, and out of it.
fn scale_default_size(
    style: &mut ComputedStyle,
    parent: &ComputedStyle,
    size: Option<&Specified>,
    is_animated: bool,
) {
    let is_relative = |tokens: &[Token]| match tokens {
        [Token::Dimension(_, unit)] => &**unit == "em",
        [Token::Percent(_) | Token::Ident(_)] => true,
        _ => false,
    };
    let inherited = parent.inherited_flags.contains(InheritedFlags::DEFAULT_FONT_SIZE);
    let (is_default, was_monospace) = match size {
        _ if is_animated => (false, false),
        Some(Specified::CssWideKeyword(CssWideKeyword::Initial)) => (true, false),
        Some(Specified::Tokens(tokens)) if Input(tokens).choose(FONT_SIZE_WORDS).is_some() => {
            (true, false)
        }
        Some(Specified::Tokens(tokens)) if is_relative(tokens) => (inherited, is_monospace(parent)),
        None | Some(Specified::CssWideKeyword(_)) => (inherited, is_monospace(parent)),
        Some(_) => (false, false),
    };
    style.inherited_flags.set(InheritedFlags::DEFAULT_FONT_SIZE, is_default);
    if is_default && is_monospace(style) != was_monospace {
        Rc::make_mut(&mut style.font).font_size *=
            if was_monospace { 1.0 / MONOSPACE_RATIO } else { MONOSPACE_RATIO };
    }
}
