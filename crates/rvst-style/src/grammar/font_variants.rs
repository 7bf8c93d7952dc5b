//! The font values that name what an at-rule defines.

use std::rc::Rc;

use super::*;
use crate::sheet::FeatureValue;
use crate::syntax::*;
use crate::values::*;

/// <https://drafts.csswg.org/css-fonts-4/#font-variant-alternates-prop>
fn features_of(value: &FeatureValue) -> Vec<([u8; 4], u32)> {
    let numbered = |[first, second]: [u8; 2], number: u32| {
        let digit = |of: u32| b'0' + (of % 10) as u8;
        (1..100).contains(&number).then(|| [first, second, digit(number / 10), digit(number)])
    };
    let (first, second) = (value.indexes[0], value.indexes.get(1).copied());
    match value.kind {
        Alternate::Stylistic => vec![(*b"salt", first)],
        Alternate::Styleset => {
            value.indexes.iter().filter_map(|&set| Some((numbered(*b"ss", set)?, 1))).collect()
        }
        Alternate::CharacterVariant => {
            numbered(*b"cv", first).map(|tag| (tag, second.unwrap_or(1))).into_iter().collect()
        }
        Alternate::Swash => vec![(*b"swsh", first), (*b"cswh", first)],
        Alternate::Ornaments => vec![(*b"ornm", first)],
        Alternate::Annotation => vec![(*b"nalt", first)],
    }
}

fn add_features(all: &mut Alternates, kind: Alternate, name: &Name, cx: &Context) {
    let defined = cx.around(Uses::STYLE).definitions.map_or(&[][..], |it| &it.feature_values);
    let mut seen: Vec<&Name> = Vec::new();
    for value in defined.iter().rev().filter(|it| it.kind == kind && it.name == *name) {
        if !seen.iter().any(|family| family.eq_ignore_ascii_case(&value.family)) {
            seen.push(&value.family);
            let features = features_of(value).into_iter();
            all.features.extend(features.map(|(tag, index)| (value.family.clone(), tag, index)));
        }
    }
}

impl Grammar for Alternates {
    type Value = Rc<Self>;

    fn parse(input: &mut Input, cx: &Context) -> Option<Rc<Self>> {
        let mut all = Self::default();
        loop {
            if !all.historical_forms && input.word("historical-forms") {
                all.historical_forms = true;
                continue;
            }
            let function = input.attempt(|input| {
                let (name, mut inside) = input.function()?;
                let kind = Alternate::from_keyword(name)?;
                let names = inside.commas(|input| input.ident().cloned())?;
                let takes_many = matches!(kind, Alternate::Styleset | Alternate::CharacterVariant);
                let is_new = all.functions.iter().all(|each| each.0 != kind);
                (is_new && (takes_many || names.len() == 1)).then_some(())?;
                inside.finish((kind, names))
            });
            let Some((kind, names)) = function else { break };
            names.iter().for_each(|name| add_features(&mut all, kind, name, cx));
            all.functions.push((kind, names));
        }
        all.functions.sort_by_key(|each| each.0 as u8);
        (all != Self::default()).then(|| Rc::new(all))
    }

    fn write(value: &Rc<Self>) -> String {
        let call = |(kind, names): &(Alternate, Vec<Name>)| {
            format!("{}({})", kind.as_str(), join(names, ", ", |name| write_ident(name)))
        };
        let mut parts: Vec<_> = value.functions.iter().map(call).collect();
        if value.historical_forms {
            let after = value.functions.iter().filter(|it| it.0 == Alternate::Stylistic).count();
            parts.insert(after, "historical-forms".into());
        }
        parts.join(" ")
    }
}

impl Grammar for FontPalette {
    type Value = Self;

    fn parse(input: &mut Input, cx: &Context) -> Option<Self> {
        for (name, base) in [("light", BasePalette::Light), ("dark", BasePalette::Dark)] {
            if input.word(name) {
                let values = PaletteValues { families: Vec::new(), base, overrides: Vec::new() };
                return Some(Self { name: name.into(), values: Some(Rc::new(values)) });
            }
        }
        let name = input.parse::<DashedIdent>(cx)?;
        let definitions = cx.around(Uses::STYLE).definitions;
        Some(Self { values: definitions.and_then(|all| all.palettes.get(&name).cloned()), name })
    }

    fn write(value: &Self) -> String {
        write_ident(&value.name)
    }
}

/// An OpenType language tag.
pub(crate) struct LanguageTag;

impl Grammar for LanguageTag {
    type Value = Name;

    fn parse(input: &mut Input, _: &Context) -> Option<Name> {
        let tag = input.text().filter(|tag| tag.is_ascii() && (1..=4).contains(&tag.len()))?;
        Some(tag.trim_end().into())
    }

    fn write(value: &Name) -> String {
        write_string(value)
    }
}
