//! Makes the platform's window from the options.

use rvst_traits::WindowOptions;
use winit::dpi::{LogicalPosition, LogicalSize, PhysicalPosition, PhysicalSize, Position, Size};
use winit::event_loop::ActiveEventLoop;
use winit::window::{Icon, Window};

use crate::command::{pixels, printable};
use crate::failure::Failure;
use crate::modal;

/// A remembered position is used only if this much of the window would be on a screen.
const GRIP_PIXELS: i32 = 48;
/// The unit of a remembered position; see `Placement::after`.
const IN_POINTS: bool = cfg!(target_os = "macos");
const MAX_ICON_SIDE: u32 = 256;

/// Makes it hidden, since AccessKit must attach before it first shows.
pub(crate) fn create(
    event_loop: &ActiveEventLoop,
    options: &WindowOptions,
    owner: Option<&Window>,
) -> Result<Window, Failure> {
    let size = |(width, height): (f32, f32)| -> Size {
        match options.scale {
            Some(scale) => PhysicalSize::new(pixels(width, scale), pixels(height, scale)).into(),
            None => LogicalSize::new(pixels(width, 1.0), pixels(height, 1.0)).into(),
        }
    };
    let remembered = options.placement.filter(|_| options.resizable).map(|placed| placed.size);
    let (width, height) = remembered.unwrap_or((options.width, options.height));
    let mut attributes = Window::default_attributes()
        .with_visible(false)
        .with_title(printable(options.shown_title()))
        .with_inner_size(size((width.max(options.min_width), height.max(options.min_height))))
        .with_min_inner_size(size((options.min_width, options.min_height)))
        .with_resizable(options.resizable)
        .with_decorations(options.decorations)
        .with_transparent(options.transparent);
    let position = options.placement.and_then(|placed| placed.position);
    let remembered = position.filter(|&corner| is_within_reach(event_loop, corner));
    let corner: Option<Position> = match (remembered, options.position, options.scale) {
        (Some((x, y)), ..) if IN_POINTS => Some(LogicalPosition::new(x, y).into()),
        (Some((x, y)), ..) => Some(PhysicalPosition::new(x, y).into()),
        (None, Some((x, y)), Some(by)) => Some(PhysicalPosition::new(x * by, y * by).into()),
        (None, Some((x, y)), None) => Some(LogicalPosition::new(x, y).into()),
        (None, None, _) => None,
    };
    attributes.position = corner;
    if let Some(owner) = owner {
        attributes = modal::over(owner, attributes);
    }
    #[cfg(target_os = "linux")]
    let attributes = {
        let id = printable(&options.app_id);
        winit::platform::x11::WindowAttributesExtX11::with_name(attributes, &id, &id)
    };
    let window = event_loop.create_window(attributes)?;
    // On macOS the attribute places the content's corner, and not the frame's.
    if let Some(corner) = corner.filter(|_| cfg!(target_os = "macos")) {
        window.set_outer_position(corner);
    }
    #[cfg(target_os = "linux")]
    if let Some(owner) = owner {
        modal::mark_transient(&window, owner);
    }
    #[cfg(windows)]
    crate::session_end::watch(u64::from(window.id()) as _);
    Ok(window)
}

fn is_within_reach(event_loop: &ActiveEventLoop, (x, y): (i32, i32)) -> bool {
    let within = |at: i32, start: i32, length: u32| {
        (start..start.saturating_add_unsigned(length)).contains(&at.saturating_add(GRIP_PIXELS))
    };
    event_loop.available_monitors().any(|monitor| {
        let unit = if IN_POINTS { monitor.scale_factor() } else { 1.0 };
        let (corner, size) = (monitor.position().to_logical(unit), monitor.size().to_logical(unit));
        within(x, corner.x, size.width) && within(y, corner.y, size.height)
    })
}

#[derive(Debug, thiserror::Error)]
pub(crate) enum IconError {
    #[error(transparent)]
    Picture(#[from] image::ImageError),
    #[error(transparent)]
    Refused(#[from] winit::window::BadIcon),
}

pub(crate) fn decode_icon(file: &[u8]) -> Result<Icon, IconError> {
    let mut picture = image::load_from_memory(file)?.into_rgba8();
    let (width, height) = picture.dimensions();
    let longest = width.max(height);
    if longest > MAX_ICON_SIDE {
        let [width, height] = [width, height].map(|side| (side * MAX_ICON_SIDE / longest).max(1));
        picture = image::imageops::thumbnail(&picture, width, height);
    }
    let (width, height) = picture.dimensions();
    Ok(Icon::from_rgba(picture.into_raw(), width, height)?)
}
