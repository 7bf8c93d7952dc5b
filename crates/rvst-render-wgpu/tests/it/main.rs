//! Whole frames: edited against fresh, and on the GPU against the CPU.

mod blurs;
mod filters;
mod gpu;
mod incremental;
mod random_page;
mod recovery;
mod svg;
mod window;

use rvst_render_cpu::Pixmap;

/// How many pixels differ in some channel by more than `levels`.
fn differing(a: &Pixmap, b: &Pixmap, levels: u8) -> usize {
    assert_eq!((a.width(), a.height()), (b.width(), b.height()));
    let pairs = a.data_as_u8_slice().chunks(4).zip(b.data_as_u8_slice().chunks(4));
    pairs.filter(|(a, b)| a.iter().zip(*b).any(|(a, b)| a.abs_diff(*b) > levels)).count()
}

/// An engine of 320 by 240 pixels that shows some markup.
fn engine_of(markup: &str) -> rvst_engine::Engine {
    let viewport = rvst_core::Viewport { width: 320.0, height: 240.0, ..Default::default() };
    let mut engine =
        rvst_engine::Engine::new(rvst_engine::EngineOptions { viewport, ..Default::default() });
    let page = format!("<!doctype html><body style='margin: 0; font: 14px Inter'>{markup}");
    rvst_tree::Builder::new(&mut engine.document).load(&page).unwrap();
    engine
}
