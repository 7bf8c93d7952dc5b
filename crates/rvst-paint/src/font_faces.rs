//! From `@font-face` rules to the text system's faces.

use rvst_style::{FontFace, FontSource};
use rvst_text::{FaceDescriptors, FontFile, TextSystem};

/// What a rule says of its face.
pub fn descriptors(face: &FontFace) -> FaceDescriptors {
    FaceDescriptors {
        family: face.family.to_string(),
        weight: face.weight.as_ref().map(|range| (*range.start(), *range.end())),
        width: face.stretch.as_ref().map(|range| (range.start() * 100.0, range.end() * 100.0)),
        slant: face.style.map(rvst_layout::slant).unwrap_or_default(),
        unicode_ranges: face.unicode_ranges.clone(),
        features: face.feature_settings.iter().map(|each| (each.tag, each.value as u32)).collect(),
        variations: face.variation_settings.iter().map(|each| (each.tag, each.value)).collect(),
        size_adjust: face.size_adjust.unwrap_or(1.0),
        ascent_override: face.ascent_override,
        descent_override: face.descent_override,
        line_gap_override: face.line_gap_override,
    }
}

/// The fonts of an SVG file that holds any, which nothing outside it may see.
pub(crate) fn embedded(rules: &[FontFace]) -> Option<Box<TextSystem>> {
    let read = |source: &FontSource| {
        let FontSource::Url(url) = source else { return None };
        FontFile::decode(data_url::DataUrl::process(url).ok()?.decode_to_vec().ok()?.0).ok()
    };
    let mut fonts: Option<Box<TextSystem>> = None;
    for (id, rule) in (1..).zip(rules) {
        if let Some(file) = rule.sources.iter().find_map(read) {
            let fonts = fonts.get_or_insert_default();
            fonts.declare_face(id, descriptors(rule));
            fonts.finish_face(id, Some(file));
        }
    }
    fonts
}
