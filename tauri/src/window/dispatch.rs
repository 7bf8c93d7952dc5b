//! Tauri's calls on a window, each carried out on the main thread.

use std::sync::{Arc, Mutex};

use raw_window_handle::{HandleError, HasWindowHandle, WindowHandle};
use rvst_shell::managed::direct::winit::window::{self as winit, Fullscreen, Window as Native};
use rvst_shell::managed::{Command, direct};
use tauri::utils::config::Color;
use tauri::{PhysicalPosition, PhysicalSize, Position, Size, Theme, TitleBarStyle};
use tauri_runtime::monitor::Monitor;
use tauri_runtime::webview::{DetachedWebview, PendingWebview};
use tauri_runtime::window::{
    CursorIcon, DetachedWindow, PendingWindow, RawWindow, WindowEvent, WindowSizeConstraints,
};
use tauri_runtime::{
    Error, Icon, ProgressBarState, ResizeDirection, Result, UserAttentionType, WindowDispatch,
    WindowEventId,
};

use super::events::theme_of;
use super::{Window, platform_icon};
use crate::app::app;
use crate::builder::{Settings, bounds};
use crate::{Message, RvstRuntime, cannot, lock, main_thread, screens, webview};

/// A window, from any thread.
#[derive(Clone, Debug)]
pub struct WindowDispatcher(pub(crate) Arc<Window>);

/// Carries a platform's handle to the thread that asked for it.
pub(crate) struct RawHandle<T>(pub(crate) T);

#[allow(unsafe_code, reason = "Tauri hands these out on any thread")]
// SAFETY: it is only an address, and whoever uses it must mind the platform's rules.
unsafe impl Send for RawHandle<raw_window_handle::RawWindowHandle> {}

#[allow(unsafe_code, reason = "Tauri hands these out on any thread")]
// SAFETY: as above.
unsafe impl Send for RawHandle<raw_window_handle::RawDisplayHandle> {}

const IS_LINUX: bool = cfg!(target_os = "linux");

/// Fails if what is asked for is not how things are anyway.
fn refuse_if(is_beyond_us: bool, what: &str) -> Result<()> {
    if is_beyond_us { Err(cannot(what)) } else { Ok(()) }
}

impl WindowDispatcher {
    fn with<T: Send + 'static>(
        &self,
        work: impl FnOnce(&Window) -> Result<T> + Send + 'static,
    ) -> Result<T> {
        let window = self.0.clone();
        main_thread::call(move || window.check_open().and_then(|()| work(&window)))
    }

    /// Changes a setting that the user cannot.
    fn set(&self, change: impl FnOnce(&mut Settings) + Send + 'static) -> Result<()> {
        self.with(|window| {
            change(&mut window.settings());
            window.apply_attributes();
            Ok(())
        })
    }

    fn constrain(
        &self,
        change: impl FnOnce(&mut WindowSizeConstraints) + Send + 'static,
    ) -> Result<()> {
        self.set(|it| change(&mut it.constraints))?;
        self.with(|window| {
            let (scale, constraints) = (window.scale(), window.settings().constraints);
            let size = window.size().to_logical(scale);
            if super::constrain(size, constraints, scale) != size {
                window.resize(size);
            }
            Ok(())
        })
    }

    /// Reads what the user can change too, such as whether the window is maximized.
    fn mode(
        &self,
        field: fn(&mut Settings) -> &mut bool,
        ask: fn(&Native) -> bool,
    ) -> Result<bool> {
        self.with(move |window| {
            Ok(window.shown_native().map_or_else(|| *field(&mut window.settings()), |it| ask(&it)))
        })
    }

    fn set_mode(
        &self,
        field: fn(&mut Settings) -> &mut bool,
        is_on: bool,
        tell: fn(&Native, bool),
    ) -> Result<()> {
        self.with(move |window| {
            *field(&mut window.settings()) = is_on;
            window.shown_native().inspect(|native| tell(native, is_on));
            Ok(())
        })
    }

    /// For what means nothing without a real window.
    fn natively<E: std::fmt::Display>(
        &self,
        what: &'static str,
        work: impl FnOnce(&Native, &Window) -> std::result::Result<(), E> + Send + 'static,
    ) -> Result<()> {
        self.with(move |window| {
            let native = window.native().ok_or_else(|| cannot(format!("{what} with no window")))?;
            work(&native, window).map_err(|cause| cannot(format!("{what}: {cause}")))
        })
    }

    fn set_level(&self, is_on: bool, change: fn(&mut Settings, bool)) -> Result<()> {
        self.with(move |_| refuse_if(is_on && screens::is_wayland(), "stack windows on Wayland"))?;
        self.set(move |it| change(it, is_on))
    }

    fn set_button(&self, is_enabled: bool, field: fn(&mut Settings) -> &mut bool) -> Result<()> {
        refuse_if(IS_LINUX && !is_enabled, "disable a window's buttons on Linux")?;
        self.set(move |it| *field(it) = is_enabled)
    }
}

impl WindowDispatch<Message> for WindowDispatcher {
    type Runtime = RvstRuntime;
    type WindowBuilder = Settings;

    fn run_on_main_thread<F: FnOnce() + Send + 'static>(&self, task: F) -> Result<()> {
        main_thread::run(task)
    }

    fn on_window_event<F: Fn(&WindowEvent) + Send + 'static>(&self, listener: F) -> WindowEventId {
        let mut listeners = lock(&self.0.listeners);
        listeners.push(Arc::new(Mutex::new(listener)));
        listeners.len() as WindowEventId
    }

    fn create_window<F: Fn(RawWindow) + Send + 'static>(
        &mut self,
        pending: PendingWindow<Message, RvstRuntime>,
        add_menu: Option<F>,
    ) -> Result<DetachedWindow<Message, RvstRuntime>> {
        super::create(pending, add_menu)
    }

    fn create_webview(
        &mut self,
        _: PendingWebview<Message, RvstRuntime>,
    ) -> Result<DetachedWebview<Message, RvstRuntime>> {
        Err(webview::only_one())
    }

    fn close(&self) -> Result<()> {
        let window = self.0.clone();
        window.check_open()?;
        main_thread::post(move || window.request_close())
    }

    fn destroy(&self) -> Result<()> {
        self.0.check_open().map(|()| self.0.managed().close())
    }

    #[allow(unsafe_code, reason = "Tauri wants a borrowed handle to what another thread owns")]
    fn window_handle(&self) -> std::result::Result<WindowHandle<'_>, HandleError> {
        let raw = |native: Arc<Native>| Some(RawHandle(native.window_handle().ok()?.as_raw()));
        let found = self.with(move |window| Ok(window.native().and_then(raw)));
        let RawHandle(raw) = found.ok().flatten().ok_or(HandleError::Unavailable)?;
        // SAFETY: it is good until the window closes, which is all that Tauri's own runtime promises.
        Ok(unsafe { WindowHandle::borrow_raw(raw) })
    }

    fn scale_factor(&self) -> Result<f64> {
        self.with(|window| Ok(window.scale()))
    }

    fn inner_position(&self) -> Result<PhysicalPosition<i32>> {
        self.with(|window| {
            let known = window.shown_native().and_then(|native| native.inner_position().ok());
            Ok(known.unwrap_or_else(|| window.position()))
        })
    }

    fn outer_position(&self) -> Result<PhysicalPosition<i32>> {
        self.with(|window| Ok(window.position()))
    }

    fn inner_size(&self) -> Result<PhysicalSize<u32>> {
        self.with(|window| Ok(window.size()))
    }

    fn outer_size(&self) -> Result<PhysicalSize<u32>> {
        self.with(|window| {
            Ok(window.shown_native().map_or_else(|| window.size(), |it| it.outer_size()))
        })
    }

    fn is_fullscreen(&self) -> Result<bool> {
        self.mode(|it| &mut it.fullscreen, direct::is_fullscreen)
    }

    fn is_minimized(&self) -> Result<bool> {
        self.mode(|it| &mut it.minimized, |native| native.is_minimized() == Some(true))
    }

    fn is_maximized(&self) -> Result<bool> {
        self.mode(|it| &mut it.maximized, direct::is_maximized)
    }

    fn is_focused(&self) -> Result<bool> {
        self.with(|window| Ok(lock(&window.reported).is_focused))
    }

    fn is_decorated(&self) -> Result<bool> {
        self.with(|window| Ok(window.settings().decorations))
    }

    fn is_resizable(&self) -> Result<bool> {
        self.with(|window| Ok(window.settings().resizable))
    }

    fn is_maximizable(&self) -> Result<bool> {
        self.with(|window| Ok(window.settings().maximizable || IS_LINUX))
    }

    fn is_minimizable(&self) -> Result<bool> {
        self.with(|window| Ok(window.settings().minimizable || IS_LINUX))
    }

    fn is_closable(&self) -> Result<bool> {
        self.with(|window| Ok(window.settings().closable || IS_LINUX))
    }

    fn is_visible(&self) -> Result<bool> {
        self.with(|window| Ok(window.settings().visible))
    }

    fn is_always_on_top(&self) -> Result<bool> {
        self.with(|window| Ok(window.settings().always_on_top))
    }

    fn is_enabled(&self) -> Result<bool> {
        self.with(|_| Ok(true))
    }

    fn title(&self) -> Result<String> {
        self.with(|window| Ok(window.settings().title.clone()))
    }

    fn theme(&self) -> Result<Theme> {
        self.with(|window| Ok(theme_of(window.managed().color_scheme())))
    }

    fn current_monitor(&self) -> Result<Option<Monitor>> {
        self.with(Window::monitor)
    }

    fn primary_monitor(&self) -> Result<Option<Monitor>> {
        screens::primary()
    }

    fn monitor_from_point(&self, x: f64, y: f64) -> Result<Option<Monitor>> {
        screens::at(x, y)
    }

    fn available_monitors(&self) -> Result<Vec<Monitor>> {
        screens::all()
    }

    fn center(&self) -> Result<()> {
        self.with(Window::center)
    }

    fn set_size(&self, size: Size) -> Result<()> {
        self.with(move |window| {
            window.resize(size.to_logical(window.scale()));
            Ok(())
        })
    }

    fn set_position(&self, position: Position) -> Result<()> {
        self.with(move |window| window.move_to(position.to_physical(window.scale())))
    }

    fn set_min_size(&self, size: Option<Size>) -> Result<()> {
        self.constrain(move |it| [it.min_width, it.min_height] = bounds(size))
    }

    fn set_max_size(&self, size: Option<Size>) -> Result<()> {
        self.constrain(move |it| [it.max_width, it.max_height] = bounds(size))
    }

    fn set_size_constraints(&self, constraints: WindowSizeConstraints) -> Result<()> {
        self.constrain(move |it| *it = constraints)
    }

    fn set_title<S: Into<String>>(&self, title: S) -> Result<()> {
        let title = title.into();
        self.with(|window| {
            window.settings().title.clone_from(&title);
            window.managed().send(Command::SetTitle { title });
            Ok(())
        })
    }

    fn set_resizable(&self, enabled: bool) -> Result<()> {
        self.0.managed().send(Command::SetResizable { enabled });
        self.set(move |it| it.resizable = enabled)
    }

    fn set_decorations(&self, has_frame: bool) -> Result<()> {
        let command =
            if has_frame { Command::EnableDecorations } else { Command::DisableDecorations };
        self.0.managed().send(command);
        self.set(move |it| it.decorations = has_frame)
    }

    fn set_maximizable(&self, is_enabled: bool) -> Result<()> {
        self.set_button(is_enabled, |it| &mut it.maximizable)
    }

    fn set_minimizable(&self, is_enabled: bool) -> Result<()> {
        self.set_button(is_enabled, |it| &mut it.minimizable)
    }

    fn set_closable(&self, is_enabled: bool) -> Result<()> {
        self.set_button(is_enabled, |it| &mut it.closable)
    }

    fn set_always_on_top(&self, is_on: bool) -> Result<()> {
        self.set_level(is_on, |it, is_on| {
            (it.always_on_top, it.always_on_bottom) = (is_on, it.always_on_bottom && !is_on)
        })
    }

    fn set_always_on_bottom(&self, is_on: bool) -> Result<()> {
        self.set_level(is_on, |it, is_on| {
            (it.always_on_bottom, it.always_on_top) = (is_on, it.always_on_top && !is_on)
        })
    }

    fn set_content_protected(&self, is_on: bool) -> Result<()> {
        refuse_if(IS_LINUX && is_on, "keep a window from being captured on Linux")?;
        self.set(move |it| it.content_protected = is_on)
    }

    fn set_skip_taskbar(&self, skips: bool) -> Result<()> {
        refuse_if(skips && !cfg!(windows), "keep a window out of the taskbar on this system")?;
        self.set(move |it| it.skip_taskbar = skips)
    }

    fn set_icon(&self, icon: Icon) -> Result<()> {
        let icon = platform_icon(&icon).map(|_| icon.into_owned())?;
        let has_none = || cfg!(target_os = "macos") || screens::is_wayland();
        self.with(move |_| refuse_if(has_none(), "give a window an icon on this desktop"))?;
        self.set(|it| it.icon = Some(icon))
    }

    fn set_theme(&self, theme: Option<Theme>) -> Result<()> {
        self.with(move |window| {
            window.set_theme(theme);
            Ok(())
        })
    }

    fn maximize(&self) -> Result<()> {
        self.set_mode(|it| &mut it.maximized, true, Native::set_maximized)
    }

    fn unmaximize(&self) -> Result<()> {
        self.set_mode(|it| &mut it.maximized, false, Native::set_maximized)
    }

    fn minimize(&self) -> Result<()> {
        self.set_mode(|it| &mut it.minimized, true, Native::set_minimized)
    }

    fn unminimize(&self) -> Result<()> {
        self.set_mode(|it| &mut it.minimized, false, Native::set_minimized)
    }

    fn set_fullscreen(&self, is_on: bool) -> Result<()> {
        self.set_mode(|it| &mut it.fullscreen, is_on, direct::set_fullscreen)
    }

    #[cfg(target_os = "macos")]
    fn set_simple_fullscreen(&self, is_on: bool) -> Result<()> {
        use direct::winit::platform::macos::WindowExtMacOS;
        self.natively("fill the screen", move |native, _| {
            native.set_simple_fullscreen(is_on).then_some(()).ok_or("macOS refused")
        })
    }

    fn set_fullscreen_on_monitor(&self, at: PhysicalPosition<f64>) -> Result<()> {
        screens::at(at.x, at.y)?.ok_or(Error::FailedToGetMonitor)?;
        self.with(move |window| {
            window.settings().fullscreen = true;
            if let Some(native) = window.shown_native() {
                let mut monitors = native.available_monitors();
                let monitor =
                    monitors.find(|it| screens::holds(it.position(), it.size(), at.x, at.y));
                native.set_fullscreen(Some(Fullscreen::Borderless(monitor)));
            }
            Ok(())
        })
    }

    fn show(&self) -> Result<()> {
        self.with(|window| {
            window.show();
            Ok(())
        })
    }

    fn hide(&self) -> Result<()> {
        self.with(|window| {
            window.hide();
            Ok(())
        })
    }

    fn set_focus(&self) -> Result<()> {
        let focused = self.0.clone();
        if app().is_headless() {
            return main_thread::post(move || {
                app().windows().iter().for_each(|it| it.follow_focus(Arc::ptr_eq(it, &focused)))
            });
        }
        self.with(|window| {
            // On Wayland a window can only ask, and the desktop decides.
            window.shown_native().inspect(|native| match screens::is_wayland() {
                true => {
                    native.request_user_attention(Some(winit::UserAttentionType::Informational))
                }
                false => native.focus_window(),
            });
            Ok(())
        })
    }

    fn request_user_attention(&self, kind: Option<UserAttentionType>) -> Result<()> {
        let kind = kind.map(|kind| match kind {
            UserAttentionType::Critical => winit::UserAttentionType::Critical,
            UserAttentionType::Informational => winit::UserAttentionType::Informational,
        });
        self.with(move |window| {
            window.managed().record("requestUserAttention", Vec::new());
            window.shown_native().inspect(|native| native.request_user_attention(kind));
            Ok(())
        })
    }

    fn start_dragging(&self) -> Result<()> {
        self.with(|window| {
            window.managed().record("startDragging", Vec::new());
            window.managed().send(Command::StartDragging);
            Ok(())
        })
    }

    fn start_resize_dragging(&self, direction: ResizeDirection) -> Result<()> {
        let edge = match direction {
            ResizeDirection::East => winit::ResizeDirection::East,
            ResizeDirection::North => winit::ResizeDirection::North,
            ResizeDirection::NorthEast => winit::ResizeDirection::NorthEast,
            ResizeDirection::NorthWest => winit::ResizeDirection::NorthWest,
            ResizeDirection::South => winit::ResizeDirection::South,
            ResizeDirection::SouthEast => winit::ResizeDirection::SouthEast,
            ResizeDirection::SouthWest => winit::ResizeDirection::SouthWest,
            ResizeDirection::West => winit::ResizeDirection::West,
        };
        self.natively("drag an edge", move |_, window| {
            direct::start_resizing(window.managed().id(), edge).unwrap_or(Ok(()))
        })
    }

    fn set_cursor_icon(&self, icon: CursorIcon) -> Result<()> {
        let cursor = match icon {
            CursorIcon::Hand => "pointer".to_owned(),
            CursorIcon::Arrow => "default".to_owned(),
            // The others have CSS's names.
            icon => format!("{icon:?}").char_indices().fold(String::new(), |name, (at, letter)| {
                let dash = if at > 0 && letter.is_uppercase() { "-" } else { "" };
                format!("{name}{dash}{}", letter.to_ascii_lowercase())
            }),
        };
        self.0.check_open().map(|()| self.0.managed().send(Command::SetCursor { cursor }))
    }

    fn set_cursor_visible(&self, is_visible: bool) -> Result<()> {
        let cursor = if is_visible { "default" } else { "none" }.to_owned();
        self.0.check_open().map(|()| self.0.managed().send(Command::SetCursor { cursor }))
    }

    fn set_cursor_grab(&self, grabs: bool) -> Result<()> {
        use winit::CursorGrabMode::{Confined, Locked, None};
        self.natively("hold the mouse", move |native, _| match grabs {
            true => native.set_cursor_grab(Confined).or_else(|_| native.set_cursor_grab(Locked)),
            false => native.set_cursor_grab(None),
        })
    }

    fn set_cursor_position<P: Into<Position>>(&self, position: P) -> Result<()> {
        let position = position.into();
        self.natively("move the mouse", move |native, _| native.set_cursor_position(position))
    }

    fn set_ignore_cursor_events(&self, ignores: bool) -> Result<()> {
        self.natively("let the mouse through", move |native, _| native.set_cursor_hittest(!ignores))
    }

    fn set_enabled(&self, is_enabled: bool) -> Result<()> {
        refuse_if(!is_enabled, "disable a window")
    }

    fn set_focusable(&self, is_focusable: bool) -> Result<()> {
        refuse_if(!is_focusable, "keep the focus from a window")
    }

    fn set_visible_on_all_workspaces(&self, is_on_all: bool) -> Result<()> {
        refuse_if(is_on_all, "put a window on every workspace")
    }

    fn set_background_color(&self, color: Option<Color>) -> Result<()> {
        refuse_if(color.is_some(), "colour a window's background; use CSS")
    }

    fn set_badge_count(&self, count: Option<i64>, _: Option<String>) -> Result<()> {
        refuse_if(count.is_some(), "show a badge")
    }

    fn set_badge_label(&self, label: Option<String>) -> Result<()> {
        refuse_if(label.is_some(), "show a badge")
    }

    fn set_overlay_icon(&self, icon: Option<Icon>) -> Result<()> {
        refuse_if(icon.is_some(), "show a badge")
    }

    fn set_title_bar_style(&self, style: TitleBarStyle) -> Result<()> {
        refuse_if(style != TitleBarStyle::Visible, "change the title bar")
    }

    fn set_traffic_light_position(&self, _: Position) -> Result<()> {
        Err(cannot("change the title bar"))
    }

    fn set_shadow(&self, _: bool) -> Result<()> {
        Err(cannot("change a window's shadow"))
    }

    fn set_progress_bar(&self, _: ProgressBarState) -> Result<()> {
        Err(cannot("show progress on the app's icon"))
    }

    #[cfg(target_os = "linux")]
    fn gtk_window(&self) -> Result<*mut std::ffi::c_void> {
        Err(cannot("give a GTK window, which a parent window needs too"))
    }

    #[cfg(target_os = "linux")]
    fn default_vbox(&self) -> Result<*mut std::ffi::c_void> {
        self.gtk_window()
    }
}
