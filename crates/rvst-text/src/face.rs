//! One font file at one size and one position on its axes.

use std::cell::RefCell;
use std::rc::Rc;

use harfrust::{
    Direction, Feature, GlyphBuffer, ShapeOptions, ShapePlan, ShaperInstance, UnicodeBuffer,
};
use peniko::FontData;
use skrifa::instance::{LocationRef, Size};
use skrifa::raw::TableProvider;
use skrifa::{FontRef, MetadataProvider};

use crate::fonts::{Candidate, Source};
use crate::{FontSpec, Slant, Tag};

/// Vertical measures in CSS pixels. Ascent, descent and gap are whole, as Chromium has them.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct FontMetrics {
    /// From the baseline up to the top of the content area.
    pub ascent: f32,
    /// From the baseline down to the bottom of the content area.
    pub descent: f32,
    /// What `line-height: normal` adds to those two.
    pub line_gap: f32,
    /// The height of a lower-case x.
    pub x_height: f32,
    /// The height of a capital.
    pub cap_height: f32,
    /// The font's own idea of an average advance, by which text fields are sized.
    pub average_width: f32,
    /// The width of the box around all glyphs.
    pub max_width: f32,
    /// From the baseline down to the top of an underline.
    pub underline_offset: f32,
    /// The thickness that the font asks for.
    pub underline_thickness: f32,
}

impl FontMetrics {
    /// What `line-height: normal` comes to.
    pub fn line_height(&self) -> f32 {
        self.ascent + self.descent + self.line_gap
    }
}

/// All that a renderer needs to draw glyphs.
pub struct Face {
    /// The file.
    pub data: FontData,
    /// The size in CSS pixels.
    pub size: f32,
    /// The normalized position on each variation axis.
    pub coords: Box<[i16]>,
    /// Whether outlines must be thickened to imitate bold.
    pub embolden: bool,
    /// The degrees by which outlines must lean right to imitate italics; mostly zero.
    pub skew: f32,
    /// The vertical measures.
    pub metrics: FontMetrics,
    pub(crate) source: Rc<Source>,
    /// CSS pixels to one font unit.
    pub(crate) scale: f32,
    pub(crate) intercepts: RefCell<Intercepts>,
    instance: ShaperInstance,
    features: Vec<Feature>,
    plans: RefCell<Vec<(Direction, harfrust::Script, ShapePlan)>>,
}

/// By the glyph and the bits of a band's two edges.
type Intercepts = rustc_hash::FxHashMap<(u32, u32, u32), Option<(f32, f32)>>;

/// The slant of imitated italics: a quarter of the height.
const SYNTHETIC_SKEW: f32 = 14.036;

impl Face {
    /// Sets a matched file up for a request, at `scale` times its size.
    pub(crate) fn new(
        candidate: &Candidate,
        family: &str,
        spec: &FontSpec,
        scale: f32,
    ) -> Option<Self> {
        let source = candidate.source.clone();
        let font = source.font_ref()?;
        let face = &candidate.descriptors;
        let size = (spec.used_size() * scale * face.size_adjust).min(FontSpec::MAX_SIZE);
        let has_axis = |tag: &Tag| font.axes().get_by_tag(skrifa::Tag::new(tag)).is_some();

        let within = |value: f32, (low, high): (f32, f32)| value.max(low).min(high);
        let weight = face.weight.map_or(spec.weight, |range| within(spec.weight, range));
        let width = face.width.map_or(spec.width, |range| within(spec.width, range));
        let mut axes = vec![(*b"wght", weight), (*b"wdth", width)];
        if spec.optical_sizing {
            axes.push((*b"opsz", size));
        }
        match spec.slant {
            Slant::Normal => {}
            Slant::Italic if has_axis(b"ital") => axes.push((*b"ital", 1.0)),
            Slant::Italic => axes.push((*b"slnt", -14.0)),
            Slant::Oblique(degrees) => axes.push((*b"slnt", -degrees)),
        }
        axes.extend(face.variations.iter().chain(&spec.variations));
        let axes = axes.iter().filter(|(_, value)| value.is_finite());
        let axes = axes.map(|(tag, value)| (harfrust::Tag::new(tag), *value));
        let instance = ShaperInstance::from_variations(&font, axes);

        let own_weight = font.attributes().weight.value();
        let is_bold = has_axis(b"wght") || face.weight.map_or(own_weight, |range| range.1) >= 600.0;
        let is_slanted = face.slant != Slant::Normal || has_axis(b"ital") || has_axis(b"slnt");
        let wants_slant = !matches!(spec.slant, Slant::Normal | Slant::Oblique(..14.0));
        let imitates_slant = wants_slant && !is_slanted && spec.synthetic_italic;
        let recoloured = spec.palette.as_ref().and_then(|palette| palette.apply(&source, family));
        let units = font.head().map_or(1000, |head| head.units_per_em()).max(1);
        Some(Self {
            data: recoloured.unwrap_or_else(|| source.data.clone()),
            size,
            coords: instance.coords().iter().map(|coord| coord.to_bits()).collect(),
            embolden: spec.weight >= 600.0 && !is_bold && own_weight < 600.0 && spec.synthetic_bold,
            skew: if imitates_slant { SYNTHETIC_SKEW } else { 0.0 },
            metrics: read_metrics(&font, size, LocationRef::new(instance.coords()), candidate),
            scale: size / f32::from(units),
            features: features(candidate, family, spec),
            plans: RefCell::default(),
            intercepts: RefCell::default(),
            instance,
            source,
        })
    }

    /// How far a glyph reaches above the baseline, and below it.
    pub(crate) fn extent_of(&self, glyph: u32) -> Option<(f32, f32)> {
        let (font, location) = (self.source.font_ref()?, LocationRef::new(self.instance.coords()));
        let bounds = font.glyph_metrics(Size::new(self.size), location).bounds(glyph.into())?;
        Some((bounds.y_max, -bounds.y_min))
    }

    /// Runs the shaper. A face serves one spec, so its plans vary by direction and script alone.
    pub(crate) fn shape(&self, buffer: UnicodeBuffer) -> Option<GlyphBuffer> {
        let font = self.source.font_ref()?;
        let shaper = self.source.shaper_data(&font).shaper(&font);
        let shaper = shaper.instance(Some(&self.instance)).build();
        let (direction, script) = (buffer.direction(), buffer.script());
        let mut plans = self.plans.borrow_mut();
        let known = plans.iter().position(|plan| (plan.0, plan.1) == (direction, script));
        let at = known.unwrap_or_else(|| {
            let language = buffer.language();
            let plan =
                ShapePlan::new(&shaper, direction, Some(script), language.as_ref(), &self.features);
            plans.push((direction, script, plan));
            plans.len() - 1
        });
        let options = ShapeOptions::new().plan(Some(&plans[at].2)).features(&self.features);
        Some(shaper.shape(buffer, options.point_size(Some(self.size))))
    }
}

fn features(candidate: &Candidate, family: &str, spec: &FontSpec) -> Vec<Feature> {
    // Spaced letters must not join into ligatures.
    let spaced = (spec.letter_spacing != 0.0).then_some([(*b"liga", 0), (*b"clig", 0)]);
    // Small capitals stand in for petite ones only where the font has none.
    let is_petite = spec.features.contains(&(*b"pcap", 1)) && candidate.source.has_feature("pcap");
    let small_caps = (spec.small_caps && !is_petite).then_some((*b"smcp", 1));
    let alternates = spec.family_features.iter().filter(|it| it.0.eq_ignore_ascii_case(family));
    let asked = (candidate.descriptors.features.iter().copied())
        .chain(alternates.map(|it| (it.1, it.2)))
        .chain(spec.features.iter().copied().filter(|it| !(is_petite && it.0 == *b"c2sc")));
    let all = spaced.into_iter().flatten().chain(small_caps).chain(asked);
    all.map(|(tag, value)| Feature::new(harfrust::Tag::new(&tag), value, ..)).collect()
}

fn read_metrics(
    font: &FontRef<'_>,
    size: f32,
    location: LocationRef<'_>,
    candidate: &Candidate,
) -> FontMetrics {
    let face = &candidate.descriptors;
    let own = font.metrics(Size::new(size), location);
    let pick = |ratio: Option<f32>, own: f32| ratio.map_or(own, |ratio| ratio * size).round();
    let glyph_top = |letter: char| {
        let glyph = font.charmap().map(letter)?;
        Some(font.glyph_metrics(Size::new(size), location).bounds(glyph)?.y_max)
    };
    let height =
        |stated: Option<f32>, letter| stated.filter(|&h| h > 0.0).or_else(|| glyph_top(letter));
    FontMetrics {
        ascent: pick(face.ascent_override, own.ascent),
        descent: pick(face.descent_override, -own.descent),
        line_gap: pick(face.line_gap_override, own.leading.max(0.0)),
        x_height: height(own.x_height, 'x').unwrap_or(own.ascent * 0.56),
        cap_height: height(own.cap_height, 'H').unwrap_or(own.ascent),
        average_width: own.average_width.unwrap_or(size / 2.0),
        max_width: own.bounds.map_or(size, |bounds| bounds.x_max - bounds.x_min),
        underline_offset: own.underline.map_or(size / 10.0, |line| -line.offset),
        underline_thickness: own.underline.map_or(size / 14.0, |line| line.thickness),
    }
}
