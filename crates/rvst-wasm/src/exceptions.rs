//! Hands exceptions between script and code that has been [lowered](crate::lowering).
//!
//! Once a store has such code, all of its code must look for an exception after each call.

use rquickjs::{Error, Result};
use wasmi::{Global, Mutability, Nullable, Val};

use crate::store::Store;

/// The globals that a store's lowered modules import.
#[derive(Clone, Copy)]
pub(crate) struct Unwinding {
    pub(crate) is_unwinding: Global,
    pub(crate) thrown: Global,
}

impl Unwinding {
    pub(crate) fn new(store: &Store<'_>) -> Self {
        let [is_unwinding, thrown] = [Val::I32(0), Val::ExternRef(Nullable::Null)]
            .map(|value| store.with(|context| Global::new(context, value, Mutability::Var)));
        Self { is_unwinding, thrown }
    }

    fn set(self, store: &Store<'_>, thrown: Nullable<wasmi::ExternRef>) -> Result<()> {
        let set = store.with(|mut context| {
            self.is_unwinding.set(&mut context, Val::I32((!thrown.is_null()).into()))?;
            self.thrown.set(&mut context, Val::ExternRef(thrown))
        });
        set.map_err(|_| Error::Unknown)
    }
}

/// Lets the store's code handle what an import has thrown, unless it cannot or may not.
pub(crate) fn offer(store: &Store<'_>, error: Error) -> Result<()> {
    let data = store.data();
    let Some(unwinding) = data.unwinding.get().filter(|_| error.is_exception()) else {
        return Err(error);
    };
    let thrown = store.ctx().catch();
    if thrown.is_uncatchable_error() || store.hook("isTrap")?.call((thrown.clone(),))? {
        return Err(store.ctx().throw(thrown));
    }
    unwinding.set(store, Nullable::Val(data.externrefs.hold(store, thrown)))
}

/// Throws to script what the store's code has left unhandled.
pub(crate) fn pass_on(store: &Store<'_>) -> Result<()> {
    let data = store.data();
    let Some(unwinding) = data.unwinding.get() else { return Ok(()) };
    let Val::ExternRef(thrown @ Nullable::Val(_)) = store.with(|it| unwinding.thrown.get(&it))
    else {
        return Ok(());
    };
    unwinding.set(store, Nullable::Null)?;
    Err(store.ctx().throw(data.externrefs.value(store, thrown)))
}
