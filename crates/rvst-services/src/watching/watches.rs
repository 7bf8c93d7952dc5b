//! A realm's watches. They share one of the system's watchers, of which Linux gives a user 128.

use std::collections::{BTreeSet, HashMap};
use std::io;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use notify::{RecommendedWatcher, RecursiveMode, Watcher};
use rvst_protocol::services::watching::FileChange;

use super::io_error;
use super::tree::Tree;

struct Watch {
    tree: Tree,
    folder: PathBuf,
    /// What the system watches: the folder, or while that is gone the nearest one above it.
    anchor: PathBuf,
    /// The link that the app named, which may be replaced by a file or by another link.
    link: Option<PathBuf>,
}

impl Watch {
    fn places(&self) -> impl Iterator<Item = &Path> {
        [&*self.anchor].into_iter().chain(self.link.as_deref().and_then(Path::parent))
    }

    /// Says whether the link has changed.
    fn follow_link(&mut self, touched: &BTreeSet<PathBuf>) -> bool {
        let Some(link) = self.link.as_ref().filter(|it| touched.contains(*it)) else {
            return false;
        };
        let root = link.canonicalize().unwrap_or_else(|_| link.clone());
        self.folder = root.parent().filter(|_| self.tree.depth == 0).unwrap_or(&root).to_owned();
        self.tree.root = root;
        true
    }
}

pub(super) struct Watches {
    system: RecommendedWatcher,
    all: HashMap<u32, Watch>,
}

impl Watches {
    pub(super) fn new(system: RecommendedWatcher) -> Self {
        Self { system, all: HashMap::new() }
    }

    pub(super) fn start(&mut self, id: u32, path: &Path, recursive: bool) -> io::Result<()> {
        let (root, shown) = (path.canonicalize()?, std::path::absolute(path)?);
        // A file is watched through its folder, since saving by a rename makes it another file.
        let (folder, depth) = match root.parent().filter(|_| !root.is_dir()) {
            Some(parent) => (parent.to_owned(), 0),
            None => (root.clone(), if recursive { usize::MAX } else { 1 }),
        };
        let link = match shown.parent().zip(shown.file_name()).filter(|_| shown.is_symlink()) {
            Some((parent, name)) => Some(parent.canonicalize()?.join(name)),
            None => None,
        };
        let (tree, anchor) = (Tree::new(root, shown, depth), folder.clone());
        let watch = Watch { tree, folder, anchor, link };
        let places: Vec<_> = watch.places().map(Path::to_owned).collect();
        self.all.insert(id, watch);
        places.iter().try_for_each(|it| self.listen(it)).inspect_err(|_| self.stop(id))?;
        self.all.entry(id).and_modify(|watch| watch.tree.read());
        Ok(())
    }

    pub(super) fn stop(&mut self, id: u32) {
        let places = self.all.get(&id).into_iter().flat_map(Watch::places);
        let before: Vec<_> = places.map(|it| (it.to_owned(), self.mode_at(it))).collect();
        self.all.remove(&id);
        for (place, mode) in before {
            if self.mode_at(&place) != mode {
                let _ = self.listen(&place);
            }
        }
    }

    /// Says what has changed at these paths, and anywhere since news began to be lost.
    pub(super) fn update(
        &mut self,
        touched: &BTreeSet<PathBuf>,
        lost_since: Option<SystemTime>,
        warn: impl Fn(io::Error),
    ) -> Vec<(u32, FileChange)> {
        let mut replaced = BTreeSet::new();
        for id in self.all.keys().copied().collect::<Vec<_>>() {
            let Some(watch) = self.all.get_mut(&id) else { continue };
            let is_replaced = watch.follow_link(touched)
                || watch.folder.ancestors().any(|it| touched.contains(it));
            if is_replaced {
                replaced.insert(id);
            }
            if is_replaced || lost_since.is_some() {
                self.anchor_again(id).unwrap_or_else(&warn);
            }
        }
        // It answers once it watches the new folders. Listing one sooner could miss a file.
        let _ = self.system.watched_paths();
        let changes = self.all.iter_mut().flat_map(|(&id, watch)| {
            let whole = replaced.contains(&id).then(|| BTreeSet::from([watch.tree.root.clone()]));
            watch
                .tree
                .update(whole.as_ref().unwrap_or(touched), lost_since)
                .into_iter()
                .map(move |change| (id, change))
        });
        changes.collect()
    }

    fn anchor_again(&mut self, id: u32) -> io::Result<()> {
        let nearest = |it: &Path| it.ancestors().find(|it| it.is_dir()).unwrap_or(it).to_owned();
        while let Some(watch) = self.all.get_mut(&id) {
            let (folder, anchor) = (watch.folder.clone(), nearest(&watch.folder));
            let former = std::mem::replace(&mut watch.anchor, anchor.clone());
            if former != anchor {
                let _ = self.listen(&former);
            }
            let outcome = self.listen(&anchor);
            // A folder may have come or gone before the system was listening.
            if nearest(&folder) == anchor {
                return outcome;
            }
        }
        Ok(())
    }

    fn mode_at(&self, folder: &Path) -> Option<RecursiveMode> {
        let here = self.all.values().filter(|watch| watch.places().any(|it| it == folder));
        let is_deep = here.map(|watch| watch.tree.depth > 1 && watch.folder == folder).max()?;
        Some(if is_deep { RecursiveMode::Recursive } else { RecursiveMode::NonRecursive })
    }

    /// Has the system watch a folder as deeply as is wanted now, which may be not at all.
    fn listen(&mut self, folder: &Path) -> io::Result<()> {
        match self.mode_at(folder) {
            Some(mode) => self.system.watch(folder, mode),
            None => self.system.unwatch(folder),
        }
        .map_err(io_error)
    }
}
