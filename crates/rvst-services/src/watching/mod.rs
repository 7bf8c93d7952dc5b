//! `fs.watch`. The system says where to look, and a comparison says what has happened there.

mod tree;

use std::collections::{BTreeSet, HashMap};
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};
use std::sync::mpsc::{Receiver, Sender, channel};
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use notify::event::ModifyKind;
use notify::{Event, EventKind, EventKindMask, RecommendedWatcher, RecursiveMode, Watcher};
use rvst_protocol::services::watching as protocol;
use rvst_protocol::{Message, Result, ServiceId};

use self::tree::Tree;
use crate::system_error::describe;
use crate::{Client, Connection, Service, lock};

/// An editor saves in several steps, which this much quiet makes one change of.
const QUIET: Duration = Duration::from_millis(40);
/// A file that never comes to rest is told of this often.
const LONGEST_WAIT: Duration = Duration::from_millis(400);

type Trees = Arc<Mutex<HashMap<u32, Tree>>>;
type News = notify::Result<Event>;

/// Watches the user's files.
pub struct Watching;

impl Service for Watching {
    fn id(&self) -> ServiceId {
        ServiceId::Watching
    }

    fn connect(self: Arc<Self>, client: Arc<dyn Client>) -> Connection {
        let ((news, heard), trees) = (channel(), Trees::default());
        let compared = trees.clone();
        std::thread::spawn(move || report(&heard, &compared, &*client));
        let mut server = Server { news, trees, flat: None, sources: HashMap::new() };
        Box::new(move |call| protocol::dispatch(&mut server, call))
    }
}

enum Source {
    /// One folder, in the watcher that all such share: Linux gives a user only 128 watchers.
    Flat(PathBuf),
    /// A watcher of its own, since ending one of two watches that overlap would end the other.
    Deep(#[allow(dead_code, reason = "it watches until it is dropped")] RecommendedWatcher),
}

struct Server {
    news: Sender<News>,
    trees: Trees,
    flat: Option<RecommendedWatcher>,
    sources: HashMap<u32, Source>,
}

impl Server {
    fn watcher(&self) -> notify::Result<RecommendedWatcher> {
        let config = notify::Config::default()
            .with_follow_symlinks(false)
            .with_event_kinds(EventKindMask::CORE);
        RecommendedWatcher::new(self.news.clone(), config)
    }

    fn listen(&mut self, folder: &Path, is_deep: bool) -> notify::Result<Source> {
        if is_deep {
            let mut watcher = self.watcher()?;
            return watcher.watch(folder, RecursiveMode::Recursive).map(|()| Source::Deep(watcher));
        }
        let flat = self.flat.take().map_or_else(|| self.watcher(), Ok)?;
        self.flat.insert(flat).watch(folder, RecursiveMode::NonRecursive)?;
        Ok(Source::Flat(folder.to_owned()))
    }

    fn begin(&mut self, id: u32, path: &Path, recursive: bool) -> io::Result<()> {
        let root = path.canonicalize()?;
        // A file is watched through its folder, since saving by a rename makes it another file.
        let (folder, depth) = match root.parent().filter(|_| !root.is_dir()) {
            Some(parent) => (parent, 0),
            None => (&*root, if recursive { usize::MAX } else { 1 }),
        };
        // News that comes while the tree is read waits for it.
        let trees = self.trees.clone();
        let mut trees = lock(&trees);
        let source = self.listen(folder, depth > 1).map_err(io_error)?;
        self.sources.insert(id, source);
        trees.insert(id, Tree::read(root, std::path::absolute(path)?, depth));
        Ok(())
    }
}

impl protocol::Watching for Server {
    fn start(&mut self, watch: u32, path: PathBuf, recursive: bool) -> Result<()> {
        self.begin(watch, &path, recursive).map_err(|error| describe(&error, "watch", &path))
    }

    fn stop(&mut self, watch: u32) -> Result<()> {
        lock(&self.trees).remove(&watch);
        if let (Some(Source::Flat(folder)), Some(flat)) =
            (self.sources.remove(&watch), &mut self.flat)
            && !self
                .sources
                .values()
                .any(|it| matches!(it, Source::Flat(other) if *other == folder))
        {
            // It fails if the folder has gone, and the watch with it.
            let _ = flat.unwatch(&folder);
        }
        Ok(())
    }
}

fn io_error(error: notify::Error) -> io::Error {
    match error.kind {
        notify::ErrorKind::Io(cause) => cause,
        notify::ErrorKind::PathNotFound => ErrorKind::NotFound.into(),
        notify::ErrorKind::MaxFilesWatch => io::Error::new(
            ErrorKind::StorageFull,
            "it has more folders than the system lets a user watch (fs.inotify.max_user_watches)",
        ),
        _ => io::Error::other(error),
    }
}

/// Runs until the realm and its watchers have gone.
fn report(heard: &Receiver<News>, trees: &Trees, client: &dyn Client) {
    while let Ok(first) = heard.recv() {
        let began = Instant::now();
        let more = || (began.elapsed() < LONGEST_WAIT).then(|| heard.recv_timeout(QUIET).ok())?;
        let (mut touched, mut has_lost_news) = (BTreeSet::new(), false);
        for news in [first].into_iter().chain(std::iter::from_fn(more)) {
            match news {
                Ok(event) if event.need_rescan() => has_lost_news = true,
                Ok(Event { kind, paths, .. }) => {
                    touched.extend(paths.into_iter().filter(|path| matters(kind, path)))
                }
                Err(error) if matches!(error.kind, notify::ErrorKind::MaxFilesWatch) => {
                    client.log(&format!("rvst: a new folder is not watched: {error}"))
                }
                Err(_) => has_lost_news = true,
            }
        }
        for (&id, tree) in lock(trees).iter_mut() {
            for change in tree.update(&touched, has_lost_news) {
                client.post(Message::FilesChanged(id, change));
            }
        }
    }
}

/// A folder's own time changes with its entries, which are told of in their own right.
fn matters(kind: EventKind, path: &Path) -> bool {
    match kind {
        EventKind::Access(_) => false,
        EventKind::Modify(ModifyKind::Name(_)) => true,
        EventKind::Modify(_) => !path.is_dir(),
        _ => true,
    }
}
