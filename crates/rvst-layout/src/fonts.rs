//! From the font properties of a style to a font.

use std::rc::Rc;

use rustc_hash::FxHashMap;
use rvst_style::values::{
    AutoOrNone, BasePalette, EastAsianVariants, FontFamily, FontKerning, FontMetric, FontStyle,
    FontVariantCaps, FontVariantEmoji, FontVariantPosition, GenericFamily, Ligatures,
    NumericVariants, PaletteValues, TextOrientation,
};
use rvst_text::{Family, Font, FontSpec, Generic, Measure, Orientation, Palette, Slant, Tag};

const MAX_REMEMBERED: usize = 1024;

const NUMERIC_FEATURES: [(NumericVariants, &Tag); 8] = [
    (NumericVariants::LINING_NUMS, b"lnum"),
    (NumericVariants::OLDSTYLE_NUMS, b"onum"),
    (NumericVariants::PROPORTIONAL_NUMS, b"pnum"),
    (NumericVariants::TABULAR_NUMS, b"tnum"),
    (NumericVariants::DIAGONAL_FRACTIONS, b"frac"),
    (NumericVariants::STACKED_FRACTIONS, b"afrc"),
    (NumericVariants::ORDINAL, b"ordn"),
    (NumericVariants::SLASHED_ZERO, b"zero"),
];

const EAST_ASIAN_FEATURES: [(EastAsianVariants, &Tag); 9] = [
    (EastAsianVariants::JIS78, b"jp78"),
    (EastAsianVariants::JIS83, b"jp83"),
    (EastAsianVariants::JIS90, b"jp90"),
    (EastAsianVariants::JIS04, b"jp04"),
    (EastAsianVariants::SIMPLIFIED, b"smpl"),
    (EastAsianVariants::TRADITIONAL, b"trad"),
    (EastAsianVariants::FULL_WIDTH, b"fwid"),
    (EastAsianVariants::PROPORTIONAL_WIDTH, b"pwid"),
    (EastAsianVariants::RUBY, b"ruby"),
];

const LIGATURE_FEATURES: [(Ligatures, &Tag, u32); 5] = [
    (Ligatures::NO_COMMON_LIGATURES.union(Ligatures::NONE), b"liga", 0),
    (Ligatures::NO_COMMON_LIGATURES.union(Ligatures::NONE), b"clig", 0),
    (Ligatures::NO_CONTEXTUAL.union(Ligatures::NONE), b"calt", 0),
    (Ligatures::DISCRETIONARY_LIGATURES, b"dlig", 1),
    (Ligatures::HISTORICAL_LIGATURES, b"hlig", 1),
];

fn family(family: &FontFamily) -> Option<Family> {
    Some(Family::Generic(match family {
        FontFamily::Named(name) => return Some(Family::Named(name.clone())),
        FontFamily::Generic(generic) => match generic {
            GenericFamily::Serif => Generic::Serif,
            GenericFamily::SansSerif => Generic::SansSerif,
            GenericFamily::Monospace => Generic::Monospace,
            GenericFamily::Cursive => Generic::Cursive,
            GenericFamily::Fantasy => Generic::Fantasy,
            GenericFamily::SystemUi => Generic::SystemUi,
            GenericFamily::Math => Generic::Math,
            GenericFamily::Emoji => Generic::Emoji,
            // Chromium knows no `ui-` family, and goes on to the next in the list.
            _ => return None,
        },
    }))
}

/// The slant that a value of `font-style` asks for.
pub fn slant(style: FontStyle) -> Slant {
    match style {
        FontStyle::Normal => Slant::Normal,
        FontStyle::Italic => Slant::Italic,
        FontStyle::Oblique(degrees) => Slant::Oblique(degrees),
    }
}

fn features(font: &rvst_style::Font) -> Vec<(Tag, u32)> {
    let kerning = (font.font_kerning == FontKerning::None).then_some((*b"kern", 0));
    let capitals: &[&Tag] = match font.font_variant_caps {
        FontVariantCaps::AllSmallCaps => &[b"c2sc"],
        FontVariantCaps::PetiteCaps => &[b"pcap"],
        FontVariantCaps::AllPetiteCaps => &[b"pcap", b"c2pc", b"c2sc"],
        FontVariantCaps::Unicase => &[b"unic"],
        FontVariantCaps::TitlingCaps => &[b"titl"],
        _ => &[],
    };
    let numeric = NUMERIC_FEATURES.iter().filter(|each| font.font_variant_numeric.contains(each.0));
    let ligatures =
        LIGATURE_FEATURES.iter().filter(|each| font.font_variant_ligatures.intersects(each.0));
    let east_asian =
        EAST_ASIAN_FEATURES.iter().filter(|each| font.font_variant_east_asian.contains(each.0));
    let position = match font.font_variant_position {
        FontVariantPosition::Normal => None,
        FontVariantPosition::Sub => Some((*b"subs", 1)),
        FontVariantPosition::Super => Some((*b"sups", 1)),
    };
    let is_historical = font.font_variant_alternates.as_ref().is_some_and(|it| it.historical_forms);
    (kerning.into_iter())
        .chain(is_historical.then_some((*b"hist", 1)))
        .chain(position)
        .chain(east_asian.map(|&(_, tag)| (*tag, 1)))
        .chain(capitals.iter().map(|&tag| (*tag, 1)))
        .chain(numeric.map(|&(_, tag)| (*tag, 1)))
        .chain(ligatures.map(|&(_, tag, value)| (*tag, value)))
        .chain(font.font_feature_settings.iter().map(|each| (each.tag, each.value as u32)))
        .collect()
}

fn palette(values: &PaletteValues) -> Rc<Palette> {
    let base = match values.base {
        BasePalette::Index(index) => rvst_text::BasePalette::Index(index),
        BasePalette::Light => rvst_text::BasePalette::Light,
        BasePalette::Dark => rvst_text::BasePalette::Dark,
    };
    Rc::new(Palette {
        families: values.families.clone(),
        base,
        overrides: values.overrides.clone(),
    })
}

/// The request that a style's font properties amount to.
pub fn font_spec(font: &rvst_style::Font) -> FontSpec {
    use FontVariantCaps::{AllPetiteCaps, AllSmallCaps, PetiteCaps, SmallCaps};
    let finite = |spacing: f32| if spacing.is_nan() { 0.0 } else { spacing.clamp(-1e6, 1e6) };
    FontSpec {
        families: font.font_family.iter().filter_map(family).collect(),
        size: font.font_size,
        weight: font.font_weight,
        width: font.font_stretch * 100.0,
        slant: slant(font.font_style),
        small_caps: matches!(
            font.font_variant_caps,
            SmallCaps | AllSmallCaps | PetiteCaps | AllPetiteCaps
        ),
        features: features(font),
        variations: font
            .font_variation_settings
            .iter()
            .map(|each| (each.tag, each.value))
            .collect(),
        optical_sizing: font.font_optical_sizing == AutoOrNone::Auto,
        synthetic_bold: font.font_synthesis_weight == AutoOrNone::Auto,
        synthetic_italic: font.font_synthesis_style == AutoOrNone::Auto,
        synthetic_small_caps: font.font_synthesis_small_caps == AutoOrNone::Auto,
        letter_spacing: finite(font.letter_spacing),
        word_spacing: finite(font.word_spacing),
        language: font.webkit_locale.value().cloned(),
        language_override: font.font_language_override.clone(),
        family_features: font
            .font_variant_alternates
            .iter()
            .flat_map(|it| it.features.clone())
            .collect(),
        palette: font.font_palette.as_ref().and_then(|it| it.values.as_deref()).map(palette),
        prefers_emoji: match font.font_variant_emoji {
            FontVariantEmoji::Emoji => Some(true),
            FontVariantEmoji::Text => Some(false),
            FontVariantEmoji::Normal | FontVariantEmoji::Unicode => None,
        },
        orientation: Orientation::Horizontal,
    }
}

/// The font at the size that `font-size-adjust` gives it.
///
/// <https://drafts.csswg.org/css-fonts-5/#font-size-adjust-prop>
fn adjusted_font(
    font: &rvst_style::Font,
    mut spec: FontSpec,
    measure: &mut dyn Measure,
) -> Rc<Font> {
    let Some((metric, Some(share))) = font.font_size_adjust else { return measure.font(&spec) };
    let wanted = share * spec.size;
    // Twice, as in Chromium, since the design may change with the size.
    for _ in 0..2 {
        let plain = measure.font(&FontSpec { letter_spacing: 0.0, ..spec.clone() });
        let own = match metric {
            FontMetric::ExHeight => plain.metrics.x_height,
            FontMetric::CapHeight => plain.metrics.cap_height,
            FontMetric::ChWidth => measure.shape(&plain, "0", false).width(),
            FontMetric::IcWidth => measure.shape(&plain, "水", false).width(),
            FontMetric::IcHeight => spec.size,
        };
        if own > 0.0 {
            spec.size *= wanted / own;
        }
    }
    measure.font(&spec)
}

/// Lets the style engine measure fonts for `ex`, `ch`, `cap` and `lh`.
pub struct StyleFonts<'a>(pub &'a mut dyn Measure);

impl rvst_style::MeasureFont for StyleFonts<'_> {
    fn measure(&mut self, font: &rvst_style::Font) -> rvst_style::FontMetrics {
        let spec = FontSpec { letter_spacing: 0.0, word_spacing: 0.0, ..font_spec(font) };
        let font = adjusted_font(font, spec, self.0);
        rvst_style::FontMetrics {
            x_height: font.metrics.x_height,
            cap_height: font.metrics.cap_height,
            zero_advance: self.0.shape(&font, "0", false).width(),
            normal_line_height: font.metrics.line_height(),
        }
    }
}

type FontKey = (*const rvst_style::Font, Orientation);

/// Fonts by the address of the properties that they were resolved from.
#[derive(Default)]
pub(crate) struct FontCache {
    /// Holding the properties keeps their address from being reused.
    known: FxHashMap<FontKey, (Rc<rvst_style::Font>, Rc<Font>)>,
}

impl FontCache {
    pub fn get(
        &mut self,
        style: &rvst_style::ComputedStyle,
        measure: &mut dyn Measure,
    ) -> Rc<Font> {
        let orientation = match style.text_orientation() {
            None => Orientation::Horizontal,
            Some(TextOrientation::Upright) => Orientation::Upright,
            Some(_) => Orientation::Mixed,
        };
        let (properties, key) = (&style.font, (Rc::as_ptr(&style.font), orientation));
        if let Some((_, font)) = self.known.get(&key) {
            return font.clone();
        }
        if self.known.len() >= MAX_REMEMBERED {
            self.known.clear();
        }
        let mut spec = FontSpec { orientation, ..font_spec(properties) };
        if spec.optical_sizing && style.zooms.effective != 1.0 {
            // Zooming enlarges the same design.
            spec.variations.insert(0, (*b"opsz", spec.size / style.zooms.effective));
        }
        let font = adjusted_font(properties, spec, measure);
        self.known.insert(key, (properties.clone(), font.clone()));
        font
    }
}
