//! Apps that have not been built: a project under `rvst dev`, and the empty page of a test.

use std::path::PathBuf;

use serde::Deserialize;

use super::{Bundle, Entry, Error, Files, Manifest, extension};

/// A project's sources. Its host serves the scripts, and everything else is read from here.
#[derive(Deserialize)]
pub struct Project {
    root: PathBuf,
    /// Vite's folder of files that are served as they are.
    public: Option<PathBuf>,
    /// Other folders that addresses may lead to.
    #[serde(default)]
    folders: Vec<PathBuf>,
    #[serde(default)]
    entry: String,
    #[serde(default)]
    manifest: Manifest,
}

impl TryFrom<Project> for Bundle {
    type Error = Error;

    fn try_from(
        Project { root, public, folders, entry, manifest }: Project,
    ) -> Result<Self, Error> {
        let files = Files::folders(&root, public.as_deref(), &folders)?;
        let is_embedded = entry.is_empty();
        let entry = if extension(&entry) == "html" {
            Entry::Page(entry)
        } else {
            Entry::Bundle { script: entry, sheet: None }
        };
        let mut app = Self { files, entry, manifest };
        // A bundle that Node runs by itself keeps its data wherever it is installed.
        if is_embedded && let Ok(Manifest { id: id @ Some(_), .. }) = Manifest::read(&app.files) {
            (app.manifest.former_id, app.manifest.id) = (Some(app.id()), id);
        }
        Ok(app)
    }
}
