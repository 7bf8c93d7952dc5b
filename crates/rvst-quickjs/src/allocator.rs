//! Lets QuickJS allocate from mimalloc directly, which knows each block's size without a header.
#![allow(unsafe_code, reason = "an allocator deals in raw pointers")]

use libmimalloc_sys as mi;

pub(crate) struct Mimalloc;

// SAFETY: mimalloc gives null or a block that is large enough and aligned for any value, and
// QuickJS hands back only blocks that it got from here.
unsafe impl rquickjs::allocator::Allocator for Mimalloc {
    fn alloc(&mut self, size: usize) -> *mut u8 {
        // SAFETY: any size is valid.
        unsafe { mi::mi_malloc(size).cast() }
    }

    fn calloc(&mut self, count: usize, size: usize) -> *mut u8 {
        // SAFETY: any size is valid; one that overflowed fails to be allocated.
        unsafe { mi::mi_zalloc(count.saturating_mul(size)).cast() }
    }

    unsafe fn dealloc(&mut self, block: *mut u8) {
        // SAFETY: the caller promises that the block is ours.
        unsafe { mi::mi_free(block.cast()) }
    }

    unsafe fn realloc(&mut self, block: *mut u8, size: usize) -> *mut u8 {
        // SAFETY: the caller promises that the block is ours.
        unsafe { mi::mi_realloc(block.cast(), size).cast() }
    }

    unsafe fn usable_size(block: *mut u8) -> usize {
        // SAFETY: the caller promises that the block is ours.
        unsafe { mi_usable_size(block.cast()) }
    }
}

unsafe extern "C" {
    /// The crate declares this only under a feature that builds much more.
    fn mi_usable_size(block: *const std::ffi::c_void) -> usize;
}
