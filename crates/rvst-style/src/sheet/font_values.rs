//! `@font-feature-values` and `@font-palette-values`.

use super::at_rules::{descriptor, family_name};
use crate::grammar::{Context, Integer};
use crate::syntax::scan::{self, Item};
use crate::syntax::{Input, tokenize};
use crate::values::{Alternate, BasePalette, Color, Keyword, Name, PaletteValues};

/// A name for some glyphs of one family.
#[derive(Clone)]
pub(crate) struct FeatureValue {
    pub family: Name,
    pub kind: Alternate,
    pub name: Name,
    pub indexes: Vec<u32>,
}

fn families(input: &mut Input, cx: &Context) -> Option<Vec<Name>> {
    let names = input.commas(|input| family_name(input, cx))?;
    input.finish(names)
}

fn index(input: &mut Input, cx: &Context) -> Option<u32> {
    input.parse::<Integer>(cx)?.try_into().ok()
}

fn indexes(kind: Alternate, text: &str, cx: &Context) -> Option<Vec<u32>> {
    let tokens = tokenize(text)?;
    let mut input = Input(&tokens);
    let all = input.repeat(|input| index(input, cx));
    let most = match kind {
        Alternate::Styleset => usize::MAX,
        Alternate::CharacterVariant => 2,
        _ => 1,
    };
    input.finish(all).filter(|all| (1..=most).contains(&all.len()))
}

/// <https://drafts.csswg.org/css-fonts-4/#font-feature-values>
pub(super) fn feature_values(prelude: &str, body: &str) -> Option<Vec<FeatureValue>> {
    Context::detached("", |cx| {
        let families = families(&mut Input(&tokenize(prelude)?), cx)?;
        let mut values = Vec::new();
        for item in scan::items(body, false) {
            let Item::At { name, body: Some(block), .. } = item else { continue };
            let Some(kind) = Alternate::from_keyword(name) else { continue };
            for item in scan::items(block, false) {
                let Item::Declaration { name, value, .. } = item else { continue };
                let Some(indexes) = indexes(kind, value, cx) else { continue };
                values.extend(families.iter().map(|family| FeatureValue {
                    family: family.clone(),
                    kind,
                    name: name.into(),
                    indexes: indexes.clone(),
                }));
            }
        }
        Some(values)
    })
}

/// <https://drafts.csswg.org/css-fonts-4/#font-palette-values>
pub(super) fn palette_values(body: &str) -> Option<PaletteValues> {
    Context::detached("", |cx| {
        let base = descriptor(body, "base-palette", |input| {
            let named = input.choose(&[("light", BasePalette::Light), ("dark", BasePalette::Dark)]);
            let base = named.or_else(|| index(input, cx).map(BasePalette::Index))?;
            input.finish(base)
        });
        let overrides = descriptor(body, "override-colors", |input| {
            let all =
                input.commas(|input| match (index(input, cx)?, input.parse::<Color>(cx)?) {
                    (at, Color::Absolute(color)) => {
                        Some((at, color.to_paint().to_rgba8().to_u8_array()))
                    }
                    _ => None,
                })?;
            input.finish(all)
        });
        Some(PaletteValues {
            families: descriptor(body, "font-family", |input| families(input, cx))?,
            base: base.unwrap_or(BasePalette::Index(0)),
            overrides: overrides.unwrap_or_default(),
        })
    })
}
