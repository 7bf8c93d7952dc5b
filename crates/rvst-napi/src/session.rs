//! The running app, for a host on Node's own event loop.

use napi::bindgen_prelude::{Either, Either6, Function, Null, Uint8Array};
use napi::threadsafe_function::ThreadsafeFunctionCallMode;
use napi::{Env, Result};
use napi_derive::napi;
use rvst_protocol::Call;
use rvst_runtime::app::Files;
use rvst_runtime::{Launch, Reply, Runtime};

use crate::app::{parse_config, project_app, take_launch};
use crate::to_js_error;

/// A `Float64Array`. napi-rs's macro would take a plain `&mut` for one of its own classes.
type Doubles<'a> = &'a mut [f64];

type ScriptValue = Either6<Null, bool, f64, Vec<f64>, String, Uint8Array>;

fn script_value(reply: rvst_protocol::Reply) -> ScriptValue {
    use rvst_protocol::Reply;
    match reply {
        Reply::Null => Either6::A(Null),
        Reply::Boolean(flag) => Either6::B(flag),
        Reply::Number(number) => Either6::C(number),
        Reply::Numbers(numbers) => Either6::D(numbers),
        Reply::Json(text) => Either6::E(text),
        Reply::Bytes(bytes) => Either6::F(bytes.into()),
    }
}

/// The prepared app, taken over by the calling thread.
#[napi]
pub struct Session {
    runtime: Runtime,
    /// The bytes outside its heap that V8 has been told of.
    reported: i64,
}

#[napi]
impl Session {
    /// `wake` is called on this thread whenever the bridge has something to do.
    #[napi(constructor, catch_unwind)]
    pub fn new(wake: Function<'_, (), ()>) -> Result<Self> {
        Self::start(take_launch()?, &wake)
    }

    /// An empty headless page for this thread, whose addresses resolve in `root`.
    #[napi(factory, catch_unwind)]
    pub fn embedded(wake: Function<'_, (), ()>, root: String, config: String) -> Result<Self> {
        let app = project_app(&serde_json::json!({ "root": root }).to_string())?;
        Self::start(Launch::headless(app, parse_config(&config)?).map_err(to_js_error)?.0, &wake)
    }

    /// An empty page in this process's terminal. It does not keep the process running by itself.
    #[napi(factory, catch_unwind)]
    pub fn in_terminal(wake: Function<'_, (), ()>, root: String, config: String) -> Result<Self> {
        let app = project_app(&serde_json::json!({ "root": root }).to_string())?;
        let (launch, _) = Launch::for_process(app, parse_config(&config)?).map_err(to_js_error)?;
        let runtime = Runtime::new(launch);
        let wake = wake.build_threadsafe_function::<()>().weak::<true>().build()?;
        runtime.mailbox().set_waker(move || {
            wake.call((), ThreadsafeFunctionCallMode::NonBlocking);
        });
        Ok(Self { runtime, reported: 0 })
    }

    fn start(launch: Launch, wake: &Function<'_, (), ()>) -> Result<Self> {
        let runtime = Runtime::new(launch);
        let wake = wake.build_threadsafe_function::<()>().build()?;
        runtime.mailbox().set_waker(move || {
            wake.call((), ThreadsafeFunctionCallMode::NonBlocking);
        });
        Ok(Self { runtime, reported: 0 })
    }

    /// The bridge's settings, as JSON.
    #[napi(catch_unwind)]
    pub fn settings(&self) -> String {
        self.runtime.settings()
    }

    /// The app's folder.
    #[napi]
    pub fn folder(&self) -> Option<String> {
        match &self.runtime.app().files {
            Files::Folder { root, .. } => Some(root.display().to_string()),
            Files::Packaged(_) => None,
        }
    }

    /// Applies an op buffer.
    #[napi]
    pub fn apply(&mut self, words: &[u32], length: u32, text: String) -> Result<()> {
        self.runtime
            .apply(words.get(..length as usize).unwrap_or_default(), &text)
            .map_err(to_js_error)
    }

    /// Calls a service.
    #[napi]
    pub fn call(
        &mut self,
        service: String,
        request: String,
        bytes: Option<&[u8]>,
    ) -> Result<Either<String, Uint8Array>> {
        Ok(
            match self
                .runtime
                .call(&service, &request, bytes.unwrap_or_default())
                .map_err(to_js_error)?
            {
                Reply::Json(text) => Either::A(text),
                Reply::Bytes(bytes) => Either::B(bytes.into()),
            },
        )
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
            rvst_protocol::Reply::Numbers(list) if list.len() < numbers.len() => {
                numbers[0] = list.len() as f64;
                numbers[1..=list.len()].copy_from_slice(&list);
                Either::B(())
            }
            reply => Either::A(script_value(reply)),
        })
    }

    fn serve(&mut self, env: Env, call: Call<'_>) -> Result<rvst_protocol::Reply> {
        if let Some(growth) = self.runtime.take_media_growth() {
            env.adjust_external_memory(-std::mem::replace(&mut self.reported, growth as i64))?;
            env.adjust_external_memory(self.reported)?;
        }
        Ok(self.runtime.serve(call))
    }

    /// The source of one of the app's modules.
    #[napi(catch_unwind)]
    pub fn read_module(&self, url: String) -> Result<String> {
        self.runtime.read_module(&url).map_err(to_js_error)
    }

    /// Ends the app as a failure.
    #[napi]
    pub fn fail(&mut self, message: String) {
        self.runtime.end(1, message);
    }

    /// The status to exit with, once the app has ended.
    #[napi]
    pub fn exit_code(&self) -> Option<i32> {
        self.runtime.exit_code()
    }
}
