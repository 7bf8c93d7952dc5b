//! Reads an app's files, and nothing outside them.

use std::borrow::Cow;
use std::path::{Path, PathBuf};

use super::archive::Archive;
use super::file_name;

/// Where an app's files are.
pub enum Files {
    /// On disk.
    Folder {
        /// The folder, with links resolved.
        root: PathBuf,
        /// A style sheet from elsewhere that the user named, and the path that it goes by.
        guest: Option<(String, PathBuf)>,
        /// In development, where else to look. Vite names a file in one of these `@fs/` and its path.
        others: Vec<PathBuf>,
    },
    /// Inside the executable.
    Packaged(Archive),
}

impl Files {
    pub(super) fn folders(root: &Path, others: &[PathBuf]) -> Result<Self, String> {
        let others = others.iter().map(|folder| resolve(folder)).collect::<Result<_, _>>()?;
        Ok(Self::Folder { root: resolve(root)?, guest: None, others })
    }

    /// Makes one file readable wherever it lies, and returns its path within the app.
    pub(super) fn admit(&mut self, path: &Path) -> Result<String, String> {
        let (file, name) = (resolve(path)?, file_name(path)?);
        let Self::Folder { root, guest, .. } = self else { return Ok(name) };
        Ok(match file.strip_prefix(&root).ok().and_then(Path::to_str) {
            Some(inside) => inside.replace(std::path::MAIN_SEPARATOR, "/"),
            None => guest.insert((name, file)).0.clone(),
        })
    }

    /// The file on disk that a path means, if it lies within the app.
    pub fn on_disk(&self, path: &str) -> Result<PathBuf, String> {
        match self {
            Self::Folder { guest: Some((name, file)), .. } if name == path => Ok(file.clone()),
            Self::Folder { root, others, .. } => {
                let absolute = path
                    .strip_prefix(if cfg!(windows) { "@fs/" } else { "@fs" })
                    .filter(|_| !others.is_empty());
                let elsewhere = || {
                    others
                        .iter()
                        .find_map(|folder| resolve(&folder.join(absolute.unwrap_or(path))).ok())
                };
                match resolve(&root.join(path)).or_else(|cause| elsewhere().ok_or(cause))? {
                    file if others.iter().chain([root]).any(|folder| file.starts_with(folder)) => {
                        Ok(file)
                    }
                    _ => Err(format!("cannot read {path}: it lies outside the app's folder")),
                }
            }
            Self::Packaged(_) => Err(format!("{path} is not on disk")),
        }
    }

    /// A file's content.
    pub fn read(&self, path: &str) -> Result<Cow<'_, [u8]>, String> {
        let failure =
            |cause: &dyn std::fmt::Display| format!("cannot read {}: {cause}", self.describe(path));
        match self {
            Self::Folder { .. } => {
                std::fs::read(self.on_disk(path)?).map(Cow::Owned).map_err(|error| failure(&error))
            }
            Self::Packaged(archive) => {
                let bytes = archive.get(&format!("app/{path}"));
                bytes.map(Cow::Borrowed).ok_or_else(|| failure(&"the package has no such file"))
            }
        }
    }

    /// The paths of the files directly in a folder, sorted.
    pub fn list(&self, folder: &str) -> Vec<String> {
        let prefix = if folder.is_empty() { String::new() } else { format!("{folder}/") };
        let mut paths: Vec<_> = match self {
            Self::Folder { root, .. } => {
                (root.join(folder).read_dir().into_iter().flatten().flatten())
                    .filter(|entry| entry.path().is_file())
                    .filter_map(|entry| Some(format!("{prefix}{}", entry.file_name().to_str()?)))
                    .collect()
            }
            Self::Packaged(archive) => (archive
                .names()
                .filter_map(|name| name.strip_prefix("app/")))
            .filter(|path| path.strip_prefix(&prefix).is_some_and(|name| !name.contains('/')))
            .map(str::to_owned)
            .collect(),
        };
        paths.sort();
        paths
    }

    /// A path as a developer would look for it: from the current folder where possible.
    pub fn describe(&self, path: &str) -> String {
        let Self::Folder { root, .. } = self else { return path.to_owned() };
        let mut file = root.clone();
        for part in path.split('/') {
            match part {
                ".." => drop(file.pop()),
                "." => {}
                _ => file.push(part),
            }
        }
        let here = std::env::current_dir().and_then(|here| here.canonicalize()).unwrap_or_default();
        file.strip_prefix(here).unwrap_or(&file).display().to_string()
    }

    /// The name of the project that the files were built in.
    pub(super) fn project_name(&self) -> Option<String> {
        let Self::Folder { root, .. } = self else { return None };
        let names = root.ancestors().filter_map(|folder| folder.file_name()?.to_str());
        names.into_iter().find(|name| !matches!(*name, "dist" | "build")).map(str::to_owned)
    }
}

fn resolve(path: &Path) -> Result<PathBuf, String> {
    path.canonicalize().map_err(|error| format!("cannot read {}: {error}", path.display()))
}
