//! Carries messages from any thread to the app's.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Condvar, Mutex, MutexGuard, OnceLock, PoisonError};
use std::time::{Duration, Instant};

use serde::Serialize;

#[derive(Default)]
struct Waiting {
    messages: Vec<String>,
    /// When the app was woken, if it has not looked since.
    since: Option<Instant>,
    /// The topic of the last message, if a newer one of that topic may replace it.
    replaceable: Option<&'static str>,
}

/// Messages for the bridge's `onMessage`, and the means to wake the thread that it runs on.
#[derive(Default)]
pub struct Mailbox {
    waiting: Mutex<Waiting>,
    arrived: Condvar,
    awaits_user: AtomicBool,
    waker: OnceLock<Box<dyn Fn() + Send + Sync>>,
}

impl Mailbox {
    /// Queues a message.
    pub fn post(&self, topic: &str, data: impl Serialize) {
        self.push(topic, data, None);
    }

    /// Queues a message that makes an undelivered one of its kind, just before it, needless.
    pub(crate) fn post_latest(&self, topic: &'static str, data: impl Serialize) {
        self.push(topic, data, Some(topic));
    }

    /// Queues an empty message later, from a thread of its own.
    pub(crate) fn post_after(self: &std::sync::Arc<Self>, topic: &'static str, delay: Duration) {
        let mailbox = self.clone();
        std::thread::spawn(move || {
            std::thread::sleep(delay);
            mailbox.post(topic, ());
        });
    }

    /// Makes the app look for messages.
    pub fn wake(&self) {
        let was_awake = {
            let mut waiting = self.lock();
            let was_awake = waiting.since.is_some();
            waiting.since.get_or_insert_with(Instant::now);
            was_awake
        };
        if !was_awake {
            self.arrived.notify_one();
            self.waker.get().inspect(|wake| wake());
        }
    }

    /// For a host that has an event loop of its own: how to wake that loop.
    pub fn set_waker(&self, waker: impl Fn() + Send + Sync + 'static) {
        self.waker.get_or_init(|| Box::new(waker))();
    }

    /// For a host that has none: sleeps until woken, or until the deadline. Says whether it was woken.
    pub fn wait(&self, deadline: Option<Instant>) -> bool {
        let asleep = |waiting: &mut Waiting| waiting.since.is_none();
        match deadline.map(|deadline| deadline.saturating_duration_since(Instant::now())) {
            Some(timeout) => drop(self.arrived.wait_timeout_while(self.lock(), timeout, asleep)),
            None => drop(self.arrived.wait_while(self.lock(), asleep)),
        }
        self.lock().since.is_some()
    }

    /// How long the app has left a wake-up unanswered.
    pub(crate) fn unanswered_for(&self) -> Duration {
        let since = self.lock().since.filter(|_| !self.is_awaiting_user());
        since.map_or(Duration::ZERO, |since| since.elapsed())
    }

    /// Runs a wait for the user, which does not count as the app being stuck.
    pub(crate) fn await_user<T>(&self, wait: impl FnOnce() -> T) -> T {
        self.awaits_user.store(true, Ordering::SeqCst);
        let answer = wait();
        let mut waiting = self.lock();
        waiting.since = waiting.since.map(|_| Instant::now());
        self.awaits_user.store(false, Ordering::SeqCst);
        answer
    }

    pub(crate) fn is_awaiting_user(&self) -> bool {
        self.awaits_user.load(Ordering::SeqCst)
    }

    pub(crate) fn take(&self) -> Vec<String> {
        std::mem::take(&mut *self.lock()).messages
    }

    fn push(&self, topic: &str, data: impl Serialize, replaceable: Option<&'static str>) {
        let Ok(message) = serde_json::to_string(&(topic, data)) else { return };
        let mut waiting = self.lock();
        if replaceable.is_some() && waiting.replaceable == replaceable {
            waiting.messages.pop();
        }
        waiting.replaceable = replaceable;
        waiting.messages.push(message);
        drop(waiting);
        self.wake();
    }

    fn lock(&self) -> MutexGuard<'_, Waiting> {
        self.waiting.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
