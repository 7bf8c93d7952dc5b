//! Work that must not hold up a frame, such as reading and decoding an image.

use std::collections::VecDeque;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::mpsc::{Receiver, Sender, channel};
use std::sync::{Arc, Mutex, PoisonError};

use crate::Engine;

/// Wakes the app's thread. It may be called from any thread.
pub type Waker = Arc<dyn Fn() + Send + Sync>;

type Finish = Box<dyn FnOnce(&mut Engine) + Send>;
type Job = Box<dyn FnOnce() -> Finish + Send>;

/// As many as a browser's connections to one host; jobs mostly wait.
const MAX_THREADS: usize = 6;

#[derive(Default)]
struct Queue {
    jobs: VecDeque<Job>,
    threads: usize,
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

    pub(crate) fn wake(&self) {
        (self.waker)();
    }

    pub(crate) fn next_finished(&mut self) -> Option<Finish> {
        self.finished.1.try_recv().ok().inspect(|_| self.pending -= 1)
    }

    fn push(&mut self, job: Job) {
        self.pending += 1;
        let mut queue = self.queue.lock().unwrap_or_else(PoisonError::into_inner);
        queue.jobs.push_back(job);
        if queue.threads < MAX_THREADS {
            queue.threads += 1;
            let (queue, finished) = (self.queue.clone(), self.finished.0.clone());
            let waker = self.waker.clone();
            std::thread::spawn(move || work(&queue, &finished, &waker));
        }
    }
}

fn work(queue: &Mutex<Queue>, finished: &Sender<Finish>, waker: &Waker) {
    loop {
        let mut locked = queue.lock().unwrap_or_else(PoisonError::into_inner);
        let Some(job) = locked.jobs.pop_front() else {
            locked.threads -= 1;
            return;
        };
        drop(locked);
        if finished.send(job()).is_ok() {
            waker();
        }
    }
}

impl Engine {
    /// Runs `work` on another thread, then `finish` on this one. A panic arrives as an error.
    pub fn spawn<T: Send + 'static>(
        &mut self,
        work: impl FnOnce() -> Result<T, String> + Send + 'static,
        finish: impl FnOnce(&mut Engine, Result<T, String>) + Send + 'static,
    ) {
        self.background.push(Box::new(move || {
            let result = catch_unwind(AssertUnwindSafe(work));
            let result = result.unwrap_or_else(|_| Err("the decoder failed".to_owned()));
            Box::new(move |engine| finish(engine, result))
        }));
    }

    /// How many spawned jobs have not been finished yet.
    pub fn pending_jobs(&self) -> usize {
        self.background.pending
    }
}
