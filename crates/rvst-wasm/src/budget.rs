//! Counts what WebAssembly holds outside the script heap, which is freed only by a collection.

use std::cell::Cell;
use std::rc::Rc;

use rquickjs::Ctx;

/// How much more than twice what is alive may pile up in one turn of the event loop.
const SLACK_BYTES: usize = 128 << 20;

pub(crate) struct Budget {
    /// The realm's own count, by which it collects between turns.
    heap_size: Rc<Cell<usize>>,
    held: Cell<usize>,
    /// The least that was held since the last collection here.
    live: Cell<usize>,
}

impl Budget {
    pub(crate) fn new(heap_size: Rc<Cell<usize>>) -> Rc<Self> {
        Rc::new(Self { heap_size, held: Cell::new(0), live: Cell::new(0) })
    }

    /// Collects garbage if a turn keeps making modules or stores.
    pub(crate) fn make_room(&self, ctx: &Ctx<'_>) {
        if self.held.get() > self.live.get() * 2 + SLACK_BYTES {
            ctx.run_gc();
            self.live.set(self.held.get());
        }
    }
}

/// Bytes that count until this is dropped.
pub(crate) struct Charge {
    budget: Rc<Budget>,
    bytes: usize,
}

impl Charge {
    pub(crate) fn new(budget: &Rc<Budget>, bytes: usize) -> Self {
        let mut charge = Self { budget: budget.clone(), bytes: 0 };
        charge.add(bytes);
        charge
    }

    pub(crate) fn add(&mut self, bytes: usize) {
        self.bytes += bytes;
        self.budget.held.update(|held| held + bytes);
        self.budget.heap_size.update(|size| size + bytes);
    }
}

impl Drop for Charge {
    fn drop(&mut self) {
        let Budget { heap_size, held, live } = &*self.budget;
        heap_size.update(|size| size - self.bytes);
        held.update(|held| held - self.bytes);
        live.update(|live| live.min(held.get()));
    }
}
