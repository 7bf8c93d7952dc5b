//! Keeps to one process for each user. A later launch hands over its arguments, and ends.
//!
//! The first holds a lock, which the system lets go of however it ends. The others leave a letter
//! in a folder that only the user can enter, and see it taken. That is the same on every system,
//! and unlike a socket's name the folder's path may be of any length.

use std::fs::{self, File, TryLockError};
use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::{Duration, Instant};

use notify::{EventKindMask, RecommendedWatcher, RecursiveMode, Watcher};
use rvst_protocol::services::application::Opened;
use rvst_services::files::write_atomically;
use rvst_services::folders::{Folder, Folders, privacy};
use url::Url;

use super::App;

/// A little longer than a closing app may take over its last work.
const PATIENCE: Duration = Duration::from_secs(40);
const LETTER: &str = "launch-1";

pub(super) enum Claim {
    First(Inbox),
    HandedOver,
}

pub(super) struct Inbox {
    folder: PathBuf,
    _lock: File,
    _watcher: Option<Box<RecommendedWatcher>>,
}

/// Sorts a launch's arguments into files and addresses.
pub(crate) fn opened(args: Vec<String>, cwd: &Path) -> Opened {
    let (mut paths, mut urls, mut has_flags) = (Vec::new(), Vec::new(), true);
    for arg in args.iter().filter(|arg| !arg.is_empty()) {
        if has_flags && arg.starts_with('-') {
            has_flags = arg != "--";
            continue;
        }
        // One letter before the colon is a drive, and a file's own name may hold a colon too.
        let url = Url::parse(arg).ok().filter(|url| url.scheme().len() > 1);
        match url.filter(|_| cfg!(windows) || !cwd.join(arg).exists()) {
            Some(url) if url.scheme() == "file" => paths.extend(url.to_file_path()),
            Some(_) => urls.push(arg.clone()),
            None => paths.extend(std::path::absolute(without_steps_up(cwd.join(arg)))),
        }
    }
    let text = |path: &Path| path.to_string_lossy().into_owned();
    Opened { paths: paths.iter().map(|path| text(path)).collect(), urls, args, cwd: text(cwd) }
}

/// So that a file has one name, whichever folder it was opened from. `..` may follow a link.
fn without_steps_up(path: PathBuf) -> PathBuf {
    let start = path.ancestors().find(|it| cfg!(unix) && it.ends_with(".."));
    let plain = |start: &Path| {
        let rest = path.strip_prefix(start).ok()?;
        Some(start.canonicalize().ok()?.iter().chain(rest).collect())
    };
    start.and_then(plain).unwrap_or(path)
}

pub(super) fn claim(folders: &Folders, args: &[String]) -> io::Result<Claim> {
    let folder = folders.make(Folder::Data)?.join(".instance");
    privacy::make_folder(&folder)?;
    let lock = File::options().create(true).append(true).read(true).open(folder.join("lock"))?;
    let letter = folder.join(format!("{}.{LETTER}", std::process::id()));
    let (began, mut is_posted) = (Instant::now(), false);
    loop {
        let is_first = match lock.try_lock() {
            Ok(()) => true,
            Err(TryLockError::WouldBlock) => false,
            Err(TryLockError::Error(cause)) => return Err(cause),
        };
        let gives_up = began.elapsed() > PATIENCE;
        // Whoever removes the letter acts on it, so it is never acted on twice.
        let is_mine = || fs::remove_file(&letter).is_ok();
        if is_posted && (if is_first || gives_up { !is_mine() } else { !letter.exists() }) {
            return Ok(Claim::HandedOver);
        }
        if is_first {
            return Ok(Claim::First(Inbox { folder, _lock: lock, _watcher: None }));
        }
        if gives_up {
            return Err(io::Error::new(
                io::ErrorKind::TimedOut,
                "it is running, and does not answer",
            ));
        }
        if !std::mem::replace(&mut is_posted, true) {
            let opened = opened(args.to_vec(), &std::env::current_dir().unwrap_or_default());
            write_atomically(&letter, &serde_json::to_vec(&opened)?)?;
        }
        std::thread::sleep(Duration::from_millis(5));
    }
}

impl Inbox {
    /// Passes letters on to the app for as long as this lives.
    pub(super) fn serve(self, app: &Arc<App>) -> notify::Result<Self> {
        let (weak, folder) = (Arc::downgrade(app), self.folder.clone());
        let collect = move || weak.upgrade().iter().for_each(|app| collect(&folder, app));
        let config = notify::Config::default().with_event_kinds(EventKindMask::CORE);
        let on_change = collect.clone();
        let mut watcher = RecommendedWatcher::new(move |_| on_change(), config)?;
        watcher.watch(&self.folder, RecursiveMode::NonRecursive)?;
        collect();
        Ok(Self { _watcher: Some(Box::new(watcher)), ..self })
    }
}

/// An app that is ending leaves them, so that their senders take its place.
fn collect(folder: &Path, app: &Arc<App>) {
    let paths = folder.read_dir().into_iter().flatten().flatten().map(|entry| entry.path());
    for path in paths.filter(|path| path.extension() == Some(LETTER.as_ref()) && !app.is_ending()) {
        let age =
            path.metadata().and_then(|it| it.modified()).ok().and_then(|it| it.elapsed().ok());
        let opened = fs::read(&path).ok().and_then(|letter| serde_json::from_slice(&letter).ok());
        // The sender of an old one was killed while it waited.
        if fs::remove_file(&path).is_ok() && age.is_none_or(|age| age < PATIENCE) {
            opened.into_iter().for_each(|opened| app.hand_over(opened));
        }
    }
}
