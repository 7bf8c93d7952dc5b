//! Reads an app's files, and nothing outside them.

use std::borrow::Cow;
use std::path::{Path, PathBuf};

use super::archive::Archive;
use super::paths::{Refusal, is_secret, judge, text_of};
use super::{Error, FileError, file_name};

/// Where an app's files are.
pub enum Files {
    /// On disk.
    Folder {
        /// The folder, with links resolved.
        root: PathBuf,
        /// A style sheet from elsewhere that the user named, and the path that it goes by.
        guest: Option<(String, PathBuf)>,
        /// In development, the files that Vite serves as they are.
        public: Option<PathBuf>,
        /// In development, where else to look. Vite names a file in one of these `@fs/` and its path.
        others: Vec<PathBuf>,
    },
    /// Inside the executable.
    Packaged(Archive),
}

/// All that lies in an app's folder.
#[derive(Default, serde::Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Listing {
    /// The paths that are served.
    pub served: Vec<String>,
    /// The others, each with the reason. A folder stands for all that is in it.
    pub left_out: Vec<(String, &'static str)>,
}

impl Files {
    pub(super) fn folders(
        root: &Path,
        public: Option<&Path>,
        others: &[PathBuf],
    ) -> Result<Self, Error> {
        let others = others.iter().map(|folder| resolve(folder)).collect::<Result<_, _>>()?;
        let public = public.map(resolve).transpose()?;
        Ok(Self::Folder { root: resolve(root)?, guest: None, public, others })
    }

    /// Makes one file readable wherever it lies, and returns its path within the app.
    pub(super) fn admit(&mut self, path: &Path) -> Result<String, Error> {
        let (file, name) = (resolve(path)?, file_name(path)?);
        let Self::Folder { root, guest, .. } = self else { return Ok(name) };
        Ok(match file.strip_prefix(&root).ok().and_then(|inside| judge(&text_of(inside)).ok()) {
            Some(inside) => inside,
            None => guest.insert((name.trim_start_matches('.').to_owned(), file)).0.clone(),
        })
    }

    /// The file on disk that a path means, if it is served.
    fn on_disk(&self, path: &str) -> Result<PathBuf, Refusal> {
        let Self::Folder { root, guest, public, others } = self else {
            return Err(Refusal::Absent);
        };
        if let Some((_, file)) = guest.as_ref().filter(|(name, _)| name == path) {
            return Ok(file.clone());
        }
        let folders = || public.iter().chain([root]).chain(others);
        let is_project = !others.is_empty();
        let candidates = match path.strip_prefix("@fs/").filter(|_| is_project) {
            Some(absolute) => {
                let found = folders().find_map(|folder| {
                    let start = format!("{}/", text_of(folder).trim_matches('/'));
                    Some((folder, absolute.strip_prefix(start.trim_start_matches('/'))?))
                });
                vec![found.ok_or(Refusal::Absent)?]
            }
            None => [root].into_iter().chain(public).map(|folder| (folder, path)).collect(),
        };
        let mut found = None;
        for (folder, path) in candidates {
            let file = folder.join(judge(path)?);
            found = found.or_else(|| file.canonicalize().ok());
        }
        // A link may lead anywhere, so its end is judged as well.
        let file = found.ok_or(Refusal::Absent)?;
        let inside = folders().find_map(|folder| Some((folder, file.strip_prefix(folder).ok()?)));
        let (folder, inside) = inside.ok_or(Refusal::Absent)?;
        let inside = judge(&text_of(inside))?;
        // A project's folder holds more than the app, as Vite's own `server.fs.deny` knows.
        if is_project && Some(folder) != public.as_ref() && is_secret(&inside) {
            return Err(Refusal::Absent);
        }
        Ok(file)
    }

    /// Whether a path means a file on disk, or a folder there.
    pub(super) fn serves(&self, path: &str) -> bool {
        path.is_empty() || self.on_disk(path).is_ok()
    }

    /// Whether a file of RVST's own naming is there, readable or not.
    pub(super) fn has(&self, name: &str) -> bool {
        match self {
            Self::Folder { root, .. } => root.join(name).symlink_metadata().is_ok(),
            Self::Packaged(_) => self.read(name).is_ok(),
        }
    }

    /// A file's content.
    pub fn read(&self, path: &str) -> Result<Cow<'_, [u8]>, Error> {
        match self {
            Self::Folder { .. } => {
                let file = self.on_disk(path).map_err(|refusal| self.error(path, refusal))?;
                std::fs::read(file).map(Cow::Owned).map_err(|error| self.error(path, error))
            }
            Self::Packaged(archive) => judge(path)
                .and_then(|path| archive.get(&format!("app/{path}")).ok_or(Refusal::Absent))
                .map(Cow::Borrowed)
                .map_err(|refusal| self.error(path, refusal)),
        }
    }

    /// The error that names one of the files as [`Self::describe`] does.
    pub fn error(&self, path: &str, cause: impl Into<FileError>) -> Error {
        Error::File { file: self.describe(path), cause: cause.into() }
    }

    /// Sorts what is on disk into what `read` serves and what it does not.
    pub fn listing(&self) -> std::io::Result<Listing> {
        let mut listing = Listing::default();
        if let Self::Folder { root, guest, .. } = self {
            self.walk(root, "", &mut Vec::new(), &mut listing)?;
            listing.served.extend(guest.iter().map(|(name, _)| name.clone()));
        }
        listing.served.sort();
        listing.served.dedup();
        listing.left_out.sort();
        Ok(listing)
    }

    fn walk(
        &self,
        root: &Path,
        prefix: &str,
        around: &mut Vec<PathBuf>,
        listing: &mut Listing,
    ) -> std::io::Result<()> {
        let folder = root.join(prefix).canonicalize()?;
        let named =
            |error| std::io::Error::other(format!("cannot list {}: {error}", folder.display()));
        let entries = folder.read_dir().map_err(named)?;
        around.push(folder);
        for entry in entries {
            let entry = entry?;
            let path = format!("{prefix}{}", entry.file_name().to_string_lossy());
            let Some(end) = entry.path().canonicalize().ok().filter(|end| end.starts_with(root))
            else {
                listing.left_out.push((path, "a link that leads out of the folder"));
                continue;
            };
            if !end.is_dir() {
                match self.on_disk(&path) {
                    Ok(file) if file.is_file() => listing.served.push(path),
                    Err(Refusal::Hidden) => listing.left_out.push((path, "hidden")),
                    _ => listing.left_out.push((path, "not a file that an address can name")),
                }
            } else if around.contains(&end) {
                listing.left_out.push((path + "/", "a link to a folder around it"));
            } else if judge(&format!("{path}/file")) == Err(Refusal::Hidden) {
                listing.left_out.push((path + "/", "hidden"));
            } else {
                self.walk(root, &(path + "/"), around, listing)?;
            }
        }
        around.pop();
        Ok(())
    }

    /// The paths of the files directly in a folder, sorted.
    pub fn list(&self, folder: &str) -> Vec<String> {
        let prefix = if folder.is_empty() { String::new() } else { format!("{folder}/") };
        let mut paths: Vec<_> = match self {
            Self::Folder { root, public, .. } => {
                // In development, these are the files that a build would have.
                (public
                    .as_ref()
                    .unwrap_or(root)
                    .join(folder)
                    .read_dir()
                    .into_iter()
                    .flatten()
                    .flatten())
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
        paths.retain(|path| judge(path).is_ok());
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
}

fn resolve(path: &Path) -> Result<PathBuf, Error> {
    path.canonicalize()
        .map_err(|error| Error::File { file: path.display().to_string(), cause: error.into() })
}
