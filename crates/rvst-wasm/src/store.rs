//! A store: instances that are linked to each other, with their memories, tables and globals.
//!
//! wasmi frees nothing of a store before all of it. So each group has its own, which the collector
//! frees once script holds no part of it.
#![allow(unsafe_code, reason = "script enters a store again from a function that it has imported")]

use std::cell::{Cell, RefCell};
use std::collections::HashMap;
use std::ptr::NonNull;
use std::rc::Rc;

use rquickjs::class::{Trace, Tracer};
use rquickjs::{Class, Ctx, Error, FromJs, Function, IntoJs, Object, Result, Value};
use wasmi::errors::LimiterError;
use wasmi::{AsContextMut, Caller, Extern, ResourceLimiter, StoreContextMut};

use crate::budget::Charge;
use crate::buffers::Buffers;
use crate::exceptions::Unwinding;
use crate::externrefs::ExternRefs;
use crate::functions::Functions;
use crate::module::{Module, Source, new_engine};
use crate::references::Sweeper;
use crate::{Realm, opaque_class};

/// QuickJS's longest `ArrayBuffer`.
const MOST_MEMORY_BYTES: usize = i32::MAX as usize;
/// <https://webassembly.github.io/spec/js-api/#limits>
const MOST_TABLE_ENTRIES: usize = 10_000_000;
/// About what an empty store takes, with its engine and stacks.
const STORE_BYTES: usize = 16 << 10;

pub(crate) type Context<'a> = StoreContextMut<'a, State>;

/// What wasmi carries for us.
pub(crate) struct State {
    /// The [`Store`] on which `with` is running.
    owner: *const (),
    pub(crate) charge: Charge,
}

impl State {
    /// wasmi is reached only through `with`, so whatever it calls back may use this.
    pub(crate) fn owner<'js>(&self) -> Store<'js> {
        // SAFETY: `with` has pointed this at its own `self`, and has not returned.
        unsafe { &*self.owner.cast::<Store<'js>>() }.clone()
    }
}

type Permission = std::result::Result<bool, LimiterError>;

impl ResourceLimiter for State {
    fn memory_growing(&mut self, now: usize, wanted: usize, most: Option<usize>) -> Permission {
        let fits = wanted <= most.unwrap_or(usize::MAX).min(MOST_MEMORY_BYTES);
        let is_allowed = fits && !self.owner().data().buffers.is_any_taken();
        self.charge.add(if is_allowed { wanted - now } else { 0 });
        Ok(is_allowed)
    }

    fn table_growing(&mut self, now: usize, wanted: usize, most: Option<usize>) -> Permission {
        let fits = wanted <= most.unwrap_or(usize::MAX).min(MOST_TABLE_ENTRIES);
        self.charge.add(if fits { (wanted - now) * size_of::<u32>() } else { 0 });
        Ok(fits)
    }

    fn instances(&self) -> usize {
        usize::MAX
    }

    fn tables(&self) -> usize {
        usize::MAX
    }

    fn memories(&self) -> usize {
        usize::MAX
    }
}

/// No cell here stays borrowed while script runs or allocates, since the collector reads them.
pub(crate) struct Data<'js> {
    pub(crate) realm: Rc<Realm>,
    /// The bridge's `WasmHooks`.
    hooks: Object<'js>,
    /// Each memory's buffer shares it, and may outlive the rest.
    pub(crate) inner: Rc<RefCell<wasmi::Store<State>>>,
    /// The way into `inner` while wasmi has it borrowed and is calling script.
    lent: Cell<Option<NonNull<()>>>,
    /// How many calls from script are under way.
    depth: Cell<u32>,
    /// Its memories, tables and globals, which script knows by their place here.
    pub(crate) objects: RefCell<Vec<Extern>>,
    ids: RefCell<HashMap<String, usize>>,
    /// Modules that had to be compiled again, for this store's engine or its exceptions.
    pub(crate) guests: RefCell<Vec<(Rc<Source>, wasmi::Module)>>,
    pub(crate) functions: Functions<'js>,
    pub(crate) externrefs: ExternRefs<'js>,
    /// Set once it has code that handles exceptions.
    pub(crate) unwinding: Cell<Option<Unwinding>>,
    /// Whether it has code that would not notice one.
    pub(crate) has_plain_code: Cell<bool>,
    pub(crate) sweeper: Sweeper,
    pub(crate) buffers: Buffers<'js>,
}

opaque_class!(Data<'js>);

impl<'js> Trace<'js> for Data<'js> {
    fn trace<'a>(&self, tracer: Tracer<'a, 'js>) {
        tracer.mark(&self.hooks);
        self.functions.trace(tracer);
        self.externrefs.trace(tracer);
        self.buffers.trace(tracer);
    }
}

#[derive(Clone, PartialEq)]
pub(crate) struct Store<'js>(pub(crate) Class<'js, Data<'js>>);

impl<'js> FromJs<'js> for Store<'js> {
    fn from_js(ctx: &Ctx<'js>, value: Value<'js>) -> Result<Self> {
        Class::from_js(ctx, value).map(Self)
    }
}

impl<'js> IntoJs<'js> for Store<'js> {
    fn into_js(self, _: &Ctx<'js>) -> Result<Value<'js>> {
        Ok(self.0.into_value())
    }
}

impl<'js> Store<'js> {
    /// One that is made for a module shares its compiled code.
    pub(crate) fn new(
        realm: Rc<Realm>,
        hooks: Object<'js>,
        module: Option<Module<'js>>,
    ) -> Result<Self> {
        let ctx = hooks.ctx().clone();
        realm.budget.make_room(&ctx);
        let engine = module.map_or_else(new_engine, |module| module.borrow().code.engine().clone());
        let charge = Charge::new(&realm.budget, STORE_BYTES);
        let mut inner = wasmi::Store::new(&engine, State { owner: std::ptr::null(), charge });
        inner.limiter(|state| state);
        let data = Data {
            realm,
            hooks,
            inner: Rc::new(RefCell::new(inner)),
            lent: Cell::new(None),
            depth: Cell::new(0),
            objects: RefCell::default(),
            ids: RefCell::default(),
            guests: RefCell::default(),
            functions: Functions::default(),
            externrefs: ExternRefs::default(),
            unwinding: Cell::new(None),
            has_plain_code: Cell::new(false),
            sweeper: Sweeper::default(),
            buffers: Buffers::default(),
        };
        Class::instance(ctx, data).map(Self)
    }

    pub(crate) fn ctx(&self) -> &Ctx<'js> {
        self.0.ctx()
    }

    pub(crate) fn data(&self) -> rquickjs::class::Borrow<'_, 'js, Data<'js>> {
        self.0.borrow()
    }

    /// Works on wasmi's store. Script may run meanwhile only inside `lend`.
    pub(crate) fn with<T>(&self, work: impl FnOnce(Context<'_>) -> T) -> T {
        let run = |mut context: Context<'_>| {
            let owner = std::ptr::from_ref(self).cast();
            let outer = std::mem::replace(&mut context.data_mut().owner, owner);
            let result = work(context.as_context_mut());
            context.data_mut().owner = outer;
            result
        };
        let data = self.data();
        let Some(caller) = data.lent.take() else {
            return run(data.inner.borrow_mut().as_context_mut());
        };
        // SAFETY: `lend` holds the caller borrowed and unused, and taking it made this the only way.
        let result = run(unsafe { caller.cast::<Caller<'_, State>>().as_mut() }.as_context_mut());
        data.lent.set(Some(caller));
        result
    }

    /// Lets `with` be used while wasmi is calling an imported function.
    pub(crate) fn lend<T>(&self, caller: &mut Caller<'_, State>, work: impl FnOnce() -> T) -> T {
        struct Loan<'a>(&'a Cell<Option<NonNull<()>>>);
        impl Drop for Loan<'_> {
            fn drop(&mut self) {
                self.0.set(None);
            }
        }
        let data = self.data();
        data.lent.set(Some(NonNull::from(caller).cast()));
        let _loan = Loan(&data.lent);
        work()
    }

    /// Surrounds whatever hands values to the store. Outside all of these, no stack holds any.
    pub(crate) fn enter<T>(&self, work: impl FnOnce() -> T) -> T {
        let data = self.data();
        data.depth.update(|depth| depth + 1);
        let result = work();
        data.depth.update(|depth| depth - 1);
        if data.depth.get() == 0 {
            data.sweeper.sweep_if_due(self);
        }
        result
    }

    /// The number by which script knows a memory, a table or a global.
    pub(crate) fn id_of(&self, object: Extern) -> usize {
        let data = self.data();
        let mut objects = data.objects.borrow_mut();
        *data.ids.borrow_mut().entry(identity(&object)).or_insert_with(|| {
            objects.push(object);
            objects.len() - 1
        })
    }

    pub(crate) fn object(&self, id: usize) -> Result<Extern> {
        self.data().objects.borrow().get(id).copied().ok_or(Error::Unknown)
    }

    pub(crate) fn hook(&self, name: &str) -> Result<Function<'js>> {
        self.data().hooks.get(name)
    }

    /// Throws a `LinkError` or a `RuntimeError`.
    pub(crate) fn throw(&self, class: &str, message: &str) -> Error {
        match self.hook(class).and_then(|make| make.call((message,))) {
            Ok(error) => self.ctx().throw(error),
            Err(error) => error,
        }
    }
}

/// wasmi's handles cannot be compared, but each prints its number.
pub(crate) fn identity(handle: &impl std::fmt::Debug) -> String {
    format!("{handle:?}")
}
