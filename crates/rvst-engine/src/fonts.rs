//! Loads the files of `@font-face` rules and `FontFace` objects, each once some text needs it.

use std::collections::BTreeMap;
use std::rc::Rc;

use rvst_core::Resources;
pub(crate) use rvst_paint::font_faces::descriptors;
use rvst_protocol::Message;
use rvst_protocol::services::fonts;
use rvst_style::{FontFace, FontSource};
use rvst_text::{FaceId, FaceStatus, FontFile, Measure};

use crate::Engine;
use crate::background::LoadError;

/// Faces that script makes are numbered from here, so that they win over those of sheets.
pub(crate) const FIRST_SCRIPT_FACE: FaceId = 1 << 30;

pub(crate) struct WebFont {
    pub face: FontFace,
    pub status: FaceStatus,
    pub file: Option<FontFile>,
}

/// Every declared face, whether or not text may use it yet.
#[derive(Default)]
pub(crate) struct WebFonts {
    pub faces: BTreeMap<FaceId, WebFont>,
    rules: Option<Rc<[FontFace]>>,
    last_rule_id: FaceId,
    /// The text system's generation that styles have measured fonts in.
    generation: u64,
}

fn read(resources: &dyn Resources, url: &str) -> Result<FontFile, LoadError> {
    Ok(FontFile::decode(resources.read(url)?.bytes)?)
}

pub(crate) fn script_status(status: FaceStatus) -> fonts::FaceStatus {
    match status {
        FaceStatus::Unloaded => fonts::FaceStatus::Unloaded,
        FaceStatus::Loading => fonts::FaceStatus::Loading,
        FaceStatus::Loaded => fonts::FaceStatus::Loaded,
        FaceStatus::Failed => fonts::FaceStatus::Error,
    }
}

impl Engine {
    /// Makes a font file usable under its own family names, as those in an app's `fonts/` are.
    pub fn add_font_file(&mut self, name: &str, bytes: impl AsRef<[u8]> + Send + Sync + 'static) {
        match FontFile::decode(bytes) {
            Ok(file) => drop(self.text.register(file)),
            Err(error) => self.warn(format!("The font {name} was skipped: {error}.")),
        }
    }

    /// Follows the `@font-face` rules and loads what text has asked for. Returns whether any font
    /// has changed, so that styles and text must be measured again.
    pub(crate) fn update_fonts(&mut self) -> bool {
        let rules = self.styles.font_faces();
        let known = self.web_fonts.rules.as_ref();
        if known.map_or(!rules.is_empty(), |known| !Rc::ptr_eq(known, &rules) && **known != *rules)
        {
            self.declare_rules(&rules);
        }
        self.web_fonts.rules = Some(rules);
        for id in self.text.take_wanted_faces() {
            self.load_face(id);
        }
        let generation = self.text.generation();
        let has_changed =
            std::mem::replace(&mut self.web_fonts.generation, generation) != generation;
        if has_changed {
            self.styles.fonts_changed();
            self.media.images.drawings.clear();
        }
        has_changed
    }

    /// A rule that was there before keeps its id and its file.
    fn declare_rules(&mut self, rules: &[FontFace]) {
        let scripted = self.web_fonts.faces.split_off(&FIRST_SCRIPT_FACE);
        let mut old = std::mem::replace(&mut self.web_fonts.faces, scripted);
        for rule in rules {
            let known = old.iter().find(|(_, font)| font.face == *rule).map(|(&id, _)| id);
            let (id, font) = known.and_then(|id| old.remove_entry(&id)).unwrap_or_else(|| {
                self.web_fonts.last_rule_id += 1;
                self.text.declare_face(self.web_fonts.last_rule_id, descriptors(rule));
                (
                    self.web_fonts.last_rule_id,
                    WebFont { face: rule.clone(), status: FaceStatus::Unloaded, file: None },
                )
            });
            self.web_fonts.faces.insert(id, font);
        }
        old.into_keys().for_each(|id| self.text.remove_face(id));
    }

    pub(crate) fn load_face(&mut self, id: FaceId) {
        let Some(font) =
            self.web_fonts.faces.get_mut(&id).filter(|font| font.status == FaceStatus::Unloaded)
        else {
            return;
        };
        font.status = FaceStatus::Loading;
        self.emit(Message::FontStatus(id, fonts::FaceStatus::Loading));
        self.try_sources(id, 0);
    }

    /// The app's own files are read at once, so that no frame shows a fallback in their place.
    fn try_sources(&mut self, id: FaceId, first: usize) {
        let Some(font) = self.web_fonts.faces.get(&id) else { return };
        for (index, source) in font.face.sources.clone().into_iter().enumerate().skip(first) {
            let file = match source {
                FontSource::Local(name) => self.text.local_font(&name),
                FontSource::Url(url) if self.resources.is_local(&url) => {
                    let result = read(&*self.resources, &url);
                    self.accept_font(&url, result)
                }
                FontSource::Url(url) => return self.fetch_font(id, index, url.to_string()),
            };
            if file.is_some() {
                return self.finish_face(id, file);
            }
        }
        self.finish_face(id, None);
    }

    fn fetch_font(&mut self, id: FaceId, index: usize, url: String) {
        self.fetch(url.clone(), move |engine, read| {
            engine.spawn(
                move || Ok(FontFile::decode(read?.bytes)?),
                move |engine, result| match engine.accept_font(&url, result) {
                    Some(file) => engine.finish_face(id, Some(file)),
                    None => engine.try_sources(id, index + 1),
                },
            );
        });
    }

    fn accept_font(&mut self, url: &str, result: Result<FontFile, LoadError>) -> Option<FontFile> {
        let name: String = url.chars().take(200).collect();
        result.map_err(|error| self.warn(format!("The font {name} was skipped: {error}."))).ok()
    }

    pub(crate) fn finish_face(&mut self, id: FaceId, file: Option<FontFile>) {
        let Some(font) = self.web_fonts.faces.get_mut(&id) else { return };
        font.status = if file.is_some() { FaceStatus::Loaded } else { FaceStatus::Failed };
        font.file.clone_from(&file);
        let status = script_status(font.status);
        self.emit(Message::FontStatus(id, status));
        if self.text.face_status(id).is_some() {
            self.text.finish_face(id, file);
        }
    }
}
