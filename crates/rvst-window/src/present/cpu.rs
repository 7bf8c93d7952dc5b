//! Draws what changed straight into the window's shared memory.

use std::num::NonZeroU32;
use std::sync::Arc;

use rvst_paint::list::{DisplayList, PixelRect, damage};
use rvst_render_cpu::CpuRenderer;
use softbuffer::{Context, SoftBufferError, Surface};
use winit::window::Window;

/// How many earlier frames a platform's buffers can hold.
const MAX_BUFFER_AGE: usize = 3;
/// From this many pixels on, a second thread saves more than it costs to start.
const SHARED_PIXELS: u32 = 150_000;
/// Vello's strips are this high, so halves that meet on a multiple of it share none.
const STRIP_HEIGHT: i32 = 4;

pub(super) struct CpuPresenter {
    surface: Surface<Arc<Window>, Arc<Window>>,
    renderers: [CpuRenderer; 2],
    /// What was presented, newest first.
    history: Vec<Arc<DisplayList>>,
}

impl CpuPresenter {
    pub(super) fn new(window: Arc<Window>) -> Result<Self, SoftBufferError> {
        let surface = Surface::new(&Context::new(window.clone())?, window)?;
        Ok(Self { surface, renderers: Default::default(), history: Vec::new() })
    }

    pub(super) fn show(
        &mut self,
        list: &Arc<DisplayList>,
        exposed: bool,
    ) -> Result<(), SoftBufferError> {
        let area = list.area;
        let Some(whole) = to_surface_rect(area) else { return Ok(()) };
        if self.history.first().is_none_or(|last| last.area != area) {
            self.surface.resize(whole.width, whole.height)?;
            self.history.clear();
        }
        let since = |age: usize| {
            let old = age.checked_sub(1).and_then(|index| self.history.get(index));
            old.map_or_else(|| vec![area], |old| damage(old, list))
        };
        let changed = since(1);
        if changed.is_empty() && !exposed {
            return Ok(());
        }
        let mut buffer = self.surface.buffer_mut()?;
        let stale = if buffer.age() == 1 { changed.clone() } else { since(buffer.age().into()) };
        for rect in stale {
            draw(&mut self.renderers, list, rect, &mut buffer);
        }
        let rects: Vec<_> = changed.into_iter().filter_map(to_surface_rect).collect();
        buffer.present_with_damage(if exposed { std::slice::from_ref(&whole) } else { &rects })?;
        self.history.insert(0, list.clone());
        self.history.truncate(MAX_BUFFER_AGE);
        Ok(())
    }
}

fn draw(
    renderers: &mut [CpuRenderer; 2],
    list: &DisplayList,
    mut rect: PixelRect,
    buffer: &mut [u32],
) {
    // Whole rows are drawn in place, which beats filling a large patch and copying it.
    if rect.width() * 2 > list.area.width() {
        (rect.left, rect.right) = (list.area.left, list.area.right);
    }
    let stride = list.area.width() as usize;
    let rows = &mut buffer[rect.top as usize * stride..rect.bottom as usize * stride];
    let [own, other] = renderers;
    if rect.width() * rect.height() < SHARED_PIXELS {
        return own.draw_argb_rows(list, rect, rows);
    }
    let height = rect.height() as i32 / 2 / STRIP_HEIGHT * STRIP_HEIGHT;
    let (upper, lower) = rows.split_at_mut(height as usize * stride);
    let below = PixelRect { top: rect.top + height, ..rect };
    let is_shared = std::thread::scope(|scope| {
        let helper = std::thread::Builder::new().stack_size(crate::STACK_BYTES);
        let helper = helper.spawn_scoped(scope, || other.draw_argb_rows(list, below, lower));
        own.draw_argb_rows(list, PixelRect { bottom: below.top, ..rect }, upper);
        helper.is_ok()
    });
    if !is_shared {
        own.draw_argb_rows(list, below, lower);
    }
}

fn to_surface_rect(rect: PixelRect) -> Option<softbuffer::Rect> {
    let (width, height) = (NonZeroU32::new(rect.width())?, NonZeroU32::new(rect.height())?);
    Some(softbuffer::Rect { x: rect.left as u32, y: rect.top as u32, width, height })
}
