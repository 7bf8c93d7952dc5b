//! Starts the bridge, and wakes it for messages and timers until the app ends.

use std::cell::{Cell, RefCell};
use std::rc::Rc;
use std::thread::JoinHandle;
use std::time::Instant;

use rquickjs::{Context, Ctx, Function, Object, Persistent, Result, Value};
use rvst_runtime::{Launch, Runtime, WindowLoop, ending, heap, output};

use crate::Scripts;
use crate::allocator::Mimalloc;
use crate::collector::{Collector, REST};
use crate::host::{self, Shared};
use crate::modules::{AppLoader, UrlResolver};

/// Room for script and, below its deepest call, for laying out the deepest tree.
pub(crate) const THREAD_STACK_BYTES: usize = 64 << 20;
/// Past this, a call throws a `RangeError`.
pub(crate) const SCRIPT_STACK_BYTES: usize = 8 << 20;

/// Promises that were rejected with no handler, and their reasons.
type Rejections = Rc<RefCell<Vec<[Persistent<Value<'static>>; 2]>>>;

/// Runs an app on a thread of its own, and gives the exit status to `ended`.
pub fn spawn(
    launch: Launch,
    scripts: Scripts,
    ended: impl FnOnce(i32) + Send + 'static,
) -> std::io::Result<JoinHandle<()>> {
    let thread =
        std::thread::Builder::new().name("rvst-app".to_owned()).stack_size(THREAD_STACK_BYTES);
    thread.spawn(move || ended(run(launch, scripts, |_| {})))
}

/// Runs the one app of this process, with its window on the calling thread.
pub fn run_process(launch: Launch, scripts: Scripts, window: Option<WindowLoop>) -> ! {
    let thread =
        std::thread::Builder::new().name("rvst-app".to_owned()).stack_size(THREAD_STACK_BYTES);
    // Exits before the heap is torn down, which would only take time.
    let app = thread.spawn(move || run(launch, scripts, |code| ending::exit(code)));
    let app = app
        .unwrap_or_else(|error| output::fail(&format!("cannot start the app's thread: {error}")));
    match window {
        Some(window) => rvst_runtime::run_window(window),
        None => ending::exit(app.join().unwrap_or(1)),
    }
}

fn run(launch: Launch, scripts: Scripts, before_teardown: impl FnOnce(i32)) -> i32 {
    let runtime = Rc::new(RefCell::new(Runtime::new(launch)));
    let shared = Rc::new(Shared {
        runtime: runtime.clone(),
        scripts,
        deadline: Cell::new(None),
        draining: Cell::new(false),
    });
    let rejections = Rejections::default();
    let heap_size = Rc::default();
    let context = create_context(&shared, rejections.clone(), Mimalloc(Rc::clone(&heap_size)));
    let served = context.as_ref().map_err(ToString::to_string).and_then(|context| {
        context.with(|ctx| {
            let collector = Collector::new(&ctx, heap_size);
            serve(&ctx, &shared, &rejections, collector).map_err(|_| host::describe(&ctx))
        })
    });
    if let Err(error) = served {
        runtime.borrow_mut().end(1, format!("the script engine failed: {error}"));
    }
    let code = runtime.borrow().exit_code().unwrap_or(1);
    before_teardown(code);
    rejections.take();
    code
}

fn create_context(shared: &Shared, rejections: Rejections, allocator: Mimalloc) -> Result<Context> {
    let engine = rquickjs::Runtime::new_with_alloc(allocator)?;
    engine.set_max_stack_size(SCRIPT_STACK_BYTES);
    engine.set_loader(UrlResolver, AppLoader::new(shared.runtime.clone(), shared.scripts.clone()));
    engine.set_host_promise_rejection_tracker(Some(Box::new(
        move |ctx, promise, reason, handled| {
            let [promise, reason] = [promise, reason].map(|value| Persistent::save(&ctx, value));
            let mut rejections = rejections.borrow_mut();
            rejections.retain(|[other, _]| *other != promise);
            if !handled {
                rejections.push([promise, reason]);
            }
        },
    )));
    let context = Context::full(&engine)?;
    context.with(|ctx| crate::proxy_descriptors::install(&ctx))?;
    Ok(context)
}

fn serve<'js>(
    ctx: &Ctx<'js>,
    shared: &Rc<Shared>,
    rejections: &Rejections,
    mut collector: Collector,
) -> Result<()> {
    let settings = ctx.json_parse(shared.runtime.borrow().settings())?;
    let start: Function<'js> = shared.load_chunk(ctx, "bridge")?.get("start")?;
    let bridge: Object<'js> = start.call((host::create(ctx, shared)?, settings))?;
    let (wake, rejected): (Function<'js>, Function<'js>) =
        (bridge.get("wake")?, bridge.get("rejected")?);
    let mailbox = shared.runtime.borrow().mailbox().clone();
    loop {
        shared.drain_microtasks(ctx);
        let unhandled = rejections.take();
        if !unhandled.is_empty() {
            for [promise, reason] in unhandled {
                rejected.call::<_, ()>((reason.restore(ctx)?, promise.restore(ctx)?))?;
            }
            continue;
        }
        if shared.runtime.borrow().exit_code().is_some() {
            return Ok(());
        }
        let deadline = shared.deadline.take();
        collector.holds_pictures |= shared.runtime.borrow_mut().take_media_growth().is_some();
        collector.nodes_dropped = shared.runtime.borrow().nodes_dropped();
        if collector.is_wanted() {
            let rested = Instant::now() + REST;
            let is_woken = mailbox.wait(Some(deadline.map_or(rested, |at| at.min(rested))));
            let is_at_rest = !is_woken && deadline.is_none_or(|at| at > rested);
            if is_at_rest || collector.must_run(is_woken) {
                collector.collect(ctx);
                if is_at_rest {
                    heap::trim();
                }
                // It may have queued the callbacks of finalization registries.
                shared.drain_microtasks(ctx);
                shared.deadline.set(shared.deadline.take().or(deadline));
                continue;
            }
        }
        mailbox.wait(deadline);
        wake.call::<_, ()>(())?;
    }
}
