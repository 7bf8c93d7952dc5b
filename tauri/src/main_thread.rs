//! Tauri's main thread. It is that of the windows, or with no display one that only waits for tasks.
//!
//! Events always come as tasks, so the app's handlers never run inside each other.

use std::cell::RefCell;
use std::collections::VecDeque;
use std::sync::mpsc::channel;
use std::sync::{Arc, Condvar, Mutex, OnceLock, PoisonError};
use std::thread::{self, ThreadId};

use rvst_shell::managed::Desktop;
use tauri_runtime::{Error, Result, RunEvent};

use crate::{Message, lock};

type Task = Box<dyn FnOnce() + Send>;
type Handler = Box<dyn FnMut(RunEvent<Message>)>;

struct Queue {
    thread: Option<ThreadId>,
    tasks: VecDeque<Task>,
    is_closed: bool,
}

static QUEUE: Mutex<Queue> =
    Mutex::new(Queue { thread: None, tasks: VecDeque::new(), is_closed: false });
static POSTED: Condvar = Condvar::new();
static DESKTOP: OnceLock<Arc<Desktop>> = OnceLock::new();

thread_local! {
    static HANDLER: RefCell<Option<Handler>> = const { RefCell::new(None) };
}

/// Makes this thread the main one.
pub(crate) fn claim(desktop: Option<&Arc<Desktop>>) {
    lock(&QUEUE).thread = Some(thread::current().id());
    desktop.inspect(|&desktop| _ = DESKTOP.set(desktop.clone()));
}

pub(crate) fn is_current() -> bool {
    lock(&QUEUE).thread == Some(thread::current().id())
}

pub(crate) fn set_handler(handler: Handler) {
    HANDLER.set(Some(handler));
}

/// Gives the app an event. Call it from a task.
pub(crate) fn emit(event: RunEvent<Message>) {
    if let Some(mut handler) = HANDLER.take() {
        handler(event);
        HANDLER.set(Some(handler));
    }
}

/// Runs a task after those before it.
pub(crate) fn post(task: impl FnOnce() + Send + 'static) -> Result<()> {
    let mut queue = lock(&QUEUE);
    if queue.is_closed {
        return Err(Error::EventLoopClosed);
    }
    queue.tasks.push_back(Box::new(task));
    let is_first = queue.tasks.len() == 1;
    drop(queue);
    if is_first {
        wake();
    }
    Ok(())
}

fn wake() {
    POSTED.notify_one();
    DESKTOP.get().inspect(|desktop| desktop.post(run_tasks));
}

/// The same, but on the main thread at once, as Tauri counts on.
pub(crate) fn run(task: impl FnOnce() + Send + 'static) -> Result<()> {
    if is_current() {
        task();
        return Ok(());
    }
    #[cfg(target_os = "linux")]
    crate::menus::expect_change();
    post(task)
}

/// Works on the main thread, and waits for the outcome.
pub(crate) fn call<T: Send + 'static>(
    work: impl FnOnce() -> Result<T> + Send + 'static,
) -> Result<T> {
    if is_current() {
        return work();
    }
    let (sender, outcome) = channel();
    post(move || _ = sender.send(work()))?;
    outcome.recv().map_err(|_| Error::EventLoopClosed)?
}

/// Runs only what waits now, so that a flood of tasks leaves the windows their turn.
fn run_tasks() {
    let tasks = std::mem::take(&mut lock(&QUEUE).tasks);
    tasks.into_iter().take_while(|_| !is_closed()).for_each(|task| task());
    if !is_closed() {
        #[cfg(target_os = "linux")]
        crate::menus::refresh();
        emit(RunEvent::MainEventsCleared);
    }
}

fn is_closed() -> bool {
    lock(&QUEUE).is_closed
}

/// No task runs after this.
pub(crate) fn close() {
    let mut queue = lock(&QUEUE);
    queue.is_closed = true;
    let tasks = std::mem::take(&mut queue.tasks);
    // Dropping a task may post another.
    drop(queue);
    drop(tasks);
}

/// Runs tasks with no event loop of the platform's, until [`close`].
pub(crate) fn serve() {
    while !is_closed() {
        let waited = POSTED.wait_while(lock(&QUEUE), |queue| queue.tasks.is_empty());
        drop(waited.unwrap_or_else(PoisonError::into_inner));
        run_tasks();
    }
}
