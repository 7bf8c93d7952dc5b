//! The faces of `@font-face` and `FontFace`. Each is loaded only once some text needs it.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;
use std::rc::Rc;

use super::{Candidate, FontFile, Source};
use crate::{FontSpec, Slant, Tag};

/// Names a declared face. Of two faces that match equally, the higher id wins.
pub type FaceId = u32;

/// What a rule says about its face.
#[derive(Clone, Debug, PartialEq)]
pub struct FaceDescriptors {
    /// The name that styles use.
    pub family: String,
    /// The lowest and highest weight that it serves; none for `auto`.
    pub weight: Option<(f32, f32)>,
    /// The lowest and highest width in percent; none for `auto`.
    pub width: Option<(f32, f32)>,
    /// Whether it is upright.
    pub slant: Slant,
    /// The code points that it may draw; empty for all.
    pub unicode_ranges: Vec<RangeInclusive<u32>>,
    /// Features that are set before a style's own.
    pub features: Vec<(Tag, u32)>,
    /// Axis values that are set before a style's own.
    pub variations: Vec<(Tag, f32)>,
    /// A factor on the size.
    pub size_adjust: f32,
    /// The ascent as a fraction of the size.
    pub ascent_override: Option<f32>,
    /// The descent as a fraction of the size.
    pub descent_override: Option<f32>,
    /// The line gap as a fraction of the size.
    pub line_gap_override: Option<f32>,
}

impl Default for FaceDescriptors {
    fn default() -> Self {
        Self {
            family: String::new(),
            weight: None,
            width: None,
            slant: Slant::Normal,
            unicode_ranges: Vec::new(),
            features: Vec::new(),
            variations: Vec::new(),
            size_adjust: 1.0,
            ascent_override: None,
            descent_override: None,
            line_gap_override: None,
        }
    }
}

impl FaceDescriptors {
    /// Whether `unicode-range` lets it draw the character.
    pub fn allows(&self, character: char) -> bool {
        let ranges = &self.unicode_ranges;
        ranges.is_empty() || ranges.iter().any(|range| range.contains(&u32::from(character)))
    }

    /// How badly it suits a request, by CSS Fonts 4, section 5.2: width, then style, then weight.
    fn distance(&self, spec: &FontSpec) -> (f32, u8, f32) {
        const WRONG_SIDE: f32 = 10_000.0;
        let offset = |wanted: f32, (low, high): (f32, f32)| wanted.max(low).min(high) - wanted;
        let rank = |offset: f32, prefers_lower: bool| {
            let wrong_side = offset != 0.0 && (offset < 0.0) != prefers_lower;
            offset.abs() + if wrong_side { WRONG_SIDE } else { 0.0 }
        };
        let width = offset(spec.width, self.width.unwrap_or((100.0, 100.0)));
        let weight = offset(spec.weight, self.weight.unwrap_or((400.0, 400.0)));
        let weight = match spec.weight {
            400.0..=500.0 if weight >= 0.0 && spec.weight + weight <= 500.0 => weight,
            400.0..=500.0 => 100.0 + rank(weight, true),
            _ => rank(weight, spec.weight < 400.0),
        };
        let slant = match (spec.slant, self.slant) {
            (Slant::Normal, Slant::Normal) | (Slant::Italic, Slant::Italic) => 0,
            (Slant::Oblique(_), Slant::Oblique(_)) => 0,
            (_, Slant::Oblique(_)) | (Slant::Oblique(_), Slant::Italic) => 1,
            _ => 2,
        };
        (rank(width, spec.width <= 100.0), slant, weight)
    }
}

/// How far a declared face has come.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FaceStatus {
    /// No text has needed it.
    Unloaded,
    /// Its file has been asked for.
    Loading,
    /// It can draw.
    Loaded,
    /// None of its sources worked.
    Failed,
}

struct WebFace {
    descriptors: Rc<FaceDescriptors>,
    status: FaceStatus,
    source: Option<Rc<Source>>,
}

#[derive(Default)]
pub(crate) struct WebFaces {
    faces: BTreeMap<FaceId, WebFace>,
    pub wanted: Vec<FaceId>,
}

impl WebFaces {
    pub fn declare(&mut self, id: FaceId, descriptors: FaceDescriptors) {
        let descriptors = Rc::new(descriptors);
        self.faces.insert(id, WebFace { descriptors, status: FaceStatus::Unloaded, source: None });
    }

    pub fn remove(&mut self, id: FaceId) {
        self.faces.remove(&id);
        self.wanted.retain(|&each| each != id);
    }

    pub fn status(&self, id: FaceId) -> Option<FaceStatus> {
        self.faces.get(&id).map(|face| face.status)
    }

    pub fn finish(&mut self, id: FaceId, file: Option<FontFile>) {
        let Some(face) = self.faces.get_mut(&id) else { return };
        face.source = file.and_then(Source::new).map(Rc::new);
        face.status = if face.source.is_some() { FaceStatus::Loaded } else { FaceStatus::Failed };
    }

    /// The faces of a family that suit a request best, in the order to try them.
    pub fn matching(&self, family: &str, spec: &FontSpec) -> Vec<(FaceId, Rc<FaceDescriptors>)> {
        let faces = self.faces.iter().rev().map(|(&id, face)| (id, &face.descriptors));
        let faces = faces.filter(|(_, face)| face.family.eq_ignore_ascii_case(family));
        let distances = faces.clone().map(|(_, face)| face.distance(spec));
        let least = distances.reduce(|least, each| if each < least { each } else { least });
        let best = faces.filter(|(_, face)| Some(face.distance(spec)) == least);
        best.map(|(id, face)| (id, face.clone())).collect()
    }

    /// The face if it is loaded. One that nobody has asked for yet becomes wanted.
    pub fn request(&mut self, id: FaceId) -> Option<Candidate> {
        let face = self.faces.get_mut(&id)?;
        if face.status == FaceStatus::Unloaded {
            face.status = FaceStatus::Loading;
            self.wanted.push(id);
        }
        Some(Candidate { source: face.source.clone()?, descriptors: face.descriptors.clone() })
    }
}
