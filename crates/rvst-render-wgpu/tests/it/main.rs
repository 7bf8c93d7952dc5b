//! Whole frames: edited against fresh, and on the GPU against the CPU.

mod blurs;
mod gpu;
mod incremental;
mod random_page;
mod recovery;
mod window;

use rvst_render_cpu::Pixmap;

/// How many pixels differ in some channel by more than `levels`.
fn differing(a: &Pixmap, b: &Pixmap, levels: u8) -> usize {
    assert_eq!((a.width(), a.height()), (b.width(), b.height()));
    let pairs = a.data_as_u8_slice().chunks(4).zip(b.data_as_u8_slice().chunks(4));
    pairs.filter(|(a, b)| a.iter().zip(*b).any(|(a, b)| a.abs_diff(*b) > levels)).count()
}
