//! The monitors, and where the mouse is on them.

use rvst_shell::managed::direct::{self, winit::monitor::MonitorHandle};
use tauri::{PhysicalPosition, PhysicalRect, PhysicalSize};
use tauri_runtime::Result;
use tauri_runtime::monitor::Monitor;

use crate::app::app;
use crate::{cannot, main_thread};

/// In CSS pixels.
const HEADLESS_SIZE: (f64, f64) = (1920.0, 1080.0);

fn headless() -> Monitor {
    let scale_factor = app().config.scale.map_or(1.0, f64::from);
    let size = PhysicalSize::from_logical::<_, f64>(HEADLESS_SIZE, scale_factor);
    let position = PhysicalPosition::new(0, 0);
    let work_area = PhysicalRect { position, size };
    Monitor { name: Some("Headless".to_owned()), size, position, work_area, scale_factor }
}

pub(crate) fn describe(monitor: MonitorHandle) -> Monitor {
    let (position, size) = (monitor.position(), monitor.size());
    let whole = PhysicalRect { position, size };
    let work_area = x11::work_area().and_then(|area| intersect(area, whole)).unwrap_or(whole);
    Monitor {
        name: monitor.name(),
        size,
        position,
        work_area,
        scale_factor: monitor.scale_factor(),
    }
}

type Rect = PhysicalRect<i32, u32>;

fn intersect(a: Rect, b: Rect) -> Option<Rect> {
    let right = |it: Rect| it.position.x.saturating_add_unsigned(it.size.width);
    let bottom = |it: Rect| it.position.y.saturating_add_unsigned(it.size.height);
    let (x, y) = (a.position.x.max(b.position.x), a.position.y.max(b.position.y));
    let width = u32::try_from(right(a).min(right(b)) - x).ok().filter(|&it| it > 0)?;
    let height = u32::try_from(bottom(a).min(bottom(b)) - y).ok().filter(|&it| it > 0)?;
    Some(Rect { position: (x, y).into(), size: (width, height).into() })
}

fn ask<T: Send + 'static>(
    question: impl FnOnce(&direct::winit::event_loop::ActiveEventLoop) -> T + Send + 'static,
) -> Result<T> {
    main_thread::call(|| {
        direct::with_event_loop(question)
            .ok_or_else(|| cannot("ask the display unless the app runs"))
    })
}

pub(crate) fn all() -> Result<Vec<Monitor>> {
    if app().is_headless() {
        return Ok(vec![headless()]);
    }
    ask(|event_loop| event_loop.available_monitors().map(describe).collect())
}

/// Wayland names none, and then it is the first.
pub(crate) fn primary() -> Result<Option<Monitor>> {
    if app().is_headless() {
        return Ok(Some(headless()));
    }
    ask(|it| it.primary_monitor().or_else(|| it.available_monitors().next()).map(describe))
}

pub(crate) fn holds(
    position: PhysicalPosition<i32>,
    size: PhysicalSize<u32>,
    x: f64,
    y: f64,
) -> bool {
    let within =
        |at: f64, start: i32, length: u32| (0.0..length.into()).contains(&(at - f64::from(start)));
    within(x, position.x, size.width) && within(y, position.y, size.height)
}

pub(crate) fn at(x: f64, y: f64) -> Result<Option<Monitor>> {
    Ok(all()?.into_iter().find(|monitor| holds(monitor.position, monitor.size, x, y)))
}

pub(crate) fn mouse() -> Result<PhysicalPosition<f64>> {
    let found = main_thread::call(|| Ok(x11::mouse()))?;
    found.ok_or_else(|| cannot("find the mouse on this desktop"))
}

/// Call it on the main thread.
pub(crate) fn is_wayland() -> bool {
    #[cfg(target_os = "linux")]
    {
        use direct::winit::platform::wayland::ActiveEventLoopExtWayland;
        direct::with_event_loop(|event_loop| event_loop.is_wayland()) == Some(true)
    }
    #[cfg(not(target_os = "linux"))]
    false
}

/// What winit does not tell.
#[cfg(target_os = "linux")]
mod x11 {
    use x11rb::connection::Connection;
    use x11rb::protocol::xproto::{AtomEnum, ConnectionExt};
    use x11rb::rust_connection::RustConnection;

    use super::{PhysicalPosition, Rect, app, is_wayland};

    fn connect() -> Option<(RustConnection, u32)> {
        let (display, screen) =
            (!app().is_headless() && !is_wayland()).then(|| x11rb::connect(None))?.ok()?;
        let root = display.setup().roots.get(screen)?.root;
        Some((display, root))
    }

    /// <https://specifications.freedesktop.org/wm-spec/latest/ar01s03.html>
    pub(super) fn work_area() -> Option<Rect> {
        let (display, root) = connect()?;
        let name = display.intern_atom(true, b"_NET_WORKAREA").ok()?.reply().ok()?.atom;
        let reply =
            display.get_property(false, root, name, AtomEnum::CARDINAL, 0, 4).ok()?.reply().ok()?;
        let [x, y, width, height] = reply.value32()?.collect::<Vec<_>>().try_into().ok()?;
        Some(Rect { position: (x as i32, y as i32).into(), size: (width, height).into() })
    }

    pub(super) fn mouse() -> Option<PhysicalPosition<f64>> {
        let (display, root) = connect()?;
        let found = display.query_pointer(root).ok()?.reply().ok()?;
        Some(PhysicalPosition::new(found.root_x.into(), found.root_y.into()))
    }
}

#[cfg(not(target_os = "linux"))]
mod x11 {
    pub(super) fn work_area() -> Option<super::Rect> {
        None
    }

    pub(super) fn mouse() -> Option<super::PhysicalPosition<f64>> {
        None
    }
}
