//! An app's files, in a folder or inside a packaged executable, and the addresses that reach them.

pub mod archive;
mod error;
mod files;
mod identity;
mod manifest;
mod paths;
pub mod payload;
mod project;
mod resources;
mod stack;

use std::path::{Path, PathBuf};

pub use error::{AddressError, Error, FileError};
pub use files::{Files, Listing};
pub use manifest::{Manifest, Updates};
pub use paths::{Refusal, judge};
pub use project::Project;
pub(crate) use resources::AppResources;
pub use resources::{path_of, url_of};
pub use rvst_services::media_type::extension;
use rvst_services::url::ORIGIN;
use serde::{Deserialize, Serialize};
pub(crate) use stack::StackMapper;
pub use stack::packed_map;

/// The address of a page with nothing in it.
pub(crate) const BLANK: &str = "about:blank";

/// Where an app starts. Paths are relative to its folder, with forward slashes.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub enum Entry {
    /// An ES module, and its style sheet.
    #[allow(missing_docs, reason = "the fields name themselves")]
    Bundle { script: String, sheet: Option<String> },
    /// An HTML page.
    Page(String),
}

/// What an app is made of.
pub struct Bundle {
    /// Its files.
    pub files: Files,
    /// Where it starts.
    pub entry: Entry,
    /// Its `rvst.json`, or the defaults.
    pub manifest: Manifest,
}

impl Bundle {
    /// Finds an app from a bundle, a page or a folder; with no path, in `dist`.
    pub fn locate(path: Option<&Path>, sheet: Option<&Path>) -> Result<Self, Error> {
        let file = entry_file(path.unwrap_or(Path::new("dist")), path.is_none())?;
        let name = file_name(&file)?;
        let folder =
            file.parent().filter(|folder| *folder != Path::new("")).unwrap_or(Path::new("."));
        let mut files = Files::folders(folder, None, &[])?;
        let entry = match extension(&name).as_str() {
            "html" | "htm" => Entry::Page(name),
            "js" | "mjs" => {
                let sheet = match sheet {
                    Some(path) => Some(files.admit(path)?),
                    None => sheet_beside(&files, &name),
                };
                Entry::Bundle { script: name, sheet }
            }
            _ => return Err(Error::NotBuilt(file)),
        };
        Self::new(files, entry)
    }

    /// Reads the manifest among the files.
    pub fn new(files: Files, entry: Entry) -> Result<Self, Error> {
        let manifest = Manifest::read(&files)?;
        Ok(Self { files, entry, manifest })
    }

    /// The document's address.
    pub fn document_url(&self) -> String {
        match &self.entry {
            Entry::Page(page) if page != "index.html" => url_of(page),
            _ => url_of(""),
        }
    }

    /// The page that an address names, as a static host with a fallback for routers would serve it.
    pub(crate) fn page_at(&self, url: &str) -> Option<Entry> {
        let path = path_of(url)?;
        let page = |path: String| self.files.read(&path).is_ok().then_some(Entry::Page(path));
        if url_of(&path) == self.document_url() {
            return Some(self.entry.clone());
        }
        let (stem, name) = (path.trim_end_matches('/'), path.rsplit('/').next()?);
        if matches!(extension(name).as_str(), "html" | "htm") {
            return page(path);
        }
        let index = format!("{stem}/index.html").trim_start_matches('/').to_owned();
        let fallback = || (!name.contains('.')).then(|| self.entry.clone());
        page(format!("{stem}.html")).or_else(|| page(index)).or_else(fallback)
    }

    /// The font files in `fonts/`.
    pub fn fonts(&self) -> Vec<String> {
        let is_font =
            |path: &String| matches!(extension(path).as_str(), "ttf" | "otf" | "woff" | "woff2");
        self.files.list("fonts").into_iter().filter(is_font).collect()
    }
}

fn entry_file(path: &Path, implied: bool) -> Result<PathBuf, Error> {
    let candidates = match (path.is_dir(), implied) {
        (true, true) => ["app.js", "index.html"].map(|name| path.join(name)).to_vec(),
        (true, false) => ["index.html", "app.js"].map(|name| path.join(name)).to_vec(),
        (false, true) => vec![path.join("app.js")],
        (false, false) => vec![path.to_owned()],
    };
    candidates
        .iter()
        .find(|each| each.is_file())
        .cloned()
        .ok_or_else(|| Error::NotFound(candidates[0].clone()))
}

fn sheet_beside(files: &Files, script: &str) -> Option<String> {
    let sheets: Vec<_> =
        files.list("").into_iter().filter(|name| extension(name) == "css").collect();
    let stem = |name: &str| name.rsplit_once('.').map(|(stem, _)| stem.to_owned());
    let namesake = sheets.iter().find(|sheet| stem(sheet) == stem(script));
    namesake.or(sheets.first().filter(|_| sheets.len() == 1)).cloned()
}

fn file_name(path: &Path) -> Result<String, Error> {
    let name = path.file_name().and_then(|name| name.to_str()).map(str::to_owned);
    name.ok_or_else(|| Error::Unnamed(path.to_owned()))
}
