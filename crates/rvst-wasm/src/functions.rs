//! The functions that a store exports and imports.

use std::cell::{Cell, RefCell};
use std::collections::{HashMap, HashSet};

use rquickjs::class::{ClassKind, JsCell, Trace, Tracer};
use rquickjs::function::Params;
use rquickjs::object::Property;
use rquickjs::{Class, Ctx, Error, Function, Object, Result, Value};
use wasmi::{Caller, Func, FuncType, Val};

use crate::store::{State, Store, identity};
use crate::{calls, exceptions, opaque_class};

/// Stands in a store for a function of another, which it calls through script.
struct Visitor {
    func: Func,
    ty: FuncType,
    /// Its place among the imported functions.
    slot: usize,
    /// Whether an instance has it as an import, and so for good.
    is_linked: bool,
}

#[derive(Default)]
pub(crate) struct Functions<'js> {
    imported: RefCell<Vec<Option<Function<'js>>>>,
    /// What script knows each function as, by its identity.
    exported: RefCell<HashMap<String, Value<'js>>>,
    /// By the address of what each stands for, which `imported` keeps alive.
    visitors: RefCell<HashMap<usize, Visitor>>,
    /// Those that nothing refers to any more.
    spare: RefCell<Vec<Visitor>>,
    /// What an imported function has thrown, on its way through WebAssembly's frames.
    pub(crate) thrown: Cell<Option<Error>>,
}

impl<'js> Trace<'js> for Functions<'js> {
    fn trace<'a>(&self, tracer: Tracer<'a, 'js>) {
        self.imported.borrow().iter().flatten().for_each(|function| tracer.mark(function));
        self.exported.borrow().values().for_each(|function| tracer.mark(function));
    }
}

impl Functions<'_> {
    pub(crate) fn has_visitors(&self) -> bool {
        !self.visitors.borrow().is_empty()
    }

    /// Lets go of the other stores' functions, but for those with these identities.
    pub(crate) fn keep_only(&self, held: &HashSet<String>) {
        let is_unused =
            |_: &usize, it: &mut Visitor| !it.is_linked && !held.contains(&identity(&it.func));
        for (_, visitor) in self.visitors.borrow_mut().extract_if(is_unused) {
            let function = self.imported.borrow_mut()[visitor.slot].take();
            let same = self.exported.borrow_mut().remove(&identity(&visitor.func));
            self.spare.borrow_mut().push(visitor);
            drop((function, same));
        }
    }
}

/// <https://webassembly.github.io/spec/js-api/#exported-function-exotic-objects>
struct Exported<'js> {
    store: Store<'js>,
    func: Func,
    ty: FuncType,
}

impl<'js> Trace<'js> for Exported<'js> {
    fn trace<'a>(&self, tracer: Tracer<'a, 'js>) {
        self.store.0.trace(tracer);
    }
}

opaque_class! {
    Exported<'js>,
    const KIND: ClassKind = ClassKind::Callable;

    fn prototype(ctx: &Ctx<'js>) -> Result<Option<Object<'js>>> {
        Ok(Some(Function::prototype(ctx.clone())))
    }

    fn call<'a>(this: &JsCell<'js, Self>, params: Params<'a, 'js>) -> Result<Value<'js>> {
        let function = this.borrow();
        let Self { store, func, ty } = &*function;
        store.enter(|| calls::call_export(store, *func, ty, &params))
    }
}

/// The function as script sees it, which is the same each time. It is named by its index.
pub(crate) fn export<'js>(
    store: &Store<'js>,
    func: Func,
    index: Option<u32>,
) -> Result<Value<'js>> {
    let (data, identity) = (store.data(), identity(&func));
    if let Some(known) = data.functions.exported.borrow().get(&identity) {
        return Ok(known.clone());
    }
    let ty = store.with(|context| func.ty(&context));
    let length = ty.params().len();
    let made = Class::instance(store.ctx().clone(), Exported { store: store.clone(), func, ty })?;
    let name = index.map(|index| index.to_string()).unwrap_or_default();
    made.prop("length", Property::from(length).configurable())?;
    made.prop("name", Property::from(name).configurable())?;
    data.functions.exported.borrow_mut().insert(identity, made.clone().into_value());
    Ok(made.into_value())
}

fn as_exported<'a, 'js>(value: &'a Value<'js>) -> Option<&'a Class<'js, Exported<'js>>> {
    value.as_object()?.as_class()
}

pub(crate) fn store_of(value: Value<'_>) -> Option<Store<'_>> {
    Some(as_exported(&value)?.borrow().store.clone())
}

/// An exported function as this store can call it. `is_linked` says that an instance imports it.
pub(crate) fn address_of<'js>(
    store: &Store<'js>,
    value: &Value<'js>,
    is_linked: bool,
) -> Option<Func> {
    let exported = as_exported(value)?.borrow();
    if exported.store == *store {
        return Some(exported.func);
    }
    let (data, function) = (store.data(), value.as_function()?.clone());
    let Functions { visitors, spare, imported, .. } = &data.functions;
    let welcome = || {
        data.sweeper.count();
        let fitting = spare.borrow().iter().rposition(|each| each.ty == exported.ty);
        let visitor = match fitting.map(|at| spare.borrow_mut().swap_remove(at)) {
            Some(visitor) => {
                imported.borrow_mut()[visitor.slot] = Some(function);
                visitor
            }
            None => {
                let (func, slot) = import(store, function, exported.ty.clone());
                Visitor { func, ty: exported.ty.clone(), slot, is_linked }
            }
        };
        data.functions.exported.borrow_mut().insert(identity(&visitor.func), value.clone());
        visitor
    };
    let mut visitors = visitors.borrow_mut();
    let address = std::ptr::from_ref::<Exported<'js>>(&exported).addr();
    let visitor = visitors.entry(address).or_insert_with(welcome);
    visitor.is_linked |= is_linked;
    Some(visitor.func)
}

/// Also answers its slot. <https://webassembly.github.io/spec/js-api/#create-a-host-function>
pub(crate) fn import<'js>(
    store: &Store<'js>,
    function: Function<'js>,
    ty: FuncType,
) -> (Func, usize) {
    let slot = store.data().functions.imported.borrow().len();
    store.data().functions.imported.borrow_mut().push(Some(function));
    let signature = ty.clone();
    let call = move |mut caller: Caller<'_, State>, inputs: &[Val], outputs: &mut [Val]| {
        let store = caller.data().owner();
        let function = store.data().functions.imported.borrow()[slot].clone();
        let called = store.lend(&mut caller, || {
            calls::call_import(
                &store,
                &function.ok_or(Error::Unknown)?,
                &signature,
                inputs,
                outputs,
            )
            .or_else(|error| exceptions::offer(&store, error))
        });
        called.map_err(|error| {
            store.data().functions.thrown.set(Some(error));
            wasmi::Error::new("script has thrown")
        })
    };
    (store.with(|context| Func::new(context, ty, call)), slot)
}
