//! Families that are found by name: the app's `fonts/` folder, the system's and the bundled two.

use std::rc::Rc;
use std::thread::JoinHandle;

use fontique::{
    Collection, CollectionOptions, FallbackKey, FamilyId, FamilyInfo, FontInfo, FontInfoOverride,
    FontStyle, FontWeight, FontWidth, GenericFamily, Script, SourceCache, SourceId,
};
use rustc_hash::FxHashMap;

use super::bundled::{self, MONO, SANS};
use super::{Candidate, FaceDescriptors, FontFile, Source};
use crate::{Family, FontSpec, Generic, Slant};

/// Families with the same metrics. Chromium takes one for another, and no looser substitute.
const EQUIVALENTS: [&[&str]; 3] = [
    &["Arial", "Liberation Sans", "Arimo", "Helvetica"],
    &["Times New Roman", "Liberation Serif", "Tinos", "Times"],
    &["Courier New", "Liberation Mono", "Cousine", "Courier"],
];

const MAX_REMEMBERED_FALLBACKS: usize = 16_384;

/// A character that needs a fallback, whether it is an emoji, and the language around it.
type Missing = (char, bool, Option<Rc<str>>);

pub(crate) struct Installed {
    app: Collection,
    bundled: Option<Collection>,
    system: Option<Collection>,
    listing: Option<JoinHandle<Collection>>,
    use_system: bool,
    files: SourceCache,
    sources: FxHashMap<(SourceId, u32), Option<Rc<Source>>>,
    fallbacks: FxHashMap<Missing, Option<FamilyInfo>>,
}

fn collection(system_fonts: bool) -> Collection {
    Collection::new(CollectionOptions { shared: false, system_fonts })
}

impl Installed {
    pub fn new(use_system: bool) -> Self {
        Self {
            app: collection(false),
            bundled: None,
            system: None,
            listing: None,
            use_system,
            files: SourceCache::default(),
            sources: FxHashMap::default(),
            fallbacks: FxHashMap::default(),
        }
    }

    pub fn list_in_background(&mut self) {
        if self.use_system && self.system.is_none() && self.listing.is_none() {
            self.listing = std::thread::Builder::new().spawn(|| collection(true)).ok();
        }
    }

    /// Returns the names of the families that the file added to.
    pub fn register(&mut self, file: FontFile) -> Vec<String> {
        let families = self.app.register_fonts(file.blob, None);
        families.iter().filter_map(|(id, _)| self.app.family_name(*id).map(str::to_owned)).collect()
    }

    pub fn system_family_count(&mut self) -> usize {
        self.system().family_names().count()
    }

    fn system(&mut self) -> &mut Collection {
        self.system.get_or_insert_with(|| {
            let listed = self.listing.take().and_then(|thread| thread.join().ok());
            listed.unwrap_or_else(|| collection(self.use_system))
        })
    }

    fn bundled(&mut self, name: &str) -> Option<FamilyInfo> {
        let family = [SANS, MONO].into_iter().find(|family| family.eq_ignore_ascii_case(name))?;
        let known = self.bundled.get_or_insert_with(|| collection(false));
        known.family_by_name(family).or_else(|| {
            for file in bundled::files(family) {
                let info = FontInfoOverride { family_name: Some(family), ..Default::default() };
                known.register_fonts(file, Some(info));
            }
            known.family_by_name(family)
        })
    }

    fn named(&mut self, name: &str) -> Option<FamilyInfo> {
        let is_named = |each: &&str| each.eq_ignore_ascii_case(name);
        let found = self.app.family_by_name(name).or_else(|| self.system().family_by_name(name));
        found.or_else(|| self.bundled(name)).or_else(|| {
            let equivalents = EQUIVALENTS.iter().find(|group| group.iter().any(is_named))?;
            equivalents.iter().find_map(|each| self.system().family_by_name(each))
        })
    }

    fn generic(&mut self, generic: Generic) -> Option<FamilyInfo> {
        let (preferred, kind) = match generic {
            Generic::Serif => (Some("Times New Roman"), GenericFamily::Serif),
            Generic::SansSerif => (Some("Arial"), GenericFamily::SansSerif),
            Generic::Monospace => (None, GenericFamily::Monospace),
            Generic::Cursive => (None, GenericFamily::Cursive),
            Generic::Fantasy => (None, GenericFamily::Fantasy),
            Generic::SystemUi => (None, GenericFamily::SystemUi),
            Generic::Emoji => (None, GenericFamily::Emoji),
            Generic::Math => (None, GenericFamily::Math),
        };
        let bundled = if generic == Generic::Monospace { MONO } else { SANS };
        let found = preferred.and_then(|name| self.named(name)).or_else(|| {
            let id = self.system().generic_families(kind).next()?;
            self.system().family(id)
        });
        found.or_else(|| self.bundled(bundled))
    }

    /// The family's face that suits the request best.
    pub fn select(&mut self, family: &Family, spec: &FontSpec) -> Option<Candidate> {
        let family = match family {
            Family::Named(name) => self.named(name),
            Family::Generic(generic) => self.generic(*generic),
        };
        self.best_of(&family?, spec)
    }

    /// The face that is used when no family of a request exists.
    pub fn last_resort(&mut self, spec: &FontSpec) -> Option<Candidate> {
        let standard = self.select(&Family::Named("Times New Roman".into()), spec);
        standard.or_else(|| self.select(&Family::Generic(Generic::SansSerif), spec)).or_else(|| {
            let bundled = self.bundled(SANS)?;
            self.best_of(&bundled, spec)
        })
    }

    /// The file that `local(name)` stands for: a family's name, perhaps followed by a style.
    pub fn local(&mut self, name: &str) -> Option<FontFile> {
        let mut spec = FontSpec::new(Vec::new(), 16.0);
        let mut family = name;
        loop {
            if let Some(found) = self.named(family) {
                let data = self.best_of(&found, &spec)?.source.data.clone();
                return Some(FontFile { blob: data.data, index: data.index });
            }
            let (rest, style) = family.rsplit_once([' ', '-'])?;
            match style.to_ascii_lowercase().as_str() {
                "regular" | "book" => {}
                "light" => spec.weight = 300.0,
                "medium" => spec.weight = 500.0,
                "semibold" => spec.weight = 600.0,
                "bold" => spec.weight = 700.0,
                "italic" | "oblique" => spec.slant = Slant::Italic,
                _ => return None,
            }
            family = rest;
        }
    }

    /// A face for a character that none of the request's families has.
    pub fn fallback(
        &mut self,
        character: char,
        script: Script,
        emoji: bool,
        spec: &FontSpec,
    ) -> Option<Candidate> {
        let key = (character, emoji, spec.language.clone());
        if !self.fallbacks.contains_key(&key) {
            if self.fallbacks.len() >= MAX_REMEMBERED_FALLBACKS {
                self.fallbacks.clear();
            }
            let found = self.search(character, script, emoji, spec);
            self.fallbacks.insert(key.clone(), found);
        }
        let family = self.fallbacks.get(&key)?.clone()?;
        let best = self.best_of(&family, spec)?;
        if best.source.covers([character].into_iter()) {
            return Some(best);
        }
        self.candidate(family.default_font()?)
    }

    fn search(
        &mut self,
        character: char,
        script: Script,
        emoji: bool,
        spec: &FontSpec,
    ) -> Option<FamilyInfo> {
        let language = spec.language.as_deref().and_then(|tag| fontique::Language::parse(tag).ok());
        let system = self.system();
        let mut ids: Vec<FamilyId> = Vec::new();
        if emoji {
            ids.extend(system.generic_families(GenericFamily::Emoji).take(1));
        }
        if script != Script::COMMON {
            ids.extend(system.fallback_families(FallbackKey::new(script, language.as_ref())));
        }
        // Where fontconfig runs, this list is sorted by preference and covers all that is installed.
        ids.extend(system.generic_families(GenericFamily::SansSerif));
        for script in [script, Script::from_bytes(*b"Hani")] {
            ids.extend(system.fallback_families(script));
        }
        ids.extend(system.generic_families(GenericFamily::Emoji));
        ids.extend(system.generic_families(GenericFamily::Math));
        for id in ids {
            if let Some(family) = self.system().family(id)
                && self.covers(&family, character)
            {
                return Some(family);
            }
        }
        [SANS, MONO]
            .into_iter()
            .find_map(|name| self.bundled(name).filter(|family| self.covers(family, character)))
    }

    fn covers(&mut self, family: &FamilyInfo, character: char) -> bool {
        let regular = family.default_font().and_then(|font| self.candidate(font));
        regular.is_some_and(|regular| regular.source.covers([character].into_iter()))
    }

    fn best_of(&mut self, family: &FamilyInfo, spec: &FontSpec) -> Option<Candidate> {
        let style = match spec.slant {
            Slant::Normal => FontStyle::Normal,
            Slant::Italic => FontStyle::Italic,
            Slant::Oblique(degrees) => FontStyle::Oblique(Some(degrees)),
        };
        let (width, weight) =
            (FontWidth::from_percentage(spec.width), FontWeight::new(spec.weight));
        self.candidate(family.match_font(width, style, weight, false)?)
    }

    fn candidate(&mut self, font: &FontInfo) -> Option<Candidate> {
        // Fontconfig keeps the number of a named instance in the upper half.
        let index = font.index() & 0xFFFF;
        let source = self.sources.entry((font.source().id(), index)).or_insert_with(|| {
            let blob = font.load(Some(&mut self.files))?;
            Source::new(FontFile { blob, index }).map(Rc::new)
        });
        let slant = if font.style() == FontStyle::Normal { Slant::Normal } else { Slant::Italic };
        let descriptors = Rc::new(FaceDescriptors { slant, ..FaceDescriptors::default() });
        Some(Candidate { source: source.clone()?, descriptors })
    }
}
