//! Draws the damaged parts of a display list straight into a window's buffer, on two threads.

mod blits;

use rvst_display_list::{DisplayList, PixelRect};
use vello_cpu::Level;
use vello_cpu_common::fearless_simd::dispatch;

use crate::CpuRenderer;
use crate::direct::coverage::Coverage;
use crate::direct::ink::Target;
use crate::direct::masks::Masks;
use crate::scene::Pass;

/// From this many pixels on, a second thread saves more than it costs to start.
const SHARED_PIXELS: u64 = 120_000;
/// Vello's strips are this high, so halves that meet on a multiple of it share none.
const STRIP_HEIGHT: i32 = 4;
/// The stack that drawing the most deeply nested layers needs.
pub const STACK_BYTES: usize = 16 << 20;

/// Keeps a window's pixels, which are premultiplied ARGB words, up to date.
#[derive(Default)]
pub struct WindowRenderer {
    workers: [Worker; 2],
}

impl WindowRenderer {
    /// Redraws rectangles that do not overlap. The buffer is of the list's size.
    #[inline(never)] // The caller is built for size, which would keep these loops from SIMD.
    pub fn draw(&mut self, list: &DisplayList, damage: &[PixelRect], buffer: &mut [u32]) {
        debug_assert_eq!(buffer.len() as u64, list.area.area(), "the buffer is of another size");
        debug_assert!(
            (0..damage.len()).all(|at| damage[..at].iter().all(|it| !it.overlaps(damage[at]))),
            "damage overlaps"
        );
        let rects = widen(damage, list.area);
        let [own, other] = &mut self.workers;
        let Some(middle) = middle_row(&rects) else {
            return own.draw(list, &rects, list.area, buffer);
        };
        let (upper, lower) = buffer.split_at_mut(middle as usize * list.area.width() as usize);
        let below = PixelRect { top: middle, ..list.area };
        let is_shared = std::thread::scope(|scope| {
            let helper = std::thread::Builder::new().stack_size(STACK_BYTES);
            let helper = helper.spawn_scoped(scope, || other.draw(list, &rects, below, lower));
            own.draw(list, &rects, PixelRect { bottom: middle, ..list.area }, upper);
            helper.is_ok()
        });
        if !is_shared {
            own.draw(list, &rects, below, lower);
        }
    }

    /// How many times a glyph has been turned into a mask.
    pub fn glyphs_rasterized(&self) -> u64 {
        self.workers.iter().map(|worker| worker.masks.made).sum()
    }

    /// How many times a small shape has been filled without Vello.
    pub fn shapes_blitted(&self) -> u64 {
        self.workers.iter().map(|worker| worker.coverage.traced).sum()
    }

    /// How many times the pixels of a box shadow or of a filtered layer have been worked out.
    pub fn blurs_computed(&self) -> u64 {
        self.workers.iter().map(|worker| worker.renderer.blurs_computed()).sum()
    }
}

/// Whole rows are drawn in place, which beats filling a large patch and copying it.
fn widen(damage: &[PixelRect], area: PixelRect) -> Vec<PixelRect> {
    let (mut wide, narrow): (Vec<PixelRect>, Vec<_>) =
        damage.iter().partition(|rect| rect.width() * 2 > area.width());
    wide.sort_unstable_by_key(|rect| rect.top);
    let mut rects = Vec::new();
    for mut rest in narrow {
        for rows in &wide {
            rects.push(PixelRect { bottom: rest.bottom.min(rows.top), ..rest });
            rest.top = rest.top.max(rows.bottom);
        }
        rects.push(rest);
    }
    rects.retain(|rect| !rect.is_empty());
    rects.extend(wide.iter().map(|&rect| PixelRect { left: area.left, right: area.right, ..rect }));
    rects
}

/// The row that has half of the work above it, if there is enough to share.
fn middle_row(rects: &[PixelRect]) -> Option<i32> {
    let above = |row: i32| -> u64 {
        rects.iter().map(|&rect| PixelRect { bottom: rect.bottom.min(row), ..rect }.area()).sum()
    };
    let (bottom, all) = (rects.iter().map(|rect| rect.bottom).max()?, above(i32::MAX));
    let mut rows = (0..bottom).step_by(STRIP_HEIGHT as usize);
    (all >= SHARED_PIXELS).then(|| rows.find(|&row| above(row) * 2 >= all))?
}

/// What one thread draws with.
#[derive(Default)]
struct Worker {
    renderer: CpuRenderer,
    masks: Masks,
    coverage: Coverage,
    patch: Vec<u32>,
}

impl Worker {
    /// Draws what lies in `part`, whose pixels `buffer` holds.
    fn draw(
        &mut self,
        list: &DisplayList,
        rects: &[PixelRect],
        part: PixelRect,
        buffer: &mut [u32],
    ) {
        let stride = part.width() as usize;
        for region in rects.iter().map(|rect| rect.intersect(part)).filter(|it| !it.is_empty()) {
            let (width, height) = (region.width() as usize, region.height() as usize);
            let rows = &mut buffer[(region.top - part.top) as usize * stride..][..height * stride];
            if width == stride {
                self.fill(list, region, rows);
                continue;
            }
            let mut patch = std::mem::take(&mut self.patch);
            patch.resize(width * height, 0);
            self.fill(list, region, &mut patch);
            for (row, drawn) in rows.chunks_exact_mut(stride).zip(patch.chunks_exact(width)) {
                row[region.left as usize..][..width].copy_from_slice(drawn);
            }
            // A large one is not worth the memory.
            if patch.len() as u64 <= SHARED_PIXELS {
                self.patch = patch;
            }
        }
    }

    fn fill(&mut self, list: &DisplayList, region: PixelRect, pixels: &mut [u32]) {
        self.masks.trim();
        let blits = blits::choose(&list.items, region, &mut self.masks);
        let skipped: Vec<_> = blits.iter().map(|blit| blit.item).collect();
        let pass = Pass::whole(list).without(&skipped);
        self.renderer.draw_pass_into(pass, region, bytemuck::cast_slice_mut(pixels));
        dispatch!(Level::try_detect().unwrap_or(Level::baseline()), _ => to_argb(pixels));
        let mut target = Target { region, pixels };
        for blit in &blits {
            blit.draw(&mut self.masks, &mut self.coverage, &mut target);
        }
    }
}

/// From Vello's RGBA bytes.
#[inline(always)]
fn to_argb(pixels: &mut [u32]) {
    for pixel in pixels {
        let [r, g, b, a] = pixel.to_ne_bytes();
        *pixel = u32::from_be_bytes([a, r, g, b]);
    }
}
