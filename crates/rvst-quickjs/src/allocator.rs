//! Lets QuickJS allocate from mimalloc directly, which knows each block's size without a header.
#![allow(unsafe_code, reason = "an allocator deals in raw pointers")]

use std::cell::Cell;
use std::ffi::c_void;
use std::rc::Rc;

use libmimalloc_sys as mi;

/// Counts the bytes that it has handed out.
pub(crate) struct Mimalloc(pub(crate) Rc<Cell<usize>>);

impl Mimalloc {
    /// # Safety
    /// The block must be null or from mimalloc.
    unsafe fn counted(&self, block: *mut c_void) -> *mut u8 {
        // SAFETY: as the caller promises. Null has no size.
        self.0.set(self.0.get() + unsafe { mi_usable_size(block) });
        block.cast()
    }
}

// SAFETY: mimalloc gives null or a block that is large enough and aligned for any value, and
// QuickJS hands back only blocks that it got from here.
unsafe impl rquickjs::allocator::Allocator for Mimalloc {
    fn alloc(&mut self, size: usize) -> *mut u8 {
        // SAFETY: any size is valid.
        unsafe { self.counted(mi::mi_malloc(size)) }
    }

    fn calloc(&mut self, count: usize, size: usize) -> *mut u8 {
        // SAFETY: any size is valid; one that overflowed fails to be allocated.
        unsafe { self.counted(mi::mi_zalloc(count.saturating_mul(size))) }
    }

    unsafe fn dealloc(&mut self, block: *mut u8) {
        // SAFETY: the caller promises that the block is ours.
        unsafe {
            self.0.set(self.0.get() - Self::usable_size(block));
            mi::mi_free(block.cast());
        }
    }

    unsafe fn realloc(&mut self, block: *mut u8, size: usize) -> *mut u8 {
        // SAFETY: the caller promises that the block is ours.
        unsafe {
            let before = Self::usable_size(block);
            let moved = mi::mi_realloc(block.cast(), size);
            if !moved.is_null() {
                self.0.set(self.0.get() - before);
            }
            self.counted(moved)
        }
    }

    unsafe fn usable_size(block: *mut u8) -> usize {
        // SAFETY: the caller promises that the block is ours.
        unsafe { mi_usable_size(block.cast()) }
    }
}

unsafe extern "C" {
    /// The crate declares this only under a feature that builds much more.
    fn mi_usable_size(block: *const c_void) -> usize;
}
