//! The faces behind `FontFace` and `document.fonts`. Changes of status arrive as `fontStatus`.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use rvst_style::values::FontStyle;
use rvst_style::{ComputedStyle, cssom};
use rvst_text::{FaceId, FaceStatus, FontFile};
use serde::{Deserialize, Serialize};

use super::{Answer, json};
use crate::Engine;
use crate::fonts::{FIRST_SCRIPT_FACE, WebFont, descriptors};

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) enum Request {
    /// Makes or redefines a face, whose file may come as bytes. Answers whether it is valid.
    Define {
        id: FaceId,
        descriptors: BTreeMap<String, String>,
        base: String,
    },
    /// Lets text use a face, or stops it.
    Enable {
        id: FaceId,
        on: bool,
    },
    Load {
        id: FaceId,
    },
    /// The faces of `@font-face` rules.
    Rules,
    /// Whether any face is loading, once layout has asked for all that it needs.
    IsLoading,
    /// The faces that a text in a font would use; null if the font is not valid.
    Matching {
        font: String,
        text: String,
    },
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Rule {
    id: FaceId,
    status: &'static str,
    family: String,
    style: &'static str,
    weight: String,
    stretch: String,
    unicode_range: String,
}

fn describe(id: FaceId, font: &WebFont) -> Rule {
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
    Rule {
        id,
        status: match font.status {
            FaceStatus::Unloaded => "unloaded",
            FaceStatus::Loading => "loading",
            FaceStatus::Loaded => "loaded",
            FaceStatus::Failed => "error",
        },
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

pub(super) fn serve(engine: &mut Engine, request: Request, bytes: &[u8]) -> Answer {
    if matches!(request, Request::Rules | Request::Matching { .. }) {
        engine.update_style();
        engine.update_fonts();
    }
    match request {
        Request::Define { id, descriptors, base } => {
            return json(define(engine, id, &descriptors, &base, bytes));
        }
        Request::Enable { id, on } => enable(engine, id, on),
        Request::Load { id } => engine.load_face(id),
        Request::Rules => {
            let rules = engine.web_fonts.faces.range(..FIRST_SCRIPT_FACE);
            return json(rules.map(|(&id, font)| describe(id, font)).collect::<Vec<_>>());
        }
        Request::IsLoading => {
            engine.update_layout();
            return json(
                engine.web_fonts.faces.values().any(|font| font.status == FaceStatus::Loading),
            );
        }
        Request::Matching { font, text } => {
            let font = cssom::parse_font(&font, &ComputedStyle::initial());
            return json(
                font.map(|font| engine.text.faces_for(&rvst_layout::font_spec(&font), &text)),
            );
        }
    }
    json(())
}
