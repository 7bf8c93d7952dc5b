//! Resolves font requests against every source of fonts, and shapes with a cache.

use std::cell::{OnceCell, RefCell};
use std::rc::Rc;

use fontique::Script;
use harfrust::UnicodeBuffer;
use rustc_hash::FxHashMap;

use crate::cache::ShapeCache;
use crate::fonts::{Candidate, Installed, WebFaces};
use crate::{
    Face, FaceDescriptors, FaceId, FaceStatus, Family, FontFile, FontMetrics, FontSpec, Measure,
    Segmenter, Shaped, visual_order,
};

const MAX_FONTS: usize = 512;
const SMALL_CAPS_SCALE: f32 = 0.7;

/// A resolved request: the faces to try, each set up when a character first needs it.
pub struct Font {
    /// What was asked for.
    pub spec: FontSpec,
    /// The measures of the first available face.
    pub metrics: FontMetrics,
    id: u64,
    families: Vec<OnceCell<Vec<Link>>>,
    fallbacks: RefCell<Vec<Rc<Choice>>>,
}

impl Font {
    /// A font without faces, for a [`Measure`] that draws no outlines.
    pub fn with_metrics(spec: FontSpec, metrics: FontMetrics) -> Self {
        Self { spec, metrics, id: 0, families: Vec::new(), fallbacks: RefCell::default() }
    }

    /// False when a `unicode-range` may hand some ASCII characters to another face than the space.
    pub(crate) fn is_single_face_for_ascii(&self) -> bool {
        let splits_ascii = |face: &FaceDescriptors| {
            let touching = face.unicode_ranges.iter().filter(|range| *range.start() < 0x7F);
            touching.clone().next().is_some()
                && !touching.clone().any(|range| *range.start() <= 0x20 && *range.end() >= 0x7E)
        };
        let mut links = self.families.iter().filter_map(OnceCell::get).flatten();
        !links.any(|link| matches!(link, Link::Declared(_, face, _) if splits_ascii(face)))
    }
}

enum Link {
    Ready(Rc<Choice>),
    Declared(FaceId, Rc<FaceDescriptors>, OnceCell<Option<Rc<Choice>>>),
}

/// A face, with the smaller one that imitates small capitals if it has none of its own.
pub(crate) struct Choice {
    pub face: Rc<Face>,
    pub small_caps: Option<Rc<Face>>,
}

impl Choice {
    /// `family` is the name by which the request has found it, if by any.
    fn new(candidate: &Candidate, family: &str, spec: &FontSpec) -> Option<Rc<Self>> {
        let imitates =
            spec.small_caps && spec.synthetic_small_caps && !candidate.source.has_feature("smcp");
        let scale = (spec.size * SMALL_CAPS_SCALE).round() / spec.size.max(1.0);
        let small_caps =
            imitates.then(|| Face::new(candidate, family, spec, scale)).flatten().map(Rc::new);
        Some(Rc::new(Self { face: Rc::new(Face::new(candidate, family, spec, 1.0)?), small_caps }))
    }
}

/// Every font that a document can use.
pub struct TextSystem {
    installed: Installed,
    web: WebFaces,
    fonts: FxHashMap<FontSpec, Rc<Font>>,
    shapes: ShapeCache,
    pub(crate) segmenter: Segmenter,
    pub(crate) buffer: Option<UnicodeBuffer>,
    fonts_made: u64,
    runs_shaped: u64,
    generation: u64,
}

impl Default for TextSystem {
    fn default() -> Self {
        Self::with(Installed::new(true))
    }
}

impl TextSystem {
    /// Ignores the machine's fonts, so that results are the same everywhere.
    pub fn without_system_fonts() -> Self {
        Self::with(Installed::new(false))
    }

    fn with(installed: Installed) -> Self {
        Self {
            installed,
            web: WebFaces::default(),
            fonts: FxHashMap::default(),
            shapes: ShapeCache::default(),
            segmenter: Segmenter::default(),
            buffer: None,
            fonts_made: 0,
            runs_shaped: 0,
            generation: 0,
        }
    }

    /// Lists the machine's fonts on another thread, so that the first text need not wait for it.
    pub fn list_system_fonts_early(&mut self) {
        self.installed.list_in_background();
    }

    /// How many font families the system has.
    pub fn system_family_count(&mut self) -> usize {
        self.installed.system_family_count()
    }

    /// Makes a file available under its own family names, and returns those.
    pub fn register(&mut self, file: FontFile) -> Vec<String> {
        self.invalidate();
        self.installed.register(file)
    }

    /// Adds a face whose file is asked for through [`Self::take_wanted_faces`].
    pub fn declare_face(&mut self, id: FaceId, descriptors: FaceDescriptors) {
        self.web.declare(id, descriptors);
        self.invalidate();
    }

    /// Takes a declared face away.
    pub fn remove_face(&mut self, id: FaceId) {
        self.web.remove(id);
        self.invalidate();
    }

    /// Hands a declared face its file, or none if loading failed.
    pub fn finish_face(&mut self, id: FaceId, file: Option<FontFile>) {
        self.web.finish(id, file);
        self.invalidate();
    }

    /// How far a declared face has come.
    pub fn face_status(&self, id: FaceId) -> Option<FaceStatus> {
        self.web.status(id)
    }

    /// The declared faces that text has begun to wait for since the last call.
    pub fn take_wanted_faces(&mut self) -> Vec<FaceId> {
        std::mem::take(&mut self.web.wanted)
    }

    /// The declared faces that a text in this font could use.
    pub fn faces_for(&self, spec: &FontSpec, text: &str) -> Vec<FaceId> {
        let faces = spec.families.iter().flat_map(|family| match family {
            Family::Named(name) => self.web.matching(name, spec),
            Family::Generic(_) => Vec::new(),
        });
        faces.filter(|(_, face)| text.chars().any(|c| face.allows(c))).map(|(id, _)| id).collect()
    }

    /// The installed file that `local(name)` stands for.
    pub fn local_font(&mut self, name: &str) -> Option<FontFile> {
        self.installed.local(name)
    }

    /// The stretches of a line that have one bidi level, in the order of the text.
    pub fn bidi_runs(&mut self, text: &str, rtl: bool) -> Vec<(std::ops::Range<usize>, u8)> {
        self.segmenter.bidi_runs(text, Some(rtl)).1
    }

    /// Shapes one line that may mix directions, for canvas. The pieces run left to right.
    pub fn shape_line(&mut self, spec: &FontSpec, text: &str, rtl: bool) -> Vec<Rc<Shaped>> {
        let font = self.font(spec);
        // Nothing before Hebrew runs from the right, and a chart has thousands of labels.
        if !rtl && !text.is_empty() && text.chars().all(|character| character < '\u{590}') {
            return vec![self.shape(&font, text, false)];
        }
        let runs = self.bidi_runs(text, rtl);
        let levels: Vec<u8> = runs.iter().map(|(_, level)| *level).collect();
        let pieces = visual_order(&levels).into_iter().map(|index| runs[index].clone());
        pieces.map(|(range, level)| self.shape(&font, &text[range], level % 2 == 1)).collect()
    }

    /// How many strings have gone through the shaper, not counting those found in the cache.
    pub fn runs_shaped(&self) -> u64 {
        self.runs_shaped
    }

    /// How many fonts and shaped strings are cached.
    pub fn cache_sizes(&self) -> (usize, usize) {
        (self.fonts.len(), self.shapes.len())
    }

    fn invalidate(&mut self) {
        self.generation += 1;
        self.fonts.clear();
        self.shapes = ShapeCache::default();
    }

    /// The first face of the font's families that may draw `character` and that `accepts`.
    pub(crate) fn first_choice(
        &mut self,
        font: &Font,
        character: char,
        accepts: impl Fn(&Face, Option<&FaceDescriptors>) -> bool,
    ) -> Option<Rc<Choice>> {
        for (index, links) in font.families.iter().enumerate() {
            for link in links.get_or_init(|| self.links(&font.spec, index)) {
                let (choice, descriptors) = match link {
                    Link::Ready(choice) => (Some(choice), None),
                    Link::Declared(_, descriptors, _) if !descriptors.allows(character) => continue,
                    Link::Declared(id, descriptors, choice) => {
                        let load = || {
                            Choice::new(&self.web.request(*id)?, &descriptors.family, &font.spec)
                        };
                        (choice.get_or_init(load).as_ref(), Some(&**descriptors))
                    }
                };
                if let Some(choice) = choice.filter(|choice| accepts(&choice.face, descriptors)) {
                    return Some(choice.clone());
                }
            }
        }
        None
    }

    /// A face from outside the font's families.
    pub(crate) fn fallback_choice(
        &mut self,
        font: &Font,
        character: char,
        script: Script,
        emoji: bool,
    ) -> Option<Rc<Choice>> {
        let candidate = self.installed.fallback(character, script, emoji, &font.spec)?;
        let mut known = font.fallbacks.borrow_mut();
        let same = |choice: &&Rc<Choice>| Rc::ptr_eq(&choice.face.source, &candidate.source);
        if let Some(choice) = known.iter().find(same) {
            return Some(choice.clone());
        }
        Choice::new(&candidate, "", &font.spec).inspect(|choice| known.push(choice.clone()))
    }

    /// The faces of one family of the request. The index past the last stands for the default.
    fn links(&mut self, spec: &FontSpec, index: usize) -> Vec<Link> {
        let family = spec.families.get(index);
        if let Some(Family::Named(name)) = family {
            let declared = self.web.matching(name, spec);
            if !declared.is_empty() {
                let link = |(id, descriptors)| Link::Declared(id, descriptors, OnceCell::new());
                return declared.into_iter().map(link).collect();
            }
        }
        let candidate = match family {
            Some(family) => self.installed.select(family, spec),
            None => self.installed.last_resort(spec),
        };
        let name = if let Some(Family::Named(name)) = family { name } else { "" };
        candidate
            .and_then(|each| Choice::new(&each, name, spec))
            .map(Link::Ready)
            .into_iter()
            .collect()
    }
}

impl Measure for TextSystem {
    fn font(&mut self, spec: &FontSpec) -> Rc<Font> {
        if let Some(font) = self.fonts.get(spec) {
            return font.clone();
        }
        if self.fonts.len() >= MAX_FONTS {
            self.fonts.clear();
        }
        self.fonts_made += 1;
        let mut font = Font::with_metrics(spec.clone(), FontMetrics::default());
        font.id = self.fonts_made;
        font.families.resize_with(spec.families.len() + 1, OnceCell::new);
        if let Some(primary) = self.first_choice(&font, ' ', |_, _| true) {
            font.metrics = primary.face.metrics;
        }
        let font = Rc::new(font);
        self.fonts.insert(spec.clone(), font.clone());
        font
    }

    fn shape(&mut self, font: &Rc<Font>, text: &str, rtl: bool) -> Rc<Shaped> {
        if let Some(shaped) = self.shapes.get(font.id, text, rtl) {
            return shaped.clone();
        }
        debug_assert!(font.id > 0, "a font without faces cannot shape");
        self.runs_shaped += 1;
        let shaped = Rc::new(self.shape_afresh(font, text, rtl));
        self.shapes.insert(font.id, shaped.clone());
        shaped
    }

    fn generation(&self) -> u64 {
        self.generation
    }

    fn release_unused(&mut self) {
        self.shapes.sweep();
    }
}
