//! Draws what changed straight into the window's shared memory.

use std::num::NonZeroU32;
use std::sync::Arc;

use rvst_display_list::{DisplayList, PixelRect, damage};
use rvst_render_cpu::WindowRenderer;
use softbuffer::{Context, SoftBufferError, Surface};
use winit::window::Window;

/// How many earlier frames a platform's buffers can hold.
const MAX_BUFFER_AGE: usize = 3;

pub(super) struct CpuPresenter {
    surface: Surface<Arc<Window>, Arc<Window>>,
    renderer: WindowRenderer,
    /// What was presented, newest first.
    history: Vec<Arc<DisplayList>>,
}

impl CpuPresenter {
    pub(super) fn new(window: Arc<Window>) -> Result<Self, SoftBufferError> {
        let size = window.inner_size();
        let mut surface = Surface::new(&Context::new(window.clone())?, window)?;
        // The system hands out the buffer page by page, which the first frame need not wait for.
        if let Some(whole) = to_surface_rect(PixelRect::from_size(size.width, size.height)) {
            surface.resize(whole.width, whole.height)?;
            surface.buffer_mut()?.fill(0);
        }
        Ok(Self { surface, renderer: WindowRenderer::default(), history: Vec::new() })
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
        self.renderer.draw(list, &stale, &mut buffer);
        let rects: Vec<_> = changed.into_iter().filter_map(to_surface_rect).collect();
        buffer.present_with_damage(if exposed { std::slice::from_ref(&whole) } else { &rects })?;
        self.history.insert(0, list.clone());
        self.history.truncate(MAX_BUFFER_AGE);
        Ok(())
    }
}

fn to_surface_rect(rect: PixelRect) -> Option<softbuffer::Rect> {
    let (width, height) = (NonZeroU32::new(rect.width())?, NonZeroU32::new(rect.height())?);
    Some(softbuffer::Rect { x: rect.left as u32, y: rect.top as u32, width, height })
}
