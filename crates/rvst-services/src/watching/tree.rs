//! What a watch last saw. Only against that is a rename over a file a change and not a new file.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime};

use rvst_protocol::services::watching::{ChangeKind, FileChange};
use walkdir::WalkDir;

use crate::files::is_draft;

/// The coarsest clock of a file system, which is FAT's.
const CLOCK_STEP: Duration = Duration::from_secs(2);

pub(super) struct Tree {
    /// As the system names it, with no links.
    pub(super) root: PathBuf,
    /// As the app named it.
    shown: PathBuf,
    pub(super) depth: usize,
    /// Whether each path, relative to the root, is a folder.
    known: BTreeMap<Box<Path>, bool>,
}

impl Tree {
    pub(super) fn new(root: PathBuf, shown: PathBuf, depth: usize) -> Self {
        Self { root, shown, depth, known: BTreeMap::new() }
    }

    pub(super) fn read(&mut self) {
        self.known = self.walk(Path::new(""));
    }

    /// Looks again at these paths, or at all if news was lost, and says what has changed.
    pub(super) fn update(
        &mut self,
        touched: &BTreeSet<PathBuf>,
        lost_since: Option<SystemTime>,
    ) -> Vec<FileChange> {
        let mut changes = Vec::new();
        let within = touched.iter().filter_map(|path| path.strip_prefix(&self.root).ok());
        let within: Vec<_> = within.collect();
        let mut compared: Option<&Path> = None;
        for path in within {
            // A folder sorts just before what it holds.
            if path.iter().count() <= self.depth && compared.is_none_or(|it| !path.starts_with(it))
            {
                self.compare(compared.insert(path), &mut changes);
            }
        }
        if let Some(time) = lost_since {
            let told: BTreeSet<_> = changes.iter().map(|(_, path)| path.clone()).collect();
            let mut more = Vec::new();
            self.compare(Path::new(""), &mut more);
            changes.extend(more.into_iter().filter(|(kind, path)| {
                *kind != ChangeKind::Modify
                    || (!told.contains(path) && has_changed(&below(&self.root, path), time))
            }));
        }
        let change = |kind| {
            let paths = changes.iter().filter(|(its, _)| *its == kind);
            let paths =
                paths.map(|(_, path)| below(&self.shown, path).to_string_lossy().into_owned());
            Some(FileChange { kind, paths: paths.collect() }).filter(|it| !it.paths.is_empty())
        };
        [ChangeKind::Remove, ChangeKind::Create, ChangeKind::Modify]
            .into_iter()
            .filter_map(change)
            .collect()
    }

    fn compare(&mut self, top: &Path, changes: &mut Vec<(ChangeKind, Box<Path>)>) {
        let found = self.walk(top);
        let before = self.known.range(Box::<Path>::from(top)..).map(|(path, _)| path);
        let before = before.take_while(|path| path.starts_with(top));
        for gone in before.filter(|&path| !found.contains_key(path)).cloned().collect::<Vec<_>>() {
            self.known.remove(&gone);
            changes.push((ChangeKind::Remove, gone));
        }
        for (path, is_folder) in found {
            match self.known.insert(path.clone(), is_folder) {
                None => changes.push((ChangeKind::Create, path)),
                Some(true) if is_folder => {}
                Some(_) => changes.push((ChangeKind::Modify, path)),
            }
        }
    }

    fn walk(&self, top: &Path) -> BTreeMap<Box<Path>, bool> {
        let entries = WalkDir::new(below(&self.root, top))
            .follow_root_links(false)
            .max_depth(self.depth - top.iter().count());
        let entries = entries.into_iter().flatten().filter(|entry| !is_draft(entry.path()));
        let describe = |entry: walkdir::DirEntry| {
            Some((entry.path().strip_prefix(&self.root).ok()?.into(), entry.file_type().is_dir()))
        };
        entries.filter_map(describe).collect()
    }
}

fn has_changed(file: &Path, since: SystemTime) -> bool {
    let Ok(found) = file.symlink_metadata() else { return false };
    // Unlike the time of the content, this one cannot be set back.
    #[cfg(unix)]
    let time = SystemTime::UNIX_EPOCH
        + Duration::from_secs(std::os::unix::fs::MetadataExt::ctime(&found).max(0) as u64);
    #[cfg(not(unix))]
    let time = found.modified().unwrap_or(since);
    time >= since - CLOCK_STEP
}

/// `join` would put a slash after a file's name.
fn below(root: &Path, path: &Path) -> PathBuf {
    if path.as_os_str().is_empty() { root.to_owned() } else { root.join(path) }
}
