//! Starts the bridge, and wakes it for messages and timers until the realm ends.

use std::cell::{Cell, RefCell};
use std::rc::Rc;
use std::time::Instant;

use rquickjs::{Context, Ctx, Function, Object, Persistent, Result, Value};
use rvst_compiler::{SCRIPT_STACK_BYTES, regexps};
use rvst_runtime::{Realm, RealmSeed, heap};

use crate::Scripts;
use crate::allocator::Mimalloc;
use crate::collector::{Collector, REST};
use crate::host::{self, Shared};
use crate::modules::{AppLoader, UrlResolver};

/// Promises that were rejected with no handler, and their reasons.
type Rejections = Rc<RefCell<Vec<[Persistent<Value<'static>>; 2]>>>;

/// Runs a realm on this thread, until it ends.
pub(crate) fn run(seed: RealmSeed, scripts: Scripts) {
    let realm = Rc::new(RefCell::new(Realm::new(seed)));
    let shared = Rc::new(Shared {
        realm: realm.clone(),
        scripts,
        deadline: Cell::new(None),
        draining: Cell::new(false),
        heap_size: Rc::default(),
    });
    let rejections = Rejections::default();
    let heap_size = shared.heap_size.clone();
    let context = create_context(&shared, rejections.clone(), Mimalloc(Rc::clone(&heap_size)));
    let served = context.as_ref().map_err(ToString::to_string).and_then(|context| {
        context.with(|ctx| {
            let collector = Collector::new(&ctx, heap_size);
            serve(&ctx, &shared, &rejections, collector).map_err(|_| host::describe(&ctx))
        })
    });
    // Before the heap is torn down, which after the last realm would only take time.
    let failure = served.err().filter(|_| !realm.borrow().has_ended());
    let failure = failure.map(|error| format!("the script engine failed: {error}"));
    realm.borrow_mut().end(&failure.unwrap_or_default());
    rejections.take();
}

fn create_context(shared: &Shared, rejections: Rejections, allocator: Mimalloc) -> Result<Context> {
    let engine = rquickjs::Runtime::new_with_alloc(allocator)?;
    engine.set_max_stack_size(SCRIPT_STACK_BYTES);
    let handle = shared.realm.borrow().seed().handle().clone();
    engine.set_interrupt_handler(Some(Box::new(move || handle.is_terminated())));
    engine.set_loader(UrlResolver, AppLoader::new(shared.realm.clone(), shared.scripts.clone()));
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
    context.with(|ctx| regexps::install(&ctx))?;
    context.with(|ctx| crate::arrays::install(&ctx))?;
    context.with(|ctx| crate::literals::install(&ctx))?;
    Ok(context)
}

fn serve<'js>(
    ctx: &Ctx<'js>,
    shared: &Rc<Shared>,
    rejections: &Rejections,
    mut collector: Collector,
) -> Result<()> {
    let entry = shared.realm.borrow().seed().entry_chunk();
    let settings = ctx.json_parse(shared.realm.borrow().settings())?;
    let start: Function<'js> = shared.load_chunk(ctx, entry)?.get("start")?;
    let bridge: Object<'js> = start.call((host::create(ctx, shared)?, settings))?;
    let (wake, rejected): (Function<'js>, Function<'js>) =
        (bridge.get("wake")?, bridge.get("rejected")?);
    let mailbox = shared.realm.borrow().seed().handle().mailbox.clone();
    loop {
        shared.drain_microtasks(ctx);
        let unhandled = rejections.take();
        if !unhandled.is_empty() {
            for [promise, reason] in unhandled {
                rejected.call::<_, ()>((reason.restore(ctx)?, promise.restore(ctx)?))?;
            }
            continue;
        }
        if shared.realm.borrow().has_ended() {
            return Ok(());
        }
        let deadline = shared.deadline.take();
        collector.holds_pictures |= shared.realm.borrow_mut().take_media_growth().is_some();
        collector.nodes_dropped = shared.realm.borrow().nodes_dropped();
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
        if !shared.realm.borrow().has_ended() {
            wake.call::<_, ()>(())?;
        }
    }
}
