//! The faces behind `FontFace` and `document.fonts`. Changes of status arrive as `fontStatus`.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use rvst_protocol::Result;
use rvst_protocol::services::fonts::{FaceRule, Fonts};
use rvst_style::values::FontStyle;
use rvst_style::{ComputedStyle, cssom};
use rvst_text::{FaceId, FaceStatus, FontFile};

use crate::Engine;
use crate::fonts::{FIRST_SCRIPT_FACE, WebFont, descriptors, script_status};

fn describe(id: FaceId, font: &WebFont) -> FaceRule {
    let range = |range: &Option<RangeInclusive<f32>>, factor: f32, unit: &str| match range {
        Some(range) if range.start() == range.end() => format!("{}{unit}", range.start() * factor),
        Some(range) => format!("{}{unit} {}{unit}", range.start() * factor, range.end() * factor),
        None => "normal".to_owned(),
    };
    let face = &font.face;
    let ranges: Vec<String> = face
        .unicode_ranges
        .iter()
        .map(|each| format!("U+{:X}-{:X}", each.start(), each.end()))
        .collect();
    FaceRule {
        id,
        status: script_status(font.status),
        family: face.family.to_string(),
        style: match face.style {
            Some(FontStyle::Italic) => "italic",
            Some(FontStyle::Oblique(_)) => "oblique",
            _ => "normal",
        },
        weight: range(&face.weight, 1.0, ""),
        stretch: range(&face.stretch, 100.0, "%"),
        unicode_range: if ranges.is_empty() { "U+0-10FFFF".to_owned() } else { ranges.join(", ") },
    }
}

fn define(
    engine: &mut Engine,
    id: FaceId,
    given: &BTreeMap<String, String>,
    base: &str,
    bytes: &[u8],
) -> bool {
    let pairs: Vec<(&str, &str)> = given.iter().map(|(name, value)| (&**name, &**value)).collect();
    let face = cssom::parse_font_face(&pairs, base)
        .filter(|face| !(given.contains_key("src") && face.sources.is_empty()));
    let Some(face) = face.filter(|_| id >= FIRST_SCRIPT_FACE) else { return false };
    if let Some(known) = engine.web_fonts.faces.get_mut(&id) {
        known.face = face;
        let is_enabled = engine.text.face_status(id).is_some();
        enable(engine, id, is_enabled);
        return true;
    }
    engine.web_fonts.faces.insert(id, WebFont { face, status: FaceStatus::Unloaded, file: None });
    if !given.contains_key("src") {
        engine.finish_face(id, FontFile::decode(bytes.to_vec()).ok());
    }
    true
}

fn enable(engine: &mut Engine, id: FaceId, on: bool) {
    match engine.web_fonts.faces.get(&id).filter(|_| on) {
        Some(font) => {
            engine.text.declare_face(id, descriptors(&font.face));
            if matches!(font.status, FaceStatus::Loaded | FaceStatus::Failed) {
                engine.text.finish_face(id, font.file.clone());
            }
        }
        None if engine.text.face_status(id).is_some() => engine.text.remove_face(id),
        None => {}
    }
}

impl Fonts for Engine {
    fn define(
        &mut self,
        id: FaceId,
        descriptors: BTreeMap<String, String>,
        base: String,
        file: &[u8],
    ) -> Result<bool> {
        Ok(define(self, id, &descriptors, &base, file))
    }

    fn enable(&mut self, id: FaceId, on: bool) -> Result<()> {
        enable(self, id, on);
        Ok(())
    }

    fn load(&mut self, id: FaceId) -> Result<()> {
        self.load_face(id);
        Ok(())
    }

    fn rules(&mut self) -> Result<Vec<FaceRule>> {
        self.update_style();
        self.update_fonts();
        let rules = self.web_fonts.faces.range(..FIRST_SCRIPT_FACE);
        Ok(rules.map(|(&id, font)| describe(id, font)).collect())
    }

    fn is_loading(&mut self) -> Result<bool> {
        self.update_layout();
        Ok(self.web_fonts.faces.values().any(|font| font.status == FaceStatus::Loading))
    }

    fn matching(&mut self, font: String, text: String) -> Result<Option<Vec<FaceId>>> {
        self.update_style();
        self.update_fonts();
        let font = cssom::parse_font(&font, &ComputedStyle::initial());
        Ok(font.map(|font| self.text.faces_for(&rvst_layout::font_spec(&font), &text)))
    }
}
