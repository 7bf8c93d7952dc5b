//! The allocator of a process that runs an app, and the return of its free pages to the system.
#![allow(unsafe_code, reason = "an allocator deals in raw pointers")]

use std::alloc::{GlobalAlloc, Layout};
use std::time::Duration;

use mimalloc::MiMalloc;

/// Long enough for the next step of the same task to reuse the pages.
const TRIM_DELAY: Duration = Duration::from_millis(500);

/// mimalloc, except that on Linux a table that grows large moves to a mapping of its own. There it
/// grows without being copied, and its spare capacity costs no memory.
pub struct Heap;

// SAFETY: each block goes back to whichever of the two gave it, which `tables::holds` tells.
unsafe impl GlobalAlloc for Heap {
    #[inline]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller's promises carry over, and any block is aligned for a word.
        unsafe {
            match layout.align() <= align_of::<usize>() && layout.size() >= layout.align() {
                true => libmimalloc_sys::mi_malloc(layout.size()).cast(),
                false => MiMalloc.alloc(layout),
            }
        }
    }

    #[inline]
    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller's promises carry over.
        unsafe { MiMalloc.alloc_zeroed(layout) }
    }

    #[inline]
    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        #[cfg(target_os = "linux")]
        if tables::holds(block, layout) {
            // SAFETY: it is a mapping of this size, which the caller gives up.
            return unsafe { tables::free(block, layout) };
        }
        // SAFETY: the caller's promises carry over.
        unsafe { MiMalloc.dealloc(block, layout) }
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        #[cfg(target_os = "linux")]
        if tables::suits(layout, size) || tables::holds(block, layout) {
            // SAFETY: the caller's promises carry over.
            return unsafe { tables::resize(block, layout, size) };
        }
        // SAFETY: the caller's promises carry over.
        unsafe { MiMalloc.realloc(block, layout, size) }
    }
}

#[cfg(target_os = "linux")]
mod tables {
    use std::alloc::{GlobalAlloc, Layout};
    use std::ptr::null_mut;

    use libc::{MAP_ANONYMOUS, MAP_FAILED, MAP_PRIVATE, MREMAP_MAYMOVE, PROT_READ, PROT_WRITE};

    use super::Heap;

    const SMALLEST: usize = 1 << 20;
    const PAGE: usize = 4096;

    pub(super) fn suits(layout: Layout, size: usize) -> bool {
        size >= SMALLEST && layout.align() <= PAGE
    }

    #[inline]
    pub(super) fn holds(block: *mut u8, layout: Layout) -> bool {
        // SAFETY: mimalloc answers for any address.
        layout.size() >= SMALLEST && !unsafe { super::mi_is_in_heap_region(block.cast()) }
    }

    /// # Safety
    /// As for `dealloc`, of a block that [`holds`] is true of.
    #[cold]
    pub(super) unsafe fn free(block: *mut u8, layout: Layout) {
        // SAFETY: as the caller promises.
        unsafe { libc::munmap(block.cast(), layout.size()) };
    }

    /// # Safety
    /// As for `realloc`.
    #[cold]
    pub(super) unsafe fn resize(block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        let checked = |at: *mut libc::c_void| if at == MAP_FAILED { null_mut() } else { at.cast() };
        // SAFETY: the block is live and of this layout, and the new one is apart from it.
        unsafe {
            let moved: *mut u8 = if !suits(layout, size) {
                Heap.alloc(Layout::from_size_align_unchecked(size, layout.align()))
            } else if holds(block, layout) {
                return checked(libc::mremap(block.cast(), layout.size(), size, MREMAP_MAYMOVE));
            } else {
                let (access, kind) = (PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS);
                checked(libc::mmap(null_mut(), size, access, kind, -1, 0))
            };
            if !moved.is_null() {
                moved.copy_from_nonoverlapping(block, layout.size().min(size));
                Heap.dealloc(block, layout);
            }
            moved
        }
    }
}

/// Gives free pages back to the system, which mimalloc would do only at some later allocation.
pub fn trim() {
    // SAFETY: it touches only blocks that are free.
    unsafe { mi_collect(true) }
}

/// Does so shortly, on another thread.
pub(crate) fn trim_soon() {
    // Without a thread the pages merely stay.
    let _ = std::thread::Builder::new().spawn(|| {
        std::thread::sleep(TRIM_DELAY);
        trim();
    });
}

unsafe extern "C" {
    /// The crate declares these only under a feature that builds much more.
    fn mi_collect(force: bool);
    #[cfg(target_os = "linux")]
    fn mi_is_in_heap_region(address: *const std::ffi::c_void) -> bool;
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_block_keeps_its_bytes_as_it_grows_large_and_shrinks_again() {
        let byte = |at: usize| (at % 251) as u8;
        let mut layout = Layout::from_size_align(100, 64).unwrap();
        // SAFETY: the block is used within its layout, and freed once.
        unsafe {
            let mut block = Heap.alloc(layout);
            for size in [900_000, 1 << 20, 5_000_001, 2_000_000, 10, 3_000_000] {
                (0..layout.size()).for_each(|at| block.add(at).write(byte(at)));
                block = Heap.realloc(block, layout, size);
                assert!((0..layout.size().min(size)).all(|at| block.add(at).read() == byte(at)));
                assert_eq!(block.addr() % 64, 0);
                layout = Layout::from_size_align(size, 64).unwrap();
                #[cfg(target_os = "linux")]
                assert_eq!(tables::holds(block, layout), size >= 1 << 20);
            }
            Heap.dealloc(block, layout);
        }
    }

    #[cfg(target_os = "linux")]
    #[test]
    fn a_block_that_starts_out_large_is_mimalloc_s() {
        for size in [1 << 20, 40 << 20, 3 << 30] {
            let layout = Layout::from_size_align(size, 8).unwrap();
            // SAFETY: the block is never touched, and is freed once.
            unsafe {
                let block = Heap.alloc(layout);
                assert!(block.is_null() || !tables::holds(block, layout));
                Heap.dealloc(block, layout);
            }
        }
    }
}
