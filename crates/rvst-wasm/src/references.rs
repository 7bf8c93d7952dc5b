//! Frees the script values and the other stores' functions that a store no longer refers to.
//!
//! wasmi frees no reference while its store lives, so each is a slot that is used again. Between
//! calls a reference can only be in a table or a global.

use std::cell::Cell;
use std::collections::HashSet;

use wasmi::{Extern, Nullable, Ref, Val};

use crate::externrefs::slot_of;
use crate::store::{Store, identity};

/// How many references may be made between two sweeps, however little there is to look through.
const LEAST_BETWEEN_SWEEPS: usize = 64;

#[derive(Default)]
pub(crate) struct Sweeper {
    /// How many references were made since the last sweep.
    made: Cell<usize>,
    /// How much work that sweep was.
    effort: Cell<usize>,
    /// An instance failed half way, and its code may be reachable where its tables are not.
    pub(crate) has_unknown_holders: Cell<bool>,
}

impl Sweeper {
    pub(crate) fn count(&self) {
        self.made.update(|made| made + 1);
    }

    /// Only for when none of the store's code is running.
    pub(crate) fn sweep_if_due(&self, store: &Store<'_>) {
        let is_due = self.made.get() > LEAST_BETWEEN_SWEEPS + self.effort.get() / 4;
        if !is_due || self.has_unknown_holders.get() {
            return;
        }
        let data = store.data();
        let has_visitors = data.functions.has_visitors();
        let mut is_held = vec![false; data.externrefs.len()];
        let mut functions = HashSet::new();
        let mut effort = is_held.len();
        store.with(|context| {
            let mut keep = |reference| {
                effort += 1;
                match reference {
                    Ref::Extern(value) => {
                        slot_of(value, &context).inspect(|&slot| is_held[slot] = true);
                    }
                    Ref::Func(Nullable::Val(func)) if has_visitors => {
                        functions.insert(identity(&func));
                    }
                    Ref::Func(_) => {}
                }
            };
            for object in data.objects.borrow().iter() {
                match object {
                    Extern::Table(table) => {
                        (0..).map_while(|at| table.get(&context, at)).for_each(&mut keep);
                    }
                    Extern::Global(global) => match global.get(&context) {
                        Val::ExternRef(value) => keep(Ref::Extern(value)),
                        Val::FuncRef(func) => keep(Ref::Func(func)),
                        _ => {}
                    },
                    _ => {}
                }
            }
        });
        self.made.set(0);
        self.effort.set(effort);
        data.externrefs.keep_only(&is_held);
        data.functions.keep_only(&functions);
    }
}
