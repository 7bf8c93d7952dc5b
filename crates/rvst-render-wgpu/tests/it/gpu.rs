//! The two renderers draw the same picture.

use std::io::Write;

use rvst_render_cpu::CpuRenderer;
use rvst_render_wgpu::{Adapters, Gpu, GpuRenderer};

use crate::differing;
use crate::random_page::RandomPage;

/// The two round colours differently in blends and gradients.
const LEVELS: u8 = 12;

pub fn renderer() -> Option<GpuRenderer> {
    let opened = Gpu::open(&Gpu::instance(false), None, Adapters::Any).inspect_err(|error| {
        assert!(std::env::var_os("RVST_REQUIRE_ALL").is_none(), "{error}");
        // Written past the test harness, which would hide it.
        let _ = writeln!(std::io::stderr(), "SKIPPED: the GPU is not compared, since {error}");
    });
    opened.ok().map(GpuRenderer::new)
}

#[test]
fn the_gpu_draws_what_the_cpu_draws_through_a_run_of_edits() {
    let Some(mut gpu) = renderer() else { return };
    for seed in 0..9 {
        let mut page = RandomPage::new(seed);
        for round in 0..6 {
            (0..8).for_each(|_| page.edit());
            let list = page.engine.frame();
            gpu.show(&list).unwrap();
            let wrong = differing(
                &gpu.read().unwrap(),
                &CpuRenderer::default().draw(&list, list.area),
                LEVELS,
            );
            assert!(wrong <= 10, "seed {seed}, round {round}: {wrong} pixels differ");
        }
    }
}
