//! `fs.watch`. The system says where to look, and a comparison says what has happened there.

mod tree;
mod watches;

use std::collections::BTreeSet;
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};
use std::sync::mpsc::{Receiver, channel};
use std::sync::{Arc, Mutex, Weak};
use std::time::{Duration, Instant, SystemTime};

use notify::event::ModifyKind;
use notify::{Event, EventKind, EventKindMask, RecommendedWatcher, Watcher};
use rvst_protocol::services::watching as protocol;
use rvst_protocol::{Message, Result, ServiceId};

use self::watches::Watches;
use crate::system_error::describe;
use crate::{Client, Connection, Service, lock};

/// An editor saves in several steps, which this much quiet makes one change of.
const QUIET: Duration = Duration::from_millis(40);
/// A file that never comes to rest is told of this often.
const LONGEST_WAIT: Duration = Duration::from_millis(400);

type News = notify::Result<Event>;

/// Watches the user's files.
pub struct Watching;

impl Service for Watching {
    fn id(&self) -> ServiceId {
        ServiceId::Watching
    }

    fn connect(self: Arc<Self>, client: Arc<dyn Client>) -> Connection {
        let mut server = Server { client, watches: None };
        Box::new(move |call| protocol::dispatch(&mut server, call))
    }
}

struct Server {
    client: Arc<dyn Client>,
    watches: Option<Arc<Mutex<Watches>>>,
}

impl Server {
    fn watches(&mut self) -> io::Result<&Mutex<Watches>> {
        let begin = || {
            let config = notify::Config::default()
                .with_follow_symlinks(false)
                .with_event_kinds(EventKindMask::CORE);
            let (news, heard) = channel();
            let system = RecommendedWatcher::new(news, config).map_err(io_error)?;
            let watches = Arc::new(Mutex::new(Watches::new(system)));
            let (weak, client) = (Arc::downgrade(&watches), self.client.clone());
            let thread = std::thread::Builder::new().name("rvst-watch".to_owned());
            thread.spawn(move || report(&heard, &weak, &*client)).map(|_| watches)
        };
        let watches = self.watches.take().map_or_else(begin, Ok)?;
        Ok(self.watches.insert(watches))
    }
}

impl protocol::Watching for Server {
    fn start(&mut self, watch: u32, path: PathBuf, recursive: bool) -> Result<()> {
        let started = self.watches().and_then(|it| lock(it).start(watch, &path, recursive));
        started.map_err(|error| describe(&error, "watch", &path))
    }

    fn stop(&mut self, watch: u32) -> Result<()> {
        self.watches.as_ref().inspect(|watches| lock(watches).stop(watch));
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

/// Runs until the realm and its watcher have gone.
fn report(heard: &Receiver<News>, watches: &Weak<Mutex<Watches>>, client: &dyn Client) {
    let warn = |error| client.log(&format!("rvst: a new folder is not watched: {error}"));
    let mut last_quiet = SystemTime::now();
    while let Ok(first) = heard.recv() {
        let began = Instant::now();
        let more = || (began.elapsed() < LONGEST_WAIT).then(|| heard.recv_timeout(QUIET).ok())?;
        let (mut touched, mut lost_since) = (BTreeSet::new(), None);
        for news in [first].into_iter().chain(std::iter::from_fn(more)) {
            match news {
                Ok(event) if event.need_rescan() => lost_since = Some(last_quiet),
                Ok(Event { kind, paths, .. }) => {
                    touched.extend(paths.into_iter().filter(|path| matters(kind, path)))
                }
                Err(error) => match io_error(error) {
                    // Such as `lost+found`. What cannot be listed has no changes to tell of.
                    error if error.kind() == ErrorKind::PermissionDenied => {}
                    error => warn(error),
                },
            }
        }
        if began.elapsed() < LONGEST_WAIT {
            last_quiet = SystemTime::now();
        }
        let Some(watches) = watches.upgrade() else { return };
        for (id, change) in lock(&watches).update(&touched, lost_since, warn) {
            client.post(Message::FilesChanged(id, change));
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
