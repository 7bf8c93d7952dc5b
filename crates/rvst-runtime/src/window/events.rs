//! Turns a window's events into messages for its page.

use std::sync::Arc;

use rvst_core::input::InputEvent;
use rvst_protocol::Message;
use rvst_traits::{Command, WindowEvent, WindowListener};

use super::Window;
use crate::app::instance;
use crate::services::accessibility;
use crate::{App, output};

pub(super) fn listener(app: Arc<App>, window: Arc<Window>) -> WindowListener {
    Box::new(move |event| {
        if let Some(event) = past_dialogs(&app, &window, event)
            && !window.offer_to_delegate(&event)
        {
            deliver(&app, &window, event);
        }
    })
}

/// Keeps from a page what the user does while a dialog is over it, since that would act on the page
/// once the dialog had gone, long after it was meant.
fn past_dialogs(app: &App, window: &Window, event: WindowEvent) -> Option<WindowEvent> {
    use InputEvent::{ImeCommit, KeyDown, MouseDown, Wheel};
    let acts = match &event {
        WindowEvent::Input(MouseDown { .. } | KeyDown(_) | Wheel { .. } | ImeCommit { .. }) => true,
        WindowEvent::Dragged(_) | WindowEvent::MenuChosen(_) | WindowEvent::QuitRequested => true,
        WindowEvent::CloseRequested => !window.is_offering_force(),
        _ => false,
    };
    if !acts {
        return Some(event);
    }
    let Some(dialog) = app.dialog_over(window.id) else {
        return window.page().is_none_or(|page| !page.awaits_dialog()).then_some(event);
    };
    match event {
        // Not every window manager gives a dialog the keyboard.
        WindowEvent::Input(typed @ (KeyDown(_) | ImeCommit { .. })) => {
            dialog.post(Message::Input(typed))
        }
        WindowEvent::Input(Wheel { .. }) | WindowEvent::Dragged(_) => {}
        _ => dialog.send(app, Command::Focus),
    }
    None
}

fn deliver(app: &Arc<App>, window: &Arc<Window>, event: WindowEvent) {
    let Some(page) = window.page() else { return };
    let mailbox = &page.mailbox;
    match event {
        WindowEvent::Input(input @ InputEvent::MouseMove { .. }) => {
            mailbox.post_latest(Message::Input(input))
        }
        WindowEvent::Input(input) => {
            if let InputEvent::WindowFocus { focused } = input {
                window.state().is_blurred = !focused;
            }
            mailbox.post(Message::Input(input))
        }
        WindowEvent::Viewport(viewport) => {
            let mut state = window.state();
            state.viewport = viewport;
            // The app's page waits for the first one. A dialog's has been laid out already, as has
            // that of a managed window that began hidden.
            let is_laid_out = window.owner().is_some() || app.is_managed;
            if std::mem::replace(&mut state.has_opened, true) || is_laid_out {
                mailbox.post_latest(Message::Viewport(viewport));
            }
            window.changed.notify_all();
        }
        WindowEvent::State { state, settled } => {
            let earlier = window.state().placed.replace(state).unwrap_or_default();
            if earlier.modes() != state.modes() {
                mailbox.post(Message::WindowState);
            }
            if earlier.refresh_rate != state.refresh_rate {
                mailbox.post(Message::RefreshRate);
            }
            if settled {
                window.remember();
            }
        }
        WindowEvent::Visible(visible) => {
            window.state().is_hidden = !visible;
            mailbox.post(Message::Visible(visible))
        }
        WindowEvent::Dragged(drag) => mailbox.post(Message::Dragged(drag)),
        WindowEvent::Reader(session) => {
            window.state().reader_session = session;
            mailbox.post(Message::Reader(session))
        }
        WindowEvent::ReaderAction(request) => {
            mailbox.post(Message::ReaderAction(accessibility::describe_action(request)))
        }
        WindowEvent::MenuChosen(item) => app.choose_from_bar(item, window),
        WindowEvent::QuitRequested => app.request_quit(),
        WindowEvent::Opened(urls) => {
            app.hand_over(instance::opened(urls, &std::env::current_dir().unwrap_or_default()))
        }
        WindowEvent::Warning(message) => output::log(&format!("rvst: {message}")),
        WindowEvent::CloseRequested if window.owner().is_some() => app.dismiss(window),
        WindowEvent::CloseRequested => {
            window.attempt_close(app, || mailbox.post(Message::CloseRequested))
        }
        WindowEvent::Lost(cause)
            if window.owner().is_none() && !app.is_managed && app.windows().len() == 1 =>
        {
            app.fail(&cause.to_string())
        }
        WindowEvent::Lost(cause) => {
            output::log(&format!("rvst: {cause}"));
            app.dismiss(window);
        }
    }
}
