//! Finds a property by its name: a longhand, its logical form, a shorthand or an alias.

use std::sync::LazyLock;

use rustc_hash::FxHashMap;

use super::Longhand;
use crate::shorthands::{SHORTHANDS, Shorthand};
use crate::values::WritingDirection;

/// The longhand that a name sets under each of [`WritingDirection::DISTINCT`].
pub(crate) type Longhands = [Longhand; 6];

/// A name that sets one longhand. Which one a logical name sets depends on the writing mode.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Slot {
    pub name: String,
    pub longhands: Longhands,
}

/// Any property but a custom one.
pub(crate) struct Property {
    pub name: String,
    /// What it sets: itself, or the longhands of a shorthand.
    pub slots: Vec<Slot>,
    pub shorthand: Option<&'static Shorthand>,
}

/// Names that WebKit prefixed, and that Chromium still takes for the standard ones.
const PREFIXED: &str = "align-content align-items align-self animation animation-delay \
    animation-direction animation-duration animation-fill-mode animation-iteration-count \
    animation-name animation-play-state animation-timing-function app-region appearance \
    backface-visibility background-clip background-origin background-size border-radius \
    box-decoration-break box-shadow box-sizing clip-path columns column-count column-gap \
    column-rule column-span column-width filter flex flex-basis \
    flex-direction flex-flow flex-grow flex-shrink flex-wrap font-feature-settings \
    justify-content mask mask-clip mask-composite mask-image mask-origin mask-position mask-repeat \
    mask-size opacity order perspective perspective-origin transform transform-origin \
    transform-style transition transition-delay transition-duration transition-property \
    transition-timing-function user-select";

const ALIASES: &[(&str, &str)] = &[
    ("word-wrap", "overflow-wrap"),
    ("-webkit-writing-mode", "writing-mode"),
    ("grid-gap", "gap"),
    ("grid-row-gap", "row-gap"),
    ("grid-column-gap", "column-gap"),
    ("font-width", "font-stretch"),
    ("page-break-inside", "break-inside"),
    ("-webkit-column-break-inside", "break-inside"),
];

/// Hints and settings for print or touch screens, which change nothing in a desktop window.
const WITHOUT_EFFECT: &str = "text-rendering text-size-adjust color-adjust print-color-adjust \
    forced-color-adjust page page-break-before page-break-after \
    speak -webkit-font-smoothing -webkit-tap-highlight-color \
    -webkit-text-size-adjust -webkit-overflow-scrolling -webkit-touch-callout \
    -webkit-print-color-adjust -webkit-backdrop-filter -webkit-hyphens -webkit-text-decoration \
    -webkit-text-decoration-color -webkit-text-decoration-line";

/// Whether nobody needs to hear that this property is dropped.
pub(crate) fn has_no_effect(name: &str) -> bool {
    ["-moz-", "-ms-", "-o-", "-khtml-"].iter().any(|prefix| name.starts_with(prefix))
        || WITHOUT_EFFECT.split(' ').any(|each| each == name)
}

struct Table {
    properties: Vec<Property>,
    by_name: FxHashMap<String, usize>,
}

static TABLE: LazyLock<Table> = LazyLock::new(Table::build);

impl Table {
    fn build() -> Self {
        let mut table = Self { properties: Vec::new(), by_name: FxHashMap::default() };
        for &id in Longhand::ALL {
            table.add_slot(id.field_name().replace('_', "-").replace("webkit", "-webkit"), [id; 6]);
        }
        table.add_logical();
        for shorthand in SHORTHANDS {
            let slots = match shorthand.longhands {
                "*" => table.all_but(&["direction", "unicode-bidi", "-webkit-locale"]),
                names => names.split(' ').flat_map(|name| table.slots(name).to_vec()).collect(),
            };
            table.add(Property { name: shorthand.name.into(), slots, shorthand: Some(shorthand) });
        }
        let prefixed = PREFIXED.split(' ').map(|name| (format!("-webkit-{name}"), name));
        for (alias, name) in prefixed.chain(ALIASES.iter().map(|each| (each.0.into(), each.1))) {
            table.by_name.insert(alias, table.by_name[name]);
        }
        table
    }

    fn add(&mut self, property: Property) {
        self.by_name.insert(property.name.clone(), self.properties.len());
        self.properties.push(property);
    }

    fn add_slot(&mut self, name: String, longhands: Longhands) {
        self.add(Property {
            slots: vec![Slot { name: name.clone(), longhands }],
            name,
            shorthand: None,
        });
    }

    fn slots(&self, name: &str) -> &[Slot] {
        &self.properties[self.by_name[name]].slots
    }

    fn all_but(&self, excluded: &[&str]) -> Vec<Slot> {
        let slots = self.properties[..Longhand::ALL.len()].iter().map(|each| &each.slots[0]);
        slots.filter(|slot| !excluded.contains(&&*slot.name)).cloned().collect()
    }

    /// <https://drafts.csswg.org/css-logical-1/#box>
    fn add_logical(&mut self) {
        const SIDES: [&str; 4] = ["top", "right", "bottom", "left"];
        for (side, logical) in
            [(0, "block-start"), (2, "block-end"), (3, "inline-start"), (1, "inline-end")]
        {
            for patterns in [
                "margin-* padding-* inset-* scroll-margin-* scroll-padding-*",
                "border-*-width border-*-style border-*-color",
            ] {
                self.add_family(patterns, logical, |sides| SIDES[sides[side]]);
            }
        }
        for (block, inline, logical) in
            [(0, 3, "start-start"), (0, 1, "start-end"), (2, 3, "end-start"), (2, 1, "end-end")]
        {
            self.add_family("border-*-radius", logical, |sides| {
                let has = |side| [sides[block], sides[inline]].contains(&side);
                [["top-left", "top-right"], ["bottom-left", "bottom-right"]][usize::from(has(2))]
                    [usize::from(has(1))]
            });
        }
        for (side, size, axis) in [(1, "inline-size", "inline"), (0, "block-size", "block")] {
            self.add_family("* min-* max-* contain-intrinsic-*", size, |sides| {
                ["height", "width"][sides[side] % 2]
            });
            self.add_family("overflow-* overscroll-behavior-*", axis, |sides| {
                ["y", "x"][sides[side] % 2]
            });
        }
    }

    /// `physical` gives what stands for the star, from [`WritingDirection::sides`].
    fn add_family(
        &mut self,
        patterns: &str,
        logical: &str,
        physical: impl Fn([usize; 4]) -> &'static str,
    ) {
        for pattern in patterns.split(' ') {
            let longhands = WritingDirection::DISTINCT.map(|each| {
                self.slots(
                    &pattern.trim_start_matches("inset-").replace('*', physical(each.sides())),
                )[0]
                .longhands[0]
            });
            self.add_slot(pattern.replace('*', logical), longhands);
        }
    }
}

impl Property {
    pub(crate) fn named(name: &str) -> Option<&'static Self> {
        let index =
            TABLE.by_name.get(name).or_else(|| TABLE.by_name.get(&name.to_ascii_lowercase()))?;
        TABLE.properties.get(*index)
    }
}

/// For each property that has any, the shorthands that set all that it does, the largest first.
static ENCLOSING: LazyLock<FxHashMap<&str, Vec<&Property>>> = LazyLock::new(|| {
    let mut shorthands: Vec<_> =
        TABLE.properties.iter().filter(|it| it.shorthand.is_some() && it.name != "all").collect();
    shorthands.sort_by_key(|it| std::cmp::Reverse(it.slots.len()));
    let mut all = FxHashMap::<&str, Vec<&Property>>::default();
    for &shorthand in &shorthands {
        shorthand.slots.iter().for_each(|slot| all.entry(&slot.name).or_default().push(shorthand));
    }
    for shorthand in shorthands {
        let mut around = all[&*shorthand.slots[0].name].clone();
        around.retain(|it| shorthand.slots.iter().all(|slot| it.slots.contains(slot)));
        all.insert(&shorthand.name, around);
    }
    all
});

impl Property {
    pub(crate) fn enclosing(&self) -> impl Iterator<Item = &'static Self> {
        ENCLOSING.get(&*self.name).into_iter().flatten().copied()
    }

    /// The names of the longhands, with their logical forms.
    pub(crate) fn longhand_names() -> impl Iterator<Item = &'static str> {
        TABLE.properties.iter().filter(|it| it.shorthand.is_none()).map(|it| &*it.name)
    }
}

impl Longhand {
    pub(crate) fn name(self) -> &'static str {
        &TABLE.properties[self as usize].name
    }
}

/// The name of every property that is understood, aliases too, sorted.
pub fn property_names() -> Vec<&'static str> {
    let mut names: Vec<_> = TABLE.by_name.keys().map(String::as_str).collect();
    names.sort_unstable();
    names
}
