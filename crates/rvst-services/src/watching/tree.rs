//! What a watch last saw. Only against that is a rename over a file a change and not a new file.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use rvst_protocol::services::watching::{ChangeKind, FileChange};
use walkdir::WalkDir;

use crate::files::is_draft;

pub(super) struct Tree {
    /// As the system names it, with no links.
    root: PathBuf,
    /// As the app named it.
    shown: PathBuf,
    depth: usize,
    /// Whether each path, relative to the root, is a folder.
    known: BTreeMap<Box<Path>, bool>,
}

impl Tree {
    pub(super) fn read(root: PathBuf, shown: PathBuf, depth: usize) -> Self {
        let mut tree = Self { root, shown, depth, known: BTreeMap::new() };
        tree.known = tree.walk(Path::new(""));
        tree
    }

    /// Looks again at these paths, or at all, and says what has changed.
    pub(super) fn update(&mut self, touched: &BTreeSet<PathBuf>, all: bool) -> Vec<FileChange> {
        let mut changes = Vec::new();
        let within = touched.iter().filter_map(|path| path.strip_prefix(&self.root).ok());
        let within: Vec<_> = all.then_some(Path::new("")).into_iter().chain(within).collect();
        let mut compared: Option<&Path> = None;
        for path in within {
            // A folder sorts just before what it holds.
            if path.iter().count() <= self.depth && compared.is_none_or(|it| !path.starts_with(it))
            {
                self.compare(compared.insert(path), &mut changes);
            }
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

/// `join` would put a slash after a file's name.
fn below(root: &Path, path: &Path) -> PathBuf {
    if path.as_os_str().is_empty() { root.to_owned() } else { root.join(path) }
}
