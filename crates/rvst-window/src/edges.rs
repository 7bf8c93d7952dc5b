//! Lets the user resize a window that has no frame, by its edges.

use rvst_core::Viewport;
use rvst_core::input::InputEvent;
use rvst_traits::WindowState;
use winit::window::{CursorIcon, ResizeDirection, Window};

const EDGE_PIXELS: f32 = 5.0;
/// How far a corner reaches along each edge.
const CORNER_PIXELS: f32 = 16.0;

/// Shares the mouse between the page and the edges.
#[derive(Default)]
pub(crate) struct Edges {
    /// The page's CSS `cursor`, which shows away from the edges.
    page_cursor: String,
    under_mouse: Option<ResizeDirection>,
    /// Whether a menu has the mouse.
    is_off_page: bool,
}

impl Edges {
    pub(crate) fn set_page_cursor(&mut self, window: &Window, cursor: String) {
        self.page_cursor = cursor;
        self.show_cursor(window);
    }

    pub(crate) fn set_on_page(&mut self, window: &Window, is_on_page: bool) {
        if std::mem::replace(&mut self.is_off_page, !is_on_page) == is_on_page {
            self.show_cursor(window);
        }
    }

    /// Follows a mouse that has no button down.
    pub(crate) fn hover(
        &mut self,
        window: &Window,
        state: &WindowState,
        viewport: Viewport,
        (x, y): (f32, f32),
    ) {
        // macOS resizes such windows itself.
        let is_ours = !cfg!(target_os = "macos") && !state.maximized && !state.fullscreen;
        let edge = edge_at(viewport, x, y)
            .filter(|_| is_ours && !window.is_decorated() && window.is_resizable());
        if edge != std::mem::replace(&mut self.under_mouse, edge) {
            self.show_cursor(window);
        }
    }

    /// Starts resizing if this is a press on an edge, and says whether it did.
    pub(crate) fn takes(&self, window: &Window, input: &InputEvent) -> bool {
        matches!(input, InputEvent::MouseDown { button: 0, .. })
            && self.under_mouse.is_some_and(|edge| window.drag_resize_window(edge).is_ok())
    }

    fn show_cursor(&self, window: &Window) {
        let cursor = if self.is_off_page { "default" } else { &self.page_cursor };
        let of_page = || cursor.parse::<CursorIcon>().unwrap_or_default();
        window.set_cursor_visible(self.under_mouse.is_some() || cursor != "none");
        window.set_cursor(self.under_mouse.map_or_else(of_page, CursorIcon::from));
    }
}

fn edge_at(viewport: Viewport, x: f32, y: f32) -> Option<ResizeDirection> {
    let sides = |reach: f32| {
        let side = |at: f32, length: f32| i8::from(at >= length - reach) - i8::from(at < reach);
        (side(x, viewport.width), side(y, viewport.height))
    };
    if sides(EDGE_PIXELS) == (0, 0) {
        return None;
    }
    Some(match sides(CORNER_PIXELS) {
        (-1, -1) => ResizeDirection::NorthWest,
        (1, -1) => ResizeDirection::NorthEast,
        (-1, 1) => ResizeDirection::SouthWest,
        (1, 1) => ResizeDirection::SouthEast,
        (-1, _) => ResizeDirection::West,
        (1, _) => ResizeDirection::East,
        (_, -1) => ResizeDirection::North,
        (_, 1) => ResizeDirection::South,
        _ => return None,
    })
}
