//! A window while it is open: it serves the app's requests and reports what the desktop does.

mod menus;

use std::mem::take;
use std::sync::Arc;
use std::time::{Duration, Instant};

use accesskit_winit::Adapter;
use rvst_core::input::InputEvent;
use rvst_core::trace::{self, Track};
use rvst_core::{ColorScheme, Viewport};
use rvst_display_list::DisplayList;
use rvst_traits::{Command, WindowEvent, WindowId, WindowListener, WindowOptions, WindowState};
use winit::dpi::PhysicalSize;
use winit::error::ExternalError;
use winit::event::WindowEvent as PlatformEvent;
use winit::event_loop::ActiveEventLoop;
use winit::window::{ResizeDirection, Theme, Window, WindowId as PlatformId};

use crate::desktop::dialog;
use crate::edges::Edges;
use crate::failure::Failure;
use crate::file_drag::Hovering;
use crate::input::InputState;
use crate::overlay::{Overlay, ReaderTree};
use crate::present::Presenter;
use crate::queue::Queue;
use crate::{command, creation, reader};

/// A window manager changes one thing after another, and announces only some of them.
const SETTLING_TIME: Duration = Duration::from_millis(250);

/// What joins a window to the app.
pub(crate) struct Link {
    pub(crate) id: WindowId,
    pub(crate) queue: Queue,
    pub(crate) options: WindowOptions,
    pub(crate) listener: WindowListener,
}

pub(crate) struct OpenWindow {
    link: Link,
    pub(crate) window: Arc<Window>,
    presenter: Presenter,
    reader: Option<Adapter>,
    reader_tree: ReaderTree,
    /// The page's newest picture.
    frame: Option<Arc<DisplayList>>,
    /// Made when the app first has a menu or a tooltip.
    overlay: Option<Box<Overlay>>,
    #[cfg(not(target_os = "linux"))]
    system_bar: Option<crate::desktop::system_menu::SystemMenu>,
    /// The page's, which is the window's less the menu bar.
    viewport: Viewport,
    state: WindowState,
    /// Whether the state may differ from the one that was reported.
    is_stale: bool,
    settles_at: Option<Instant>,
    /// Whether the mouse has been over a popup since the last press in the window itself.
    page_scheme: Option<ColorScheme>,
    was_in_popup: bool,
    is_covered: bool,
    is_focused: bool,
    input: InputState,
    #[cfg(target_os = "linux")]
    wheel: crate::x11_wheel::WheelButtons,
    /// Started once the window has settled, so that opening it does not wait.
    #[cfg(target_os = "linux")]
    side_input: std::cell::OnceCell<Option<crate::side_input::Listening>>,
    edges: Edges,
    files: Option<Hovering>,
}

impl OpenWindow {
    /// If the window cannot open, the listener hears why.
    pub(crate) fn new(
        event_loop: &ActiveEventLoop,
        mut link: Link,
        owner: Option<&Self>,
    ) -> Option<Self> {
        let lose = |link: &mut Link, cause: Failure| (link.listener)(cause.into());
        let window = creation::create(event_loop, &link.options, owner.map(|it| &*it.window));
        let window = Arc::new(window.map_err(|cause| lose(&mut link, cause)).ok()?);
        let reader = reader::attach(event_loop, &window, &link.queue, link.id);
        if !link.options.is_managed {
            window.set_visible(true);
        }
        if link.options.placement.is_some_and(|placement| placement.maximized) {
            window.set_maximized(true);
        }
        let viewport = viewport_of(&window, &link);
        let state = state_of(&window, viewport.scale);
        // First, so that the app mounts while the renderer starts.
        (link.listener)(WindowEvent::State { state, settled: false });
        (link.listener)(WindowEvent::Viewport(viewport));
        match link.options.icon.take().map(|file| creation::decode_icon(&file)).transpose() {
            Ok(None) => {}
            Ok(icon) => window.set_window_icon(icon),
            Err(cause) => {
                (link.listener)(WindowEvent::Warning(format!("cannot use the icon: {cause}")))
            }
        }
        let presenter = Presenter::new(window.clone(), &link.options);
        Some(Self {
            presenter: presenter.map_err(|cause| lose(&mut link, cause)).ok()?,
            link,
            window,
            reader,
            reader_tree: ReaderTree::default(),
            frame: None,
            overlay: None,
            #[cfg(not(target_os = "linux"))]
            system_bar: None,
            viewport,
            state,
            is_stale: false,
            settles_at: Some(Instant::now() + SETTLING_TIME),
            page_scheme: None,
            was_in_popup: false,
            is_covered: false,
            is_focused: true,
            input: InputState::default(),
            #[cfg(target_os = "linux")]
            wheel: Default::default(),
            #[cfg(target_os = "linux")]
            side_input: Default::default(),
            edges: Edges::default(),
            files: None,
        })
    }

    pub(crate) fn tell(&mut self, event: WindowEvent) {
        (self.link.listener)(event);
    }

    pub(crate) fn set_color_scheme(&mut self, scheme: Option<ColorScheme>) {
        self.link.options.color_scheme = scheme;
        self.report_viewport();
    }

    pub(crate) fn resize(&mut self, size: PhysicalSize<u32>) {
        let [width, height] =
            [size.width, size.height].map(|side| command::pixels(side as f32, 1.0));
        let _ = self.window.request_inner_size(PhysicalSize::new(width, height));
        // Wayland grants a new size at once, and sends no event for it.
        self.report_viewport();
        self.unsettle();
    }

    pub(crate) fn start_resizing(&mut self, edge: ResizeDirection) -> Result<(), ExternalError> {
        // With no button down, a window manager would drag until the next click.
        if self.input.is_primary_down() {
            self.window.drag_resize_window(edge)?;
            let release = self.input.surrender_primary();
            self.pass_menus(release);
        }
        Ok(())
    }

    pub(crate) fn serve_requests(&mut self) -> Result<(), Failure> {
        let mut pending = self.link.queue.lock();
        let (scheme, preferences) = (pending.color_scheme, pending.preferences);
        let Some(requests) = pending.windows.get_mut(&self.link.id) else { return Ok(()) };
        let (frame, commands) = (requests.frame.take(), take(&mut requests.commands));
        let (dialogs, trees) = (take(&mut requests.dialogs), take(&mut requests.trees));
        let (news, menus) = (take(&mut requests.news), take(&mut requests.menus));
        #[cfg(target_os = "linux")]
        let side_input = take(&mut requests.side_input);
        drop(pending);

        #[cfg(target_os = "linux")]
        side_input.into_iter().for_each(|input| self.pass_side_input(input));
        news.into_iter().for_each(|event| self.pass_news(event));
        menus.into_iter().for_each(|request| self.serve_menu(request));
        commands.into_iter().for_each(|command| self.obey(command));
        let scheme = self.link.options.color_scheme.or(scheme);
        if scheme.is_some_and(|scheme| scheme != self.viewport.color_scheme)
            || preferences != self.viewport.preferences
        {
            self.report_viewport();
        }
        if frame.is_some() {
            self.frame = frame;
            self.draw()?;
        }
        trees.into_iter().for_each(|tree| self.update_reader(Some(tree)));
        for (dialog, done) in dialogs {
            dialog::show(dialog, &self.window, self.link.options.shown_title(), done);
        }
        Ok(())
    }

    fn draw(&mut self) -> Result<(), Failure> {
        let (started, Some(page)) = (Instant::now(), &self.frame) else { return Ok(()) };
        let list = self.overlay.as_ref().map_or_else(|| page.clone(), |it| it.compose(page));
        self.presenter.show(Some(list), &mut self.link.listener)?;
        trace::record(Track::Window, "draw", started);
        Ok(())
    }

    fn obey(&mut self, command: Command) {
        let command = self.below_bar(command);
        match command {
            Command::SetCursor { cursor } => self.edges.set_page_cursor(&self.window, cursor),
            // With no button down, a window manager would drag until the next click.
            Command::StartDragging => {
                if self.input.is_primary_down() && self.window.drag_window().is_ok() {
                    let release = self.input.surrender_primary();
                    self.pass_menus(release);
                }
            }
            Command::SetIme { .. } | Command::SetTitle { .. } => {
                command::apply(command, &self.window, self.viewport.scale)
            }
            command => {
                command::apply(command, &self.window, self.viewport.scale);
                // Wayland grants a new size at once, and sends no event for it.
                self.report_viewport();
                self.unsettle();
            }
        }
    }

    /// Takes an event of the window, or of one of its popups.
    pub(crate) fn handle(&mut self, id: PlatformId, event: PlatformEvent) -> Result<(), Failure> {
        if id != self.window.id() {
            self.handle_popup(id, event);
            return Ok(());
        }
        self.follow_with_menus(&event);
        if let Some(reader) = &mut self.reader {
            reader.process_event(&self.window, &event);
        }
        Hovering::note(&mut self.files, &event);
        match event {
            PlatformEvent::CloseRequested => self.tell(WindowEvent::CloseRequested),
            PlatformEvent::Destroyed => return Err(Failure::Destroyed),
            PlatformEvent::RedrawRequested => self.presenter.show(None, &mut self.link.listener)?,
            PlatformEvent::Occluded(is_covered) => {
                self.is_covered = is_covered;
                if !is_covered {
                    // Metal takes no frame for a covered window.
                    self.window.request_redraw();
                }
                self.report_visibility();
                self.unsettle();
            }
            PlatformEvent::Resized(_)
            | PlatformEvent::ScaleFactorChanged { .. }
            | PlatformEvent::ThemeChanged(_) => {
                self.report_state(false);
                self.report_viewport();
                self.unsettle();
            }
            PlatformEvent::Moved(_) => self.unsettle(),
            PlatformEvent::Focused(is_focused) => {
                self.is_focused = is_focused;
                #[cfg(not(target_os = "linux"))]
                crate::desktop::preferences::refresh(&self.link.queue);
                self.report_focus();
                self.unsettle();
            }
            event => self.pass_input(event),
        }
        Ok(())
    }

    #[cfg(target_os = "linux")]
    fn pass_side_input(&mut self, input: crate::queue::SideInput) {
        use winit::platform::wayland::WindowExtWayland;
        match input {
            crate::queue::SideInput::Pinch(factor) => self.pass_menus(self.input.pinch(factor)),
            crate::queue::SideInput::Drag(mut drag) => {
                let unit =
                    self.window.xdg_toplevel().map_or(1.0, |_| self.window.scale_factor() as f32);
                let unit = unit / self.viewport.scale;
                (drag.x, drag.y) = (drag.x * unit, drag.y * unit - self.bar_height());
                self.tell(WindowEvent::Dragged(drag));
            }
        }
    }

    fn pass_input(&mut self, event: PlatformEvent) {
        #[cfg(target_os = "linux")]
        if self.wheel.is_release(&self.window, &event) {
            return;
        }
        let hovers =
            matches!(event, PlatformEvent::CursorMoved { .. }) && !self.input.is_primary_down();
        let Some(input) = self.input.translate(event, self.viewport.scale) else { return };
        if hovers {
            self.edges.hover(&self.window, &self.state, self.viewport, self.input.position);
        }
        if self.edges.takes(&self.window, &input) {
            self.input.surrender_primary();
        } else {
            self.pass_menus(input);
        }
    }

    /// Does what is due, and says when more will be. At rest that is never.
    pub(crate) fn run_timers(&mut self) -> Option<Instant> {
        let settled = self.settles_at.take_if(|due| *due <= Instant::now()).is_some();
        if take(&mut self.is_stale) || settled {
            self.report_state(settled);
        }
        #[cfg(target_os = "linux")]
        if settled {
            let Link { queue, id, .. } = &self.link;
            self.side_input
                .get_or_init(|| crate::side_input::listen(&self.window, queue.clone(), *id));
        }
        let (scale, mouse) = (self.viewport.scale, self.input.position);
        if let Some(mut step) = Hovering::step(&mut self.files, &self.window, scale, mouse) {
            step.y -= self.bar_height();
            self.tell(WindowEvent::Dragged(step));
        }
        let menus = self.overlay.as_ref().and_then(|overlay| overlay.due());
        [self.settles_at, self.files.as_ref().map(|files| files.due), menus]
            .into_iter()
            .flatten()
            .min()
    }

    fn unsettle(&mut self) {
        self.is_stale = true;
        self.settles_at = Some(Instant::now() + SETTLING_TIME);
    }

    fn report_state(&mut self, settled: bool) {
        let state = state_of(&self.window, scale_of(&self.window, &self.link));
        let earlier = std::mem::replace(&mut self.state, state);
        if settled || state != earlier {
            self.tell(WindowEvent::State { state, settled });
        }
        // A window manager may announce a size before it gives it, and then not again.
        let shape = |it: WindowState| (it.width, it.height, it.fullscreen);
        if shape(state) != shape(earlier) {
            self.report_viewport();
        }
        if state.minimized != earlier.minimized {
            self.report_visibility();
            self.report_focus();
        }
    }

    /// X11 can leave the focus with a window that has been minimized.
    fn report_focus(&mut self) {
        let focused = self.is_focused && !self.state.minimized;
        self.tell(WindowEvent::Input(InputEvent::WindowFocus { focused }));
    }

    fn report_visibility(&mut self) {
        self.tell(WindowEvent::Visible(!self.is_covered && !self.state.minimized));
    }

    fn report_viewport(&mut self) {
        self.fit_overlay();
        let mut viewport = viewport_of(&self.window, &self.link);
        viewport.height -= self.bar_height();
        // A minimized window has no size on Windows; the page keeps the one that it had.
        if viewport != self.viewport && viewport.width > 0.0 && viewport.height > 0.0 {
            self.viewport = viewport;
            self.tell(WindowEvent::Viewport(viewport));
        }
    }
}

fn scale_of(window: &Window, link: &Link) -> f32 {
    link.options.scale.unwrap_or(window.scale_factor() as f32)
}

fn viewport_of(window: &Window, link: &Link) -> Viewport {
    let scale = scale_of(window, link);
    let PhysicalSize { width, height } = window.inner_size();
    let stated = link.options.color_scheme.or(link.queue.lock().color_scheme);
    let preferences = link.queue.lock().preferences;
    let color_scheme = stated.unwrap_or_else(|| match window.theme() {
        Some(Theme::Dark) => ColorScheme::Dark,
        _ => ColorScheme::Light,
    });
    Viewport {
        width: width as f32 / scale,
        height: height as f32 / scale,
        scale,
        color_scheme,
        preferences,
    }
}

fn state_of(window: &Window, scale: f32) -> WindowState {
    let (position, size) = (window.outer_position().ok(), window.inner_size());
    let monitor = window.current_monitor();
    let screen = monitor.as_ref().map_or(size, |monitor| monitor.size());
    let millihertz = monitor.and_then(|monitor| monitor.refresh_rate_millihertz());
    WindowState {
        x: position.map(|position| position.x as f32 / scale),
        y: position.map(|position| position.y as f32 / scale),
        width: size.width as f32 / scale,
        height: size.height as f32 / scale,
        maximized: command::is_maximized(window),
        minimized: window.is_minimized() == Some(true),
        fullscreen: crate::fullscreen::is_fullscreen(window),
        screen_width: screen.width as f32 / scale,
        screen_height: screen.height as f32 / scale,
        // Virtual screens give any number.
        refresh_rate: millihertz
            .map(|it| it as f32 / 1000.0)
            .filter(|it| (20.0..=1000.0).contains(it)),
        scale,
    }
}
