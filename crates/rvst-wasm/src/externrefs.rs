//! The script values that WebAssembly holds as `externref`.

use std::cell::RefCell;

use rquickjs::Value;
use rquickjs::class::{Trace, Tracer};
use wasmi::{ExternRef, Nullable};

use crate::store::{Context, Store};

#[derive(Default)]
pub(crate) struct ExternRefs<'js> {
    slots: RefCell<Vec<(ExternRef, Option<Value<'js>>)>>,
    free: RefCell<Vec<usize>>,
}

impl<'js> Trace<'js> for ExternRefs<'js> {
    fn trace<'a>(&self, tracer: Tracer<'a, 'js>) {
        self.slots.borrow().iter().for_each(|(_, value)| value.trace(tracer));
    }
}

pub(crate) fn slot_of(reference: Nullable<ExternRef>, context: &Context<'_>) -> Option<usize> {
    reference.val()?.data(context).downcast_ref().copied()
}

impl<'js> ExternRefs<'js> {
    pub(crate) fn hold(&self, store: &Store<'js>, value: Value<'js>) -> ExternRef {
        store.data().sweeper.count();
        let mut slots = self.slots.borrow_mut();
        let slot = self.free.borrow_mut().pop().unwrap_or_else(|| {
            let slot = slots.len();
            slots.push((store.with(|context| ExternRef::new(context, slot)), None));
            slot
        });
        slots[slot].1 = Some(value);
        slots[slot].0
    }

    pub(crate) fn value(&self, store: &Store<'js>, reference: Nullable<ExternRef>) -> Value<'js> {
        let slot = store.with(|context| slot_of(reference, &context));
        let value = slot.and_then(|slot| self.slots.borrow()[slot].1.clone());
        value.unwrap_or_else(|| Value::new_null(store.ctx().clone()))
    }

    pub(crate) fn len(&self) -> usize {
        self.slots.borrow().len()
    }

    pub(crate) fn keep_only(&self, is_held: &[bool]) {
        for slot in (0..is_held.len()).filter(|&slot| !is_held[slot]) {
            let value = self.slots.borrow_mut()[slot].1.take();
            self.free.borrow_mut().extend(value.map(|_| slot));
        }
    }
}
