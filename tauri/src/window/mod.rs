//! A window. All but its label and its page belong to the main thread.
//!
//! It has no platform's window when the app is headless, before the event loop runs, and while it
//! is hidden on Wayland. Its settings then answer for it.

mod creation;
mod dispatch;
mod events;

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, OnceLock};

use rvst_shell::managed::direct::winit::window::{
    self as winit, Fullscreen, Window as Native, WindowButtons, WindowLevel,
};
use rvst_shell::managed::{ColorScheme, ManagedWindow, Navigation, Viewport, direct};
use tauri::{LogicalSize, PhysicalPosition, PhysicalSize, PixelUnit, Theme};
use tauri_runtime::monitor::Monitor;
use tauri_runtime::window::{WindowId, WindowSizeConstraints};
use tauri_runtime::{Error, Icon, Result};
use url::Url;

pub(crate) use self::creation::create;
pub(crate) use self::dispatch::{RawHandle, WindowDispatcher};
use self::events::{Listener, Reported};
use crate::app::app;
use crate::builder::Settings;
use crate::{cannot, lock, screens};

pub(crate) struct Window {
    pub(crate) label: String,
    /// Set before anything else has the window.
    managed: OnceLock<ManagedWindow>,
    settings: Mutex<Settings>,
    reported: Mutex<Reported>,
    listeners: Mutex<Vec<Listener>>,
    is_closed: AtomicBool,
}

impl std::fmt::Debug for Window {
    fn fmt(&self, to: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        to.debug_tuple("Window").field(&self.label).finish()
    }
}

fn scheme_of(theme: Theme) -> ColorScheme {
    if theme == Theme::Dark { ColorScheme::Dark } else { ColorScheme::Light }
}

pub(crate) fn platform_icon(icon: &Icon) -> Result<winit::Icon> {
    winit::Icon::from_rgba(icon.rgba.to_vec(), icon.width, icon.height)
        .map_err(|cause| Error::InvalidIcon(cause.into()))
}

/// The least and the greatest size.
fn limits(constraints: WindowSizeConstraints, scale: f64) -> [LogicalSize<f64>; 2] {
    let most = f64::from(Viewport::MAX_PIXELS) / scale;
    let side = |unit: Option<PixelUnit>, usual: f64| {
        unit.map_or(usual, |unit| unit.to_logical::<f64>(scale).0.max(1.0).min(most))
    };
    let WindowSizeConstraints { min_width, min_height, max_width, max_height } = constraints;
    let least = LogicalSize::new(side(min_width, 1.0), side(min_height, 1.0));
    let (width, height) = (side(max_width, most), side(max_height, most));
    [least, LogicalSize::new(width.max(least.width), height.max(least.height))]
}

fn constrain(
    size: LogicalSize<f64>,
    constraints: WindowSizeConstraints,
    scale: f64,
) -> LogicalSize<f64> {
    let [least, most] = limits(constraints, scale);
    LogicalSize::new(
        size.width.max(least.width).min(most.width),
        size.height.max(least.height).min(most.height),
    )
}

impl Window {
    pub(crate) fn managed(&self) -> &ManagedWindow {
        self.managed.wait()
    }

    pub(crate) fn tauri_id(&self) -> WindowId {
        self.managed().id().into()
    }

    pub(crate) fn check_open(&self) -> Result<()> {
        if self.is_closed.load(Ordering::Relaxed) { Err(Error::WindowNotFound) } else { Ok(()) }
    }

    pub(crate) fn navigate(&self, url: &Url) -> Result<()> {
        self.check_open()?;
        let url = app().addresses.for_page(url);
        if !self.managed().can_load(&url) {
            return Err(cannot(format!("show {url}, which is not one of the app's pages")));
        }
        self.managed().navigate(Navigation::Load(url.into()));
        Ok(())
    }

    fn settings(&self) -> MutexGuard<'_, Settings> {
        lock(&self.settings)
    }

    fn native(&self) -> Option<Arc<Native>> {
        direct::window(self.managed().id())
    }

    /// A window manager ignores what is asked for a window that it does not show.
    fn shown_native(&self) -> Option<Arc<Native>> {
        let is_visible = self.settings().visible;
        self.native().filter(|_| is_visible)
    }

    pub(crate) fn scale(&self) -> f64 {
        let given = app().config.scale.map(f64::from);
        let last = || lock(&self.reported).scale;
        given.or_else(|| Some(self.native()?.scale_factor())).unwrap_or_else(last)
    }

    fn size(&self) -> PhysicalSize<u32> {
        let scale = self.scale();
        self.shown_native()
            .map_or_else(|| self.settings().size.to_physical(scale), |it| it.inner_size())
    }

    /// Wayland tells no window where it is, and there all are at the origin.
    fn position(&self) -> PhysicalPosition<i32> {
        let scale = self.scale();
        match self.shown_native() {
            Some(native) => native.outer_position().unwrap_or_default(),
            None => self.settings().position.unwrap_or_default().to_physical(scale),
        }
    }

    fn monitor(&self) -> Result<Option<Monitor>> {
        match self.shown_native().and_then(|native| native.current_monitor()) {
            Some(monitor) => Ok(Some(screens::describe(monitor))),
            None => {
                let at = self.position();
                screens::at(at.x.into(), at.y.into())?
                    .map_or_else(screens::primary, |it| Ok(Some(it)))
            }
        }
    }

    /// Brings a window that has just been made into view, unless it is to begin hidden.
    fn appear(&self) -> Result<()> {
        if self.native().is_none() && !app().is_headless() {
            return Err(Error::CreateWindow("the desktop refused it".into()));
        }
        let is_visible = std::mem::take(&mut self.settings().visible);
        let is_centered = self.settings().center;
        if is_centered && !screens::is_wayland() {
            self.center()?;
        }
        self.apply_attributes();
        let (size, theme) = (self.size(), self.settings().theme);
        self.resize(size.to_logical(self.scale()));
        if theme.is_some() {
            self.set_theme(theme);
        }
        if is_visible {
            self.show()
        } else {
            self.hide()
        }
        Ok(())
    }

    /// Gives the platform's window the settings that its user cannot change.
    fn apply_attributes(&self) {
        let Some(native) = self.native() else { return };
        let (scale, it) = (self.scale(), self.settings().clone());
        let [least, most] =
            limits(it.constraints, scale).map(|size| size.to_physical::<u32>(scale));
        let is_bounded = it.constraints.max_width.or(it.constraints.max_height).is_some();
        // X11 holds a window's size by these same bounds.
        if it.resizable {
            native.set_min_inner_size(Some(least));
            native.set_max_inner_size(is_bounded.then_some(most));
        }
        let mut buttons = WindowButtons::empty();
        buttons.set(WindowButtons::CLOSE, it.closable);
        buttons.set(WindowButtons::MINIMIZE, it.minimizable);
        buttons.set(WindowButtons::MAXIMIZE, it.maximizable);
        native.set_enabled_buttons(buttons);
        native.set_content_protected(it.content_protected);
        native.set_window_icon(it.icon.and_then(|icon| platform_icon(&icon).ok()));
        native.set_window_level(match (it.always_on_top, it.always_on_bottom) {
            (true, _) => WindowLevel::AlwaysOnTop,
            (_, true) => WindowLevel::AlwaysOnBottom,
            _ => WindowLevel::Normal,
        });
        #[cfg(windows)]
        direct::winit::platform::windows::WindowExtWindows::set_skip_taskbar(
            &*native,
            it.skip_taskbar,
        );
    }

    fn show(&self) {
        if std::mem::replace(&mut self.settings().visible, true) {
            return;
        }
        let it = self.settings().clone();
        if screens::is_wayland() && self.native().is_none() {
            self.managed().set_withdrawn(false);
            self.resize(it.size);
            self.set_theme(it.theme);
        }
        let Some(native) = self.native() else { return };
        native.set_visible(true);
        self.apply_attributes();
        it.position.inspect(|at| native.set_outer_position(at.to_physical::<i32>(self.scale())));
        if it.maximized {
            native.set_maximized(true);
        }
        if it.fullscreen {
            native.set_fullscreen(Some(Fullscreen::Borderless(None)));
        }
    }

    fn hide(&self) {
        self.settings().visible = false;
        match screens::is_wayland() {
            true => self.managed().set_withdrawn(true),
            false => _ = self.native().inspect(|native| native.set_visible(false)),
        }
    }

    fn resize(&self, size: LogicalSize<f64>) {
        let (scale, constraints) = (self.scale(), self.settings().constraints);
        let size = constrain(size, constraints, scale);
        self.settings().size = size;
        if direct::resize(self.managed().id(), size.to_physical(scale)).is_none() {
            self.managed().simulate(Some(size.cast::<f32>().into()), None);
        }
    }

    fn move_to(&self, position: PhysicalPosition<i32>) -> Result<()> {
        if screens::is_wayland() && position != self.position() {
            return Err(cannot("place a window on Wayland"));
        }
        let logical = position.to_logical(self.scale());
        self.settings().position = Some(logical);
        match self.native() {
            Some(native) => native.set_outer_position(position),
            None => self.simulate_move(position),
        }
        Ok(())
    }

    fn center(&self) -> Result<()> {
        let area = self.monitor()?.ok_or(Error::FailedToGetMonitor)?.work_area;
        let size = self.shown_native().map_or_else(|| self.size(), |native| native.outer_size());
        let middle =
            |start: i32, room: u32, side: u32| start + (room.saturating_sub(side) / 2) as i32;
        let x = middle(area.position.x, area.size.width, size.width);
        self.move_to((x, middle(area.position.y, area.size.height, size.height)).into())
    }

    pub(crate) fn set_theme(&self, theme: Option<Theme>) {
        self.settings().theme = theme;
        let scheme = theme.map(scheme_of).or(app().config.color_scheme);
        let frame = scheme.map(|it| {
            if it == ColorScheme::Dark { winit::Theme::Dark } else { winit::Theme::Light }
        });
        self.native().inspect(|native| native.set_theme(frame));
        if direct::set_color_scheme(self.managed().id(), scheme).is_none() {
            self.managed().simulate(None, Some(scheme.unwrap_or_default()));
        }
    }
}
