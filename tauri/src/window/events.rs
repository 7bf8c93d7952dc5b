//! Turns what a window reports into Tauri's events, and holds the handshake that closes it.

use std::path::PathBuf;
use std::sync::atomic::Ordering;
use std::sync::mpsc::channel;
use std::sync::{Arc, Mutex};

use rvst_shell::managed::{ColorScheme, DragStage, Viewport, WindowState};
use tauri::{LogicalPosition, LogicalSize, PhysicalPosition, PhysicalSize, Theme};
use tauri_runtime::RunEvent;
use tauri_runtime::window::{DragDropEvent, WindowEvent};

use super::Window;
use crate::app::app;
use crate::builder::Settings;
use crate::{lock, main_thread};

pub(super) type Listener = Arc<Mutex<dyn Fn(&WindowEvent) + Send>>;

/// What the app last heard, so that it hears only of changes.
pub(super) struct Reported {
    pub(super) scale: f64,
    theme: Theme,
    pub(super) is_focused: bool,
    size: PhysicalSize<u32>,
    position: Option<PhysicalPosition<i32>>,
    is_dragged_over: bool,
}

impl Reported {
    pub(super) fn new(settings: &Settings) -> Self {
        let scale = app().config.scale.map_or(1.0, f64::from);
        Self {
            scale,
            theme: settings
                .theme
                .unwrap_or(theme_of(app().config.color_scheme.unwrap_or_default())),
            is_focused: app().is_headless() && settings.focused,
            size: settings.size.to_physical(scale),
            position: None,
            is_dragged_over: false,
        }
    }
}

impl Window {
    fn emit(&self, event: WindowEvent) {
        // A listener may add another.
        let listeners = lock(&self.listeners).clone();
        listeners.iter().for_each(|listener| lock(listener)(&event));
        main_thread::emit(RunEvent::WindowEvent { label: self.label.clone(), event });
    }

    /// Notes a value, and says whether it is news.
    fn note<T: PartialEq + Copy>(&self, field: fn(&mut Reported) -> &mut T, value: T) -> bool {
        std::mem::replace(field(&mut lock(&self.reported)), value) != value
    }

    fn follow_size(&self, size: PhysicalSize<u32>) {
        if self.note(|it| &mut it.size, size) {
            self.emit(WindowEvent::Resized(size));
        }
    }

    fn follow_position(&self, position: PhysicalPosition<i32>) {
        if self.note(|it| &mut it.position, Some(position)) {
            self.emit(WindowEvent::Moved(position));
        }
    }

    /// With no window to report it.
    pub(super) fn simulate_move(&self, position: PhysicalPosition<i32>) {
        let id = self.tauri_id();
        let _ = main_thread::post(move || {
            let window = app().windows().into_iter().find(|it| it.tauri_id() == id);
            window.inspect(|window| window.follow_position(position));
        });
    }

    pub(crate) fn follow_state(&self, state: WindowState) {
        let (scale, size) = (f64::from(state.scale), LogicalSize::new(state.width, state.height));
        let position = state.x.zip(state.y).map(LogicalPosition::<f32>::from);
        let mut settings = self.settings();
        if settings.visible {
            [settings.maximized, settings.minimized, settings.fullscreen] = state.modes();
        }
        if settings.visible && state.modes() == [false; 3] {
            (settings.size, settings.position) = (size.cast(), position.map(|at| at.cast()));
        }
        drop(settings);
        let new_inner_size = size.to_physical(scale);
        if self.note(|it| &mut it.scale, scale) {
            self.emit(WindowEvent::ScaleFactorChanged { scale_factor: scale, new_inner_size });
        }
        self.follow_size(new_inner_size);
        position.inspect(|at| self.follow_position(at.to_physical(scale)));
    }

    pub(crate) fn follow_viewport(&self, viewport: Viewport) {
        // A real window reports its own size, which counts its menu bar.
        if app().is_headless() {
            let size = LogicalSize::new(viewport.width, viewport.height);
            self.settings().size = size.cast();
            self.follow_size(size.to_physical(viewport.scale.into()));
        }
        let theme = theme_of(viewport.color_scheme);
        if self.note(|it| &mut it.theme, theme) {
            self.emit(WindowEvent::ThemeChanged(theme));
        }
    }

    pub(crate) fn follow_focus(&self, is_focused: bool) {
        if self.note(|it| &mut it.is_focused, is_focused) {
            self.emit(WindowEvent::Focused(is_focused));
        }
    }

    pub(crate) fn follow_drag(&self, stage: DragStage, paths: Vec<PathBuf>, at: (f32, f32)) {
        let position = LogicalPosition::<f32>::from(at).to_physical(self.scale());
        let is_over = stage != DragStage::Leave && !paths.is_empty();
        let is_change = self.note(|it| &mut it.is_dragged_over, is_over);
        let emit = |event| self.emit(WindowEvent::DragDrop(event));
        if is_change {
            let paths = paths.clone();
            emit(if is_over {
                DragDropEvent::Enter { paths, position }
            } else {
                DragDropEvent::Leave
            });
        }
        if is_over && stage == DragStage::Drop {
            self.note(|it| &mut it.is_dragged_over, false);
            emit(DragDropEvent::Drop { paths, position });
        } else if is_over {
            emit(DragDropEvent::Over { position });
        }
    }

    /// Closes the window, unless the app objects.
    pub(crate) fn request_close(&self) {
        if self.check_open().is_err() {
            return;
        }
        let (signal_tx, objections) = channel();
        self.emit(WindowEvent::CloseRequested { signal_tx });
        if !objections.try_iter().any(|objects| objects) {
            self.managed().close();
        }
    }

    pub(crate) fn closed(self: &Arc<Self>) {
        let app = app();
        // Plugins read the windows as the app exits, so then they stay.
        if app.is_ending() {
            return;
        }
        self.is_closed.store(true, Ordering::Relaxed);
        lock(&app.windows).retain(|other| !Arc::ptr_eq(other, self));
        self.emit(WindowEvent::Destroyed);
        let listeners = std::mem::take(&mut *lock(&self.listeners));
        drop(listeners);
        if app.windows().is_empty() {
            app.request_exit(None);
        }
    }
}

pub(super) fn theme_of(scheme: ColorScheme) -> Theme {
    if scheme == ColorScheme::Dark { Theme::Dark } else { Theme::Light }
}
