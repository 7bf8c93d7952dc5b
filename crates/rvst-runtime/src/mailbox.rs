//! Carries messages from any thread to a realm's.

use std::mem::{Discriminant, discriminant};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Condvar, Mutex, MutexGuard, OnceLock, PoisonError};
use std::time::{Duration, Instant};

use rvst_protocol::Message;

#[derive(Default)]
struct Waiting {
    messages: Vec<Message>,
    /// Under the virtual clock: what other realms have sent, until this one's turn.
    held: Option<Vec<Message>>,
    /// When the app was woken, if it has not looked since.
    since: Option<Instant>,
    /// The topic of the last message, if a newer one of that topic may replace it.
    replaceable: Option<Discriminant<Message>>,
}

/// Messages for the bridge's `onMessage`, and the means to wake the thread that it runs on.
pub struct Mailbox {
    waiting: Mutex<Waiting>,
    arrived: Condvar,
    is_excused: AtomicBool,
    waker: OnceLock<Box<dyn Fn() + Send + Sync>>,
}

impl Mailbox {
    pub(crate) fn new(in_lockstep: bool) -> Self {
        let waiting = Waiting { held: in_lockstep.then(Vec::new), ..Waiting::default() }.into();
        Self { waiting, arrived: Condvar::new(), is_excused: false.into(), waker: OnceLock::new() }
    }

    /// Queues a message from another realm, which under the virtual clock waits for a turn.
    pub(crate) fn post_in_turn(&self, message: Message) {
        if let Some(held) = &mut self.lock().held {
            return held.push(message);
        }
        self.post(message);
    }

    /// Delivers what is held, and says whether there was any.
    pub(crate) fn release(&self) -> bool {
        self.deliver(|held| held.as_mut().map(std::mem::take))
    }

    /// Delivers what is held, and holds no more.
    pub(crate) fn stop_holding(&self) {
        self.deliver(Option::take);
    }

    pub(crate) fn is_holding(&self) -> bool {
        self.lock().held.is_some()
    }

    pub(crate) fn holds_any(&self) -> bool {
        self.lock().held.as_ref().is_some_and(|held| !held.is_empty())
    }

    fn deliver(
        &self,
        take: impl FnOnce(&mut Option<Vec<Message>>) -> Option<Vec<Message>>,
    ) -> bool {
        let mut waiting = self.lock();
        let Some(held) = take(&mut waiting.held).filter(|held| !held.is_empty()) else {
            return false;
        };
        waiting.messages.extend(held);
        waiting.replaceable = None;
        drop(waiting);
        self.wake();
        true
    }

    /// Queues a message.
    pub fn post(&self, message: Message) {
        self.push(message, false);
    }

    /// Queues a message that makes an undelivered one of its kind, just before it, needless.
    pub(crate) fn post_latest(&self, message: Message) {
        self.push(message, true);
    }

    /// Queues a message later, from a thread of its own.
    pub(crate) fn post_after(self: &std::sync::Arc<Self>, message: Message, delay: Duration) {
        let mailbox = self.clone();
        std::thread::spawn(move || {
            std::thread::sleep(delay);
            mailbox.post(message);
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
        let since = self.lock().since.filter(|_| !self.is_excused.load(Ordering::SeqCst));
        since.map_or(Duration::ZERO, |since| since.elapsed())
    }

    /// Runs a wait for the user or for another realm, which does not count as being stuck.
    pub(crate) fn excuse<T>(&self, wait: impl FnOnce() -> T) -> T {
        self.is_excused.store(true, Ordering::SeqCst);
        let answer = wait();
        let mut waiting = self.lock();
        waiting.since = waiting.since.map(|_| Instant::now());
        self.is_excused.store(false, Ordering::SeqCst);
        answer
    }

    /// Whether such a message waits to be taken.
    pub(crate) fn has(&self, is_wanted: impl Fn(&Message) -> bool) -> bool {
        self.lock().messages.iter().any(is_wanted)
    }

    pub(crate) fn take(&self) -> Vec<Message> {
        let mut waiting = self.lock();
        (waiting.since, waiting.replaceable) = (None, None);
        std::mem::take(&mut waiting.messages)
    }

    fn push(&self, message: Message, is_replaceable: bool) {
        let replaceable = is_replaceable.then(|| discriminant(&message));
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
