//! Windows of their own for menus and tooltips, which so may reach past their owner's edges.
//!
//! Only X11 has them here. winit has no call for Wayland's popups.

use std::sync::Arc;

use rvst_core::Rect;
use rvst_menu::Surface;
use rvst_traits::{Renderer, WindowOptions};
use winit::dpi::{PhysicalPosition, PhysicalSize};
use winit::event::WindowEvent as PlatformEvent;
use winit::event_loop::ActiveEventLoop;
use winit::raw_window_handle::{HasWindowHandle, RawWindowHandle};
use winit::window::{Window, WindowId};

use crate::failure::Failure;
use crate::present::Presenter;

type Shape = ((i32, i32), PhysicalSize<u32>, bool);

struct Popup {
    id: WindowId,
    presenter: Presenter,
    shape: Shape,
}

pub(crate) struct Popups(Vec<Popup>);

fn shape_of(Surface { position, list, is_tooltip }: &Surface) -> Shape {
    (*position, PhysicalSize::new(list.area.width().max(1), list.area.height().max(1)), *is_tooltip)
}

/// The window's screen, in CSS pixels from the window's corner.
pub(super) fn screen_around(window: &Window, scale: f32) -> Option<Rect> {
    let (monitor, corner) = (window.current_monitor()?, window.inner_position().ok()?);
    let (origin, size) = (monitor.position(), monitor.size());
    Some(Rect {
        x: (origin.x - corner.x) as f32 / scale,
        y: (origin.y - corner.y) as f32 / scale,
        width: size.width as f32 / scale,
        height: size.height as f32 / scale,
    })
    .filter(|screen| screen.width.min(screen.height) > 100.0)
}

impl Popups {
    pub(super) fn over(owner: &Window) -> Option<Self> {
        let handle = owner.window_handle().ok()?.as_raw();
        matches!(handle, RawWindowHandle::Xlib(_)).then(|| Self(Vec::new()))
    }

    pub(crate) fn has(&self, id: WindowId) -> bool {
        self.0.iter().any(|popup| popup.id == id)
    }

    pub(super) fn show(
        &mut self,
        event_loop: &ActiveEventLoop,
        owner: &Window,
        surfaces: &[Surface],
    ) -> Result<(), Failure> {
        let same = self.0.iter().zip(surfaces).take_while(|(it, new)| it.shape == shape_of(new));
        self.0.truncate(same.count());
        for (at, surface) in surfaces.iter().enumerate() {
            if at == self.0.len() {
                self.0.push(open(event_loop, owner, shape_of(surface))?);
            }
            self.0[at].presenter.show(Some(Arc::new(surface.list.clone())), &mut drop)?;
        }
        Ok(())
    }

    /// Returns the user's input as if the owner had been under the mouse.
    pub(crate) fn handle(&mut self, id: WindowId, event: PlatformEvent) -> Option<PlatformEvent> {
        let Popup { presenter, shape: ((x, y), _, is_tooltip), .. } =
            self.0.iter_mut().find(|popup| popup.id == id)?;
        let moved = |at: PhysicalPosition<f64>| (at.x + f64::from(*x), at.y + f64::from(*y)).into();
        match event {
            PlatformEvent::RedrawRequested => presenter.show(None, &mut drop).ok().and(None),
            PlatformEvent::CursorMoved { device_id, position } => {
                Some(PlatformEvent::CursorMoved { device_id, position: moved(position) })
            }
            _ if *is_tooltip => None,
            PlatformEvent::Touch(touch) => {
                let location = moved(touch.location);
                Some(PlatformEvent::Touch(winit::event::Touch { location, ..touch }))
            }
            PlatformEvent::MouseInput { .. } | PlatformEvent::MouseWheel { .. } => Some(event),
            _ => None,
        }
    }
}

fn open(event_loop: &ActiveEventLoop, owner: &Window, shape: Shape) -> Result<Popup, Failure> {
    let ((x, y), size, _) = shape;
    let corner = owner.inner_position().unwrap_or_default();
    let attributes = Window::default_attributes()
        .with_title("")
        .with_decorations(false)
        .with_active(false)
        .with_position(PhysicalPosition::new(corner.x + x, corner.y + y))
        .with_inner_size(size);
    #[cfg(target_os = "linux")]
    let attributes = {
        use winit::platform::x11::{WindowAttributesExtX11, WindowType};
        let kind = if shape.2 { WindowType::Tooltip } else { WindowType::PopupMenu };
        attributes.with_override_redirect(true).with_x11_window_type(vec![kind])
    };
    let window = Arc::new(event_loop.create_window(attributes)?);
    // Starting a GPU would take longer than a menu may.
    let options = WindowOptions { renderer: Renderer::Cpu, ..WindowOptions::default() };
    Ok(Popup { id: window.id(), presenter: Presenter::new(window, &options)?, shape })
}
