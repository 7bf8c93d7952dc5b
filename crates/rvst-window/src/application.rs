//! Answers winit's events for the one window.

use std::sync::Arc;

use rvst_core::{ColorScheme, Viewport};
use winit::application::ApplicationHandler;
use winit::dpi::{LogicalSize, PhysicalSize, Size};
use winit::event::WindowEvent as PlatformEvent;
use winit::event_loop::ActiveEventLoop;
use winit::window::{Theme, Window, WindowAttributes, WindowId};

use crate::command::{pixels, printable};
use crate::event_loop::without_source_position;
use crate::input::InputState;
use crate::present::Presenter;
use crate::{Command, WindowEvent, WindowLoop, WindowOptions};

struct Open {
    window: Arc<Window>,
    presenter: Presenter,
    viewport: Viewport,
    input: InputState,
}

pub(crate) struct Application {
    setup: WindowLoop,
    open: Option<Open>,
    pub(crate) failure: Option<String>,
}

impl Application {
    pub(crate) fn new(setup: WindowLoop) -> Self {
        Self { setup, open: None, failure: None }
    }

    fn open_window(&mut self, event_loop: &ActiveEventLoop) -> Result<(), String> {
        let options = &self.setup.options;
        let window = event_loop.create_window(attributes(options));
        let window = Arc::new(window.map_err(|error| without_source_position(&error))?);
        let viewport = viewport_of(&window, options);
        // First, so that the app mounts while the renderer starts.
        (self.setup.listener)(WindowEvent::Viewport(viewport));
        let presenter = Presenter::new(window.clone(), options)?;
        self.open = Some(Open { window, presenter, viewport, input: InputState::default() });
        self.serve_requests()
    }

    fn serve_requests(&mut self) -> Result<(), String> {
        let Some(open) = &mut self.open else { return Ok(()) };
        let (frame, commands) = {
            let mut requests = self.setup.handle.lock();
            (requests.frame.take(), std::mem::take(&mut requests.commands))
        };
        let resized = commands.iter().any(|command| matches!(command, Command::SetSize { .. }));
        for command in commands {
            command.apply(&open.window, open.viewport.scale);
        }
        if let Some(list) = frame {
            let started = std::time::Instant::now();
            open.presenter.show(Some(list), &mut self.setup.listener)?;
            rvst_core::trace::record(rvst_core::trace::Track::Window, "draw", started);
        }
        // Wayland grants a new size at once, and sends no event for it.
        if resized {
            self.report_viewport();
        }
        Ok(())
    }

    fn report_viewport(&mut self) {
        let Some(open) = &mut self.open else { return };
        let viewport = viewport_of(&open.window, &self.setup.options);
        // A minimized window has no size on Windows; the page keeps the one that it had.
        if viewport != open.viewport && viewport.width > 0.0 && viewport.height > 0.0 {
            open.viewport = viewport;
            (self.setup.listener)(WindowEvent::Viewport(viewport));
        }
    }

    fn end_on_error(&mut self, event_loop: &ActiveEventLoop, result: Result<(), String>) {
        if let Err(failure) = result {
            self.failure = Some(failure);
            event_loop.exit();
        }
    }
}

impl ApplicationHandler for Application {
    fn resumed(&mut self, event_loop: &ActiveEventLoop) {
        if self.open.is_none() {
            let result = self.open_window(event_loop);
            self.end_on_error(event_loop, result);
        }
    }

    fn user_event(&mut self, event_loop: &ActiveEventLoop, (): ()) {
        let result = self.serve_requests();
        self.end_on_error(event_loop, result);
    }

    fn window_event(&mut self, event_loop: &ActiveEventLoop, _: WindowId, event: PlatformEvent) {
        let Some(open) = &mut self.open else { return };
        let listener = &mut self.setup.listener;
        match event {
            PlatformEvent::CloseRequested | PlatformEvent::Destroyed => {
                listener(WindowEvent::CloseRequested)
            }
            PlatformEvent::Occluded(hidden) => listener(WindowEvent::Visible(!hidden)),
            PlatformEvent::RedrawRequested => {
                let result = open.presenter.show(None, listener);
                self.end_on_error(event_loop, result);
            }
            PlatformEvent::Resized(_)
            | PlatformEvent::ScaleFactorChanged { .. }
            | PlatformEvent::ThemeChanged(_) => self.report_viewport(),
            event => {
                if let Some(input) = open.input.translate(event, open.viewport.scale) {
                    listener(WindowEvent::Input(input));
                }
            }
        }
    }
}

fn attributes(options: &WindowOptions) -> WindowAttributes {
    let size = |width: f32, height: f32| -> Size {
        match options.scale {
            Some(scale) => PhysicalSize::new(pixels(width, scale), pixels(height, scale)).into(),
            None => LogicalSize::new(pixels(width, 1.0), pixels(height, 1.0)).into(),
        }
    };
    let attributes = Window::default_attributes()
        .with_title(printable(options.title.as_deref().unwrap_or("RVST")))
        .with_inner_size(size(options.width, options.height))
        .with_min_inner_size(size(options.min_width, options.min_height))
        .with_resizable(options.resizable)
        .with_decorations(options.decorations)
        .with_transparent(options.transparent);
    #[cfg(target_os = "linux")]
    let attributes = {
        let id = printable(&options.app_id);
        winit::platform::x11::WindowAttributesExtX11::with_name(attributes, &id, &id)
    };
    attributes
}

fn viewport_of(window: &Window, options: &WindowOptions) -> Viewport {
    let scale = options.scale.unwrap_or(window.scale_factor() as f32);
    let PhysicalSize { width, height } = window.inner_size();
    let color_scheme = options.color_scheme.unwrap_or(match window.theme() {
        Some(Theme::Dark) => ColorScheme::Dark,
        _ => ColorScheme::Light,
    });
    Viewport { width: width as f32 / scale, height: height as f32 / scale, scale, color_scheme }
}
