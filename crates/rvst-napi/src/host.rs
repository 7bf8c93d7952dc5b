//! Gives an app's realms their threads on Node.
//!
//! The first runs on the thread that started the app. Only script can start one of Node's threads,
//! and any realm's script may be stuck, so the others are started by a supervisor that runs no app.

use std::cell::Cell;
use std::collections::HashMap;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use napi::Result;
use napi::bindgen_prelude::{FnArgs, Function};
use napi::threadsafe_function::ThreadsafeFunctionCallMode::NonBlocking;
use napi_derive::napi;
use rvst_quickjs::{QuickJs, Scripts};
use rvst_runtime::{App, RealmId, RealmSeed, ScriptEngine, ScriptHost, ending};

use crate::to_js_error;

pub(crate) const FIRST_REALM: RealmId = 1;
/// How long Node's `exit` listeners have where the first realm's thread does not run them.
const EXIT_PATIENCE: Duration = Duration::from_secs(4);

thread_local! {
    /// Whether this thread has a session, and so will hear of the app's end.
    pub(crate) static RUNS_SCRIPT: Cell<bool> = const { Cell::new(false) };
}

/// By the number that script knows each app by.
static HOSTS: Mutex<Vec<Arc<NodeHost>>> = Mutex::new(Vec::new());

/// A realm, and whether to start it or to stop it.
type Order = (RealmId, bool);

#[derive(Default)]
struct State {
    app: Option<Arc<App>>,
    /// The realms whose threads have yet to take them.
    seeds: HashMap<RealmId, RealmSeed>,
    /// What waits for the supervisor to start.
    orders: Vec<Order>,
    supervisor: Option<Box<dyn Fn(Order) + Send>>,
    wake_first: Option<Box<dyn Fn() + Send>>,
    is_first_stuck: bool,
    /// Whether no thread waits for the app's end, since the first realm has gone or is supervised.
    is_leaderless: bool,
}

pub(crate) struct NodeHost {
    quickjs: Arc<QuickJs>,
    state: Mutex<State>,
    needs_supervisor: AtomicBool,
}

impl NodeHost {
    /// Also returns the app's number.
    pub(crate) fn register(bridge: String) -> (Arc<Self>, u32) {
        let quickjs = QuickJs::new(Scripts::Folder(bridge.into()));
        let host =
            Arc::new(Self { quickjs, state: Mutex::default(), needs_supervisor: false.into() });
        let mut hosts = HOSTS.lock().unwrap_or_else(PoisonError::into_inner);
        hosts.push(host.clone());
        (host, hosts.len() as u32 - 1)
    }

    pub(crate) fn of(app: u32) -> Result<Arc<Self>> {
        let host = HOSTS.lock().unwrap_or_else(PoisonError::into_inner).get(app as usize).cloned();
        host.ok_or_else(|| to_js_error("no such app has been started"))
    }

    pub(crate) fn take_seed(&self, realm: RealmId) -> Option<RealmSeed> {
        self.state().seeds.remove(&realm)
    }

    pub(crate) fn keep(&self, app: Arc<App>) {
        self.state().app = Some(app);
    }

    pub(crate) fn app(&self) -> Option<Arc<App>> {
        self.state().app.clone()
    }

    /// The first thread ends the process, so that Node's `exit` listeners run.
    pub(crate) fn wake_at_end(&self, wake: impl Fn() + Send + 'static) {
        self.state().wake_first = Some(Box::new(wake));
    }

    pub(crate) fn has_leading_thread(&self) -> bool {
        !self.state().is_leaderless
    }

    pub(crate) fn needs_supervisor(&self) -> bool {
        self.needs_supervisor.load(Ordering::Relaxed)
    }

    fn order(&self, order: Order) {
        let mut state = self.state();
        match &state.supervisor {
            Some(supervisor) => supervisor(order),
            None => state.orders.push(order),
        }
    }

    fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl ScriptHost for NodeHost {
    fn start(&self, seed: RealmSeed) {
        if seed.engine() == ScriptEngine::QuickJs {
            return self.quickjs.start(seed);
        }
        let id = seed.handle().id;
        self.state().seeds.insert(id, seed);
        if id != FIRST_REALM {
            self.needs_supervisor.store(true, Ordering::Relaxed);
            self.order((id, true));
        }
    }

    fn interrupt(&self, realm: RealmId) {
        self.state().is_first_stuck |= realm == FIRST_REALM;
        self.order((realm, false));
    }

    fn finish(&self, status: i32) {
        let state = self.state();
        if state.is_first_stuck || (state.is_leaderless && !RUNS_SCRIPT.get()) {
            ending::exit(status);
        }
        if state.is_leaderless {
            // This thread ends the process after its `exit` listeners, unless one of them is stuck.
            std::thread::spawn(move || {
                std::thread::sleep(EXIT_PATIENCE);
                ending::exit(status)
            });
        } else {
            state.wake_first.as_ref().inspect(|wake| wake());
        }
    }
}

/// Calls `obey` on this thread with each realm to start or to stop.
#[napi(catch_unwind)]
pub fn supervise(app: u32, obey: Function<'_, FnArgs<Order>, ()>) -> Result<()> {
    let obey = obey.build_threadsafe_function::<FnArgs<Order>>().build()?;
    let supervisor = move |order: Order| _ = obey.call(order.into(), NonBlocking);
    let host = NodeHost::of(app)?;
    let mut state = host.state();
    state.orders.drain(..).for_each(&supervisor);
    state.supervisor = Some(Box::new(supervisor));
    Ok(())
}

/// Ends a realm whose thread has gone without taking it.
#[napi(catch_unwind)]
pub fn forget_realm(app: u32, realm: RealmId) -> Result<()> {
    drop(NodeHost::of(app)?.take_seed(realm));
    Ok(())
}

/// Leaves even the first realm to the supervisor, whose threads can end whole.
#[napi(catch_unwind)]
pub fn supervise_first_realm(app: u32) -> Result<()> {
    let host = NodeHost::of(app)?;
    let mut state = host.state();
    state.is_leaderless = true;
    state.orders.insert(0, (FIRST_REALM, true));
    Ok(())
}

/// Says that the first realm's thread no longer waits for the app's end.
#[napi(catch_unwind)]
pub fn resign(app: u32) -> Result<()> {
    NodeHost::of(app)?.state().is_leaderless = true;
    Ok(())
}
