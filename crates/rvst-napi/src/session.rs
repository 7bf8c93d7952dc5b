//! A realm, for a host on Node's own event loop.

use std::sync::Arc;

use napi::bindgen_prelude::{Either, Either6, Function, FunctionRef, Null, Uint8Array};
use napi::threadsafe_function::ThreadsafeFunctionCallMode::NonBlocking;
use napi::{Env, Result};
use napi_derive::napi;
use rvst_protocol::{Call, Reply};
use rvst_runtime::bundle::Files;
use rvst_runtime::{App, Realm, RealmId};

use crate::host::{FIRST_REALM, NodeHost, RUNS_SCRIPT};
use crate::to_js_error;

const ENDED: &str = "this page or worker has ended";

/// A `Float64Array`. napi-rs's macro would take a plain `&mut` for one of its own classes.
type Doubles<'a> = &'a mut [f64];

type ScriptValue = Either6<Null, bool, f64, Vec<f64>, String, Uint8Array>;

fn script_value(reply: Reply) -> ScriptValue {
    match reply {
        Reply::Null => Either6::A(Null),
        Reply::Boolean(flag) => Either6::B(flag),
        Reply::Number(number) => Either6::C(number),
        Reply::Numbers(numbers) => Either6::D(numbers),
        Reply::Json(text) => Either6::E(text),
        Reply::Bytes(bytes) => Either6::F(bytes.into()),
    }
}

/// One of an app's realms, taken over by the calling thread.
#[napi]
pub struct Session {
    app: Arc<App>,
    /// Missing once the session is closed.
    realm: Option<Realm>,
    host: Arc<NodeHost>,
    /// The first realm's way to start the supervisor, until it has done so.
    start_supervisor: Option<FunctionRef<(), ()>>,
    /// The bytes outside its heap that V8 has been told of.
    reported: i64,
}

impl Drop for Session {
    fn drop(&mut self) {
        RUNS_SCRIPT.set(false);
    }
}

fn waker(wake: &Function<'_, (), ()>, is_weak: bool) -> Result<Arc<dyn Fn() + Send + Sync>> {
    let builder = wake.build_threadsafe_function::<()>();
    Ok(if is_weak {
        let wake = builder.weak::<true>().build()?;
        Arc::new(move || _ = wake.call((), NonBlocking))
    } else {
        let wake = builder.build()?;
        Arc::new(move || _ = wake.call((), NonBlocking))
    })
}

#[napi]
impl Session {
    /// `wake` is called on this thread whenever the bridge has something to do. With `is_weak`,
    /// waiting for that does not keep the process running.
    #[napi(constructor, catch_unwind)]
    pub fn new(
        app: u32,
        realm: RealmId,
        is_weak: bool,
        wake: Function<'_, (), ()>,
        start_supervisor: FunctionRef<(), ()>,
    ) -> Result<Self> {
        let (host, wake) = (NodeHost::of(app)?, waker(&wake, is_weak)?);
        let seed = host.take_seed(realm);
        let Some(seed) = seed else { return Err(to_js_error(ENDED)) };
        let leads = realm == FIRST_REALM && host.has_leading_thread();
        let start_supervisor = leads.then_some(start_supervisor);
        if leads {
            let wake = wake.clone();
            host.wake_at_end(move || wake());
        }
        seed.handle().mailbox.set_waker(move || wake());
        RUNS_SCRIPT.set(true);
        let app = seed.app().clone();
        Ok(Self { app, realm: Some(Realm::new(seed)), host, start_supervisor, reported: 0 })
    }

    fn realm(&mut self) -> Result<&mut Realm> {
        self.realm.as_mut().ok_or_else(|| to_js_error(ENDED))
    }

    /// Runs within the call that needs it, since script may never return to the event loop.
    fn start_supervisor_if_needed(&mut self, env: &Env) -> Result<()> {
        let start = self.start_supervisor.take_if(|_| self.host.needs_supervisor());
        start.map_or(Ok(()), |start| start.borrow_back(env)?.call(()))
    }

    /// The bridge's settings, as JSON.
    #[napi(catch_unwind)]
    pub fn settings(&mut self) -> Result<String> {
        Ok(self.realm()?.settings())
    }

    /// The app's folder.
    #[napi]
    pub fn folder(&self) -> Option<String> {
        match &self.app.bundle().files {
            Files::Folder { root, .. } => Some(dunce::simplified(root).display().to_string()),
            Files::Packaged(_) => None,
        }
    }

    /// Applies an op buffer.
    #[napi]
    pub fn apply(&mut self, words: &[u32], length: u32, text: String) -> Result<()> {
        self.realm()?
            .apply(words.get(..length as usize).unwrap_or_default(), &text)
            .map_err(to_js_error)
    }

    /// Calls a method whose arguments are JSON.
    #[napi]
    pub fn call_with_json(
        &mut self,
        env: Env,
        method: u32,
        text: String,
        bytes: Option<&[u8]>,
    ) -> Result<ScriptValue> {
        let reply = self.serve(env, Call::with_json(method, &text, bytes.unwrap_or_default()))?;
        Ok(script_value(reply))
    }

    /// Calls a method whose arguments are the first four of `numbers`. A list that fits is answered
    /// there too, after its length, and the call then returns undefined: Node-API is slow to fill an array.
    #[napi]
    pub fn call_with_numbers(
        &mut self,
        env: Env,
        method: u32,
        numbers: Doubles<'_>,
    ) -> Result<Either<ScriptValue, ()>> {
        let arguments = numbers.first_chunk().copied().unwrap_or([f64::NAN; 4]);
        Ok(match self.serve(env, Call::with_numbers(method, arguments))? {
            Reply::Numbers(list) if list.len() < numbers.len() => {
                numbers[0] = list.len() as f64;
                numbers[1..=list.len()].copy_from_slice(&list);
                Either::B(())
            }
            reply => Either::A(script_value(reply)),
        })
    }

    fn serve(&mut self, env: Env, call: Call<'_>) -> Result<Reply> {
        if let Some(growth) = self.realm()?.take_media_growth() {
            env.adjust_external_memory(-std::mem::replace(&mut self.reported, growth as i64))?;
            env.adjust_external_memory(self.reported)?;
        }
        let reply = self.realm()?.serve(call);
        self.start_supervisor_if_needed(&env)?;
        Ok(reply)
    }

    /// The source of one of the app's scripts.
    #[napi(catch_unwind)]
    pub fn read_module(&mut self, url: String) -> Result<String> {
        self.realm()?.read_module(&url).map_err(to_js_error)
    }

    /// Ends the realm as a failure.
    #[napi]
    pub fn fail(&mut self, message: String) {
        self.realm.iter_mut().for_each(|realm| realm.end(&message));
    }

    /// Whether the realm has ended.
    #[napi]
    pub fn has_ended(&self) -> bool {
        self.realm.as_ref().is_none_or(Realm::has_ended)
    }

    /// Whether no thread waits for the app's end, so that the last realm's must bring it about.
    #[napi]
    pub fn is_leaderless(&self) -> bool {
        !self.host.has_leading_thread()
    }

    /// Frees the realm's page.
    #[napi]
    pub fn close(&mut self) {
        RUNS_SCRIPT.set(false);
        self.realm = None;
        rvst_runtime::heap::trim();
    }

    /// The status to exit with, once the whole app has ended.
    #[napi]
    pub fn exit_status(&self) -> Option<i32> {
        self.app.exit_status()
    }
}
