//! The `ArrayBuffer` of each memory, which shows wasmi's own bytes until the memory grows.
#![allow(unsafe_code, reason = "QuickJS is given memory that it does not own")]

use std::cell::RefCell;
use std::ffi::c_void;
use std::rc::Rc;

use rquickjs::class::{Trace, Tracer};
use rquickjs::{ArrayBuffer, Error, Result, Value, qjs};
use wasmi::Memory;

use crate::store::{State, Store};

type Inner = RefCell<wasmi::Store<State>>;

struct Shown<'js> {
    id: usize,
    memory: Memory,
    length: usize,
    buffer: ArrayBuffer<'js>,
}

#[derive(Default)]
pub(crate) struct Buffers<'js>(RefCell<Vec<Shown<'js>>>);

impl<'js> Trace<'js> for Buffers<'js> {
    fn trace<'a>(&self, tracer: Tracer<'a, 'js>) {
        self.0.borrow().iter().for_each(|shown| tracer.mark(shown.buffer.as_value()));
    }
}

impl<'js> Buffers<'js> {
    /// Detaches the buffers of memories that have grown, and so may have moved. This must come
    /// between wasmi and any script.
    pub(crate) fn detach_grown(&self, store: &Store<'js>) {
        store.with(|context| self.detach(|shown| shown.memory.data_size(&context) != shown.length));
    }

    pub(crate) fn detach_memory(&self, id: usize) {
        self.detach(|shown| shown.id == id);
    }

    fn detach(&self, is_stale: impl Fn(&Shown<'js>) -> bool) {
        loop {
            let Some(at) = self.0.borrow().iter().position(&is_stale) else { return };
            let mut shown = self.0.borrow_mut().swap_remove(at);
            shown.buffer.detach();
        }
    }

    /// Whether script got round the bridge's guard on `transfer`. The buffer that it has from that
    /// cannot be detached from here, so the memory must stay where it is.
    pub(crate) fn is_any_taken(&self) -> bool {
        let is_taken = |shown: &Shown<'js>| {
            let is_detached = shown.buffer.as_raw().is_none();
            is_detached.then(|| shown.buffer.ctx().catch()).is_some()
        };
        self.0.borrow().iter().any(is_taken)
    }
}

/// QuickJS asks for size 0 when it is done with a buffer. Any other request is refused.
unsafe extern "C" fn release(
    _: *mut qjs::JSRuntime,
    inner: *mut c_void,
    _: *mut c_void,
    size: qjs::size_t,
) -> *mut c_void {
    if size == 0 {
        // SAFETY: this is the reference that `buffer` gave away, and it comes back once.
        drop(unsafe { Rc::from_raw(inner.cast_const().cast::<Inner>()) });
    }
    std::ptr::null_mut()
}

pub(crate) fn buffer<'js>(store: Store<'js>, id: usize) -> Result<ArrayBuffer<'js>> {
    let data = store.data();
    if let Some(shown) = data.buffers.0.borrow().iter().find(|shown| shown.id == id) {
        return Ok(shown.buffer.clone());
    }
    let memory = store.object(id)?.into_memory().ok_or(Error::Unknown)?;
    let (bytes, length) =
        store.with(|context| (memory.data_ptr(&context), memory.data_size(&context)));
    let inner = Rc::into_raw(data.inner.clone()).cast_mut().cast();
    let ctx = store.ctx();
    // SAFETY: the buffer keeps wasmi's store alive, and is detached when its bytes have moved.
    let value = unsafe {
        let raw = ctx.as_raw().as_ptr();
        let made = qjs::JS_NewArrayBuffer(raw, bytes, length as _, 0, Some(release), inner, false);
        Value::from_raw(ctx.clone(), made)
    };
    let buffer = ArrayBuffer::from_value(value).ok_or(Error::Exception)?;
    data.buffers.0.borrow_mut().push(Shown { id, memory, length, buffer: buffer.clone() });
    Ok(buffer)
}
