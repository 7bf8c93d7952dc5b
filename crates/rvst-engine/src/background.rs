//! Work that must not hold up a frame, such as reading and decoding an image.

use std::collections::VecDeque;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::mpsc::{Receiver, Sender, channel};
use std::sync::{Arc, Mutex, PoisonError};

use rustc_hash::FxHashMap;
use rvst_core::{Cancellation, Resource, ResourceError};
use rvst_paint::images::PictureError;
use rvst_text::FontError;

use crate::Engine;
use crate::preload::Download;

/// Wakes the app's thread. It may be called from any thread.
pub type Waker = Arc<dyn Fn() + Send + Sync>;

/// Why a picture or a font cannot be used.
#[derive(Debug, thiserror::Error)]
pub(crate) enum LoadError {
    #[error(transparent)]
    Read(#[from] ResourceError),
    #[error(transparent)]
    Font(#[from] FontError),
    #[error("cannot show {url}: {cause}")]
    Picture { url: String, cause: PictureError },
    #[error(transparent)]
    Decode(#[from] PictureError),
    #[error("the decoder failed")]
    Panicked,
}

type Finish = Box<dyn FnOnce(&mut Engine) + Send>;
type Job = Box<dyn FnOnce() -> Finish + Send>;

/// As many as a browser's connections to one server.
const THREADS_PER_LANE: usize = 6;
/// Keeps a page with pictures from very many servers within the system's limit on open files.
const MAX_DOWNLOADS: usize = 96;

/// The server that a job waits for, if any. A slow one holds up only its own lane.
type Lane = Option<String>;

#[derive(Default)]
struct Queue {
    jobs: VecDeque<(Lane, Job)>,
    running: FxHashMap<Lane, usize>,
    downloads: usize,
}

impl Queue {
    fn has_room(&self, lane: &Lane) -> bool {
        self.running.get(lane).is_none_or(|&count| count < THREADS_PER_LANE)
            && (lane.is_none() || self.downloads < MAX_DOWNLOADS)
    }

    fn enter(&mut self, lane: &Lane) {
        *self.running.entry(lane.clone()).or_default() += 1;
        self.downloads += usize::from(lane.is_some());
    }

    /// Leaves a lane, and takes the oldest job that can run then.
    fn leave(&mut self, lane: Lane) -> Option<(Lane, Job)> {
        self.downloads -= usize::from(lane.is_some());
        if let Some(count @ 2..) = self.running.remove(&lane) {
            self.running.insert(lane, count - 1);
        }
        let at = self.jobs.iter().position(|(lane, _)| self.has_room(lane))?;
        self.jobs.remove(at).inspect(|(lane, _)| self.enter(lane))
    }
}

/// Threads that exist only while there is work.
pub(crate) struct Background {
    queue: Arc<Mutex<Queue>>,
    finished: (Sender<Finish>, Receiver<Finish>),
    pending: usize,
    waker: Waker,
}

impl Background {
    pub(crate) fn new(waker: Waker) -> Self {
        Self { queue: Arc::default(), finished: channel(), pending: 0, waker }
    }

    pub(crate) fn waker(&self) -> Waker {
        self.waker.clone()
    }

    pub(crate) fn wake(&self) {
        (self.waker)();
    }

    pub(crate) fn next_finished(&mut self) -> Option<Finish> {
        self.finished.1.try_recv().ok().inspect(|_| self.pending -= 1)
    }

    /// `finish` gets nothing if `work` panics.
    fn push<T: Send + 'static>(
        &mut self,
        lane: Lane,
        work: impl FnOnce() -> T + Send + 'static,
        finish: impl FnOnce(&mut Engine, Option<T>) + Send + 'static,
    ) {
        let job: Job = Box::new(move || {
            let result = catch_unwind(AssertUnwindSafe(work)).ok();
            Box::new(move |engine| finish(engine, result))
        });
        self.pending += 1;
        let mut queue = self.queue.lock().unwrap_or_else(PoisonError::into_inner);
        if !queue.has_room(&lane) {
            return queue.jobs.push_back((lane, job));
        }
        queue.enter(&lane);
        let (queue, finished) = (self.queue.clone(), self.finished.0.clone());
        let (waker, mut next) = (self.waker.clone(), Some((lane, job)));
        std::thread::spawn(move || {
            while let Some((lane, job)) = next {
                if finished.send(job()).is_ok() {
                    waker();
                }
                next = queue.lock().unwrap_or_else(PoisonError::into_inner).leave(lane);
            }
        });
    }
}

impl Engine {
    /// Runs `work` on another thread, then `finish` on this one. A panic arrives as an error.
    pub(crate) fn spawn<T: Send + 'static>(
        &mut self,
        work: impl FnOnce() -> Result<T, LoadError> + Send + 'static,
        finish: impl FnOnce(&mut Engine, Result<T, LoadError>) + Send + 'static,
    ) {
        self.background.push(None, work, |engine, result| {
            finish(engine, result.unwrap_or(Err(LoadError::Panicked)));
        });
    }

    /// Reads an address on another thread. Once that is cancelled, `finish` is not called.
    pub(crate) fn fetch(
        &mut self,
        url: String,
        finish: impl FnOnce(&mut Engine, Result<Resource, ResourceError>) + Send + 'static,
    ) -> Cancellation {
        let download = self.preloads.take(&url).unwrap_or_default();
        self.fetch_into(url, download, finish)
    }

    /// The same, where another thread may have filled `download` or be doing so.
    pub(crate) fn fetch_into(
        &mut self,
        url: String,
        download: Download,
        finish: impl FnOnce(&mut Engine, Result<Resource, ResourceError>) + Send + 'static,
    ) -> Cancellation {
        let server = url.split('/').nth(2).filter(|_| !self.resources.is_local(&url));
        let lane = server.map(str::to_owned);
        let (resources, cancellation) = (self.resources.clone(), Cancellation::default());
        let (in_work, in_finish) = (cancellation.clone(), cancellation.clone());
        let work = move || {
            let read = || download.get_or_init(|| resources.read_until(&url, &in_work)).clone();
            (!in_work.is_cancelled()).then(read)
        };
        self.background.push(lane, work, move |engine, outcome| {
            let outcome = outcome.unwrap_or(Some(Err(ResourceError::Panicked)));
            if let Some(outcome) = outcome.filter(|_| !in_finish.is_cancelled()) {
                finish(engine, outcome);
            }
        });
        cancellation
    }

    /// How many spawned jobs have not been finished yet.
    pub fn pending_jobs(&self) -> usize {
        self.background.pending
    }
}
