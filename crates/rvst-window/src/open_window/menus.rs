//! The window's menus: the system's where it has them, and otherwise the overlay's.

use accesskit::TreeUpdate;
use rvst_core::Viewport;
use rvst_core::input::InputEvent;
use rvst_traits::{Command, MenuRequest, WindowEvent};
use winit::event::WindowEvent as PlatformEvent;
use winit::event_loop::ActiveEventLoop;
use winit::window::WindowId as PlatformId;

use super::{OpenWindow, viewport_of};
use crate::failure::Failure;
use crate::overlay::{Overlay, ReaderTree};
use crate::x11_pointer::Pointer;

impl OpenWindow {
    pub(crate) fn owns(&self, id: PlatformId) -> bool {
        let popups = self.overlay.as_ref().and_then(|overlay| overlay.popups.as_ref());
        self.window.id() == id || popups.is_some_and(|popups| popups.has(id))
    }

    pub(super) fn bar_height(&self) -> f32 {
        self.overlay.as_ref().map_or(0.0, |overlay| overlay.bar_height())
    }

    fn overlay_viewport(&self) -> Viewport {
        let whole = viewport_of(&self.window, &self.link);
        Viewport { color_scheme: self.page_scheme.unwrap_or(whole.color_scheme), ..whole }
    }

    pub(super) fn fit_overlay(&mut self) {
        let viewport = self.overlay.is_some().then(|| self.overlay_viewport());
        if let Some((overlay, viewport)) = self.overlay.as_mut().zip(viewport) {
            overlay.set_viewport(viewport);
        }
    }

    /// The app gives sizes and places as the page has them.
    pub(super) fn below_bar(&self, mut command: Command) -> Command {
        match &mut command {
            Command::SetSize { height, .. } | Command::SetMinSize { height, .. } => {
                *height += self.bar_height()
            }
            Command::SetIme { area: Some(area), .. } => area.y += self.bar_height(),
            _ => {}
        }
        command
    }

    pub(crate) fn serve_menu(&mut self, request: MenuRequest) {
        #[cfg(not(target_os = "linux"))]
        let Some(request) = self.serve_system_menu(request) else { return };
        match request {
            MenuRequest::Tooltip(None) if self.overlay.is_none() => return,
            MenuRequest::Scheme(scheme) => {
                self.page_scheme = scheme;
                return self.fit_overlay();
            }
            _ => {}
        }
        let (is_bar, viewport) = (matches!(request, MenuRequest::Bar(_)), self.overlay_viewport());
        let make = || Overlay::new(self.window.clone(), viewport).into();
        self.overlay.get_or_insert_with(make).serve(request, self.input.position);
        if is_bar {
            self.report_viewport();
        }
    }

    /// Returns a request that the system has nothing for.
    #[cfg(not(target_os = "linux"))]
    fn serve_system_menu(&mut self, request: MenuRequest) -> Option<MenuRequest> {
        use crate::desktop::system_menu::SystemMenu;
        let (queue, id, scale) = (self.link.queue.clone(), self.link.id, self.viewport.scale);
        match request {
            #[cfg(target_os = "macos")]
            MenuRequest::Bar(items) if items.is_empty() => {
                let quit =
                    move |_| queue.request(id, |it| it.news.push(WindowEvent::QuitRequested));
                self.system_bar = None;
                let bar = SystemMenu::standard(std::sync::Arc::new(quit));
                self.system_bar.insert(bar).show_as_bar(&self.window);
            }
            MenuRequest::Bar(items) => {
                let tell =
                    move |item| queue.request(id, |it| it.news.push(WindowEvent::MenuChosen(item)));
                // Dropping the old one takes it off the window, so that comes first.
                self.system_bar = None;
                if cfg!(target_os = "macos") || (self.window.is_decorated() && !items.is_empty()) {
                    let bar = SystemMenu::new(&items, std::sync::Arc::new(tell));
                    self.system_bar.insert(bar).show_as_bar(&self.window);
                }
            }
            MenuRequest::Popup(items, at, on_closed) => {
                let at = at.map(|(x, y)| (x * scale, y * scale));
                on_closed(SystemMenu::pop_up(&items, &self.window, at));
                // The menu has taken the release of the button that opened it.
                self.input.surrender_buttons().into_iter().for_each(|it| self.pass_menus(it));
            }
            other => return Some(other),
        }
        None
    }

    /// Nothing grabs the mouse, so a press in another program shows only as a loss of the focus.
    pub(super) fn follow_with_menus(&mut self, event: &PlatformEvent) {
        if let PlatformEvent::Focused(false)
        | PlatformEvent::Moved(_)
        | PlatformEvent::CloseRequested = event
        {
            self.overlay.iter_mut().for_each(|overlay| overlay.close());
        }
        // winit drops a move to where the mouse last moved in this window, wherever it has been since.
        if matches!(event, PlatformEvent::MouseInput { .. })
            && std::mem::take(&mut self.was_in_popup)
        {
            let found = Pointer::connect().locate(&self.window, self.viewport.scale);
            self.input.position = found.unwrap_or(self.input.position);
        }
        #[cfg(target_os = "macos")]
        if let (PlatformEvent::Focused(true), Some(bar)) = (event, &self.system_bar) {
            bar.show_as_bar(&self.window);
        }
    }

    pub(super) fn handle_popup(&mut self, id: PlatformId, event: PlatformEvent) {
        let popups = self.overlay.as_mut().and_then(|overlay| overlay.popups.as_mut());
        let event = popups.and_then(|popups| popups.handle(id, event));
        if let Some(input) = event.and_then(|it| self.input.translate(it, self.viewport.scale)) {
            self.was_in_popup = true;
            self.pass_menus(input);
        }
    }

    /// Tells the app of input that the menus do not take.
    pub(super) fn pass_menus(&mut self, input: InputEvent) {
        let Some(overlay) = &mut self.overlay else { return self.tell(WindowEvent::Input(input)) };
        overlay.filter(input).into_iter().flatten().for_each(|event| self.tell(event));
    }

    /// The same, for what comes from the desktop's other threads.
    pub(super) fn pass_news(&mut self, event: WindowEvent) {
        if let WindowEvent::Reader(_) = event {
            self.reader_tree = ReaderTree::default();
        }
        let event = match (event, &mut self.overlay) {
            (WindowEvent::ReaderAction(request), Some(overlay)) => overlay.filter_action(request),
            (event, _) => Some(event),
        };
        event.into_iter().for_each(|event| self.tell(event));
    }

    pub(super) fn update_reader(&mut self, update: Option<TreeUpdate>) {
        if let Some(reader) = &mut self.reader
            && let Some(update) = self.reader_tree.merge(update, self.overlay.as_deref())
        {
            reader.update_if_active(|| update);
        }
    }

    /// Shows what has become of the menus, once the events that were waiting have been handled.
    pub(crate) fn refresh_overlay(&mut self, event_loop: &ActiveEventLoop) -> Result<(), Failure> {
        let Some(overlay) = &mut self.overlay else { return Ok(()) };
        self.edges.set_on_page(&self.window, overlay.is_mouse_on_page());
        if overlay.refresh(event_loop) {
            self.update_reader(None);
            self.draw()?;
        }
        Ok(())
    }
}
