//! Dialogs: the system's where it has them, and else our own. With no window they are answered by
//! the harness, or cancelled.

use std::sync::Arc;
use std::sync::mpsc::channel;

use rvst_engine::services::{Answer, json};
use rvst_traits::{Choice, Dialog};
use serde::Deserialize;

use crate::page::Page;
use crate::realm::RealmSeed;
use crate::window::Window;
use crate::{App, lock};

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) enum Request {
    /// With an id, a `dialog` message follows. Without, the call waits for the user.
    Show { id: Option<u32>, dialog: Dialog },
    /// Queues the harness's answer to a dialog to come, which then does not open.
    Answer { answer: Choice },
    /// From a dialog's own page: opens its window, at this height.
    Open { height: f32 },
    /// From a dialog's own page: what the user chose.
    Choose { choice: Choice },
}

pub(super) fn serve(
    RealmSeed { app, handle, .. }: &RealmSeed,
    page: &Page,
    request: Request,
) -> Answer {
    let window = &page.window;
    match request {
        Request::Show { id: Some(id), dialog } => {
            let mailbox = handle.mailbox.clone();
            ask(app, window, dialog, move |choice| mailbox.post("dialog", (id, choice)));
        }
        Request::Show { id: None, dialog } => {
            let (sender, chosen) = channel();
            handle.set_awaited_dialog(Some(sender.clone()));
            ask(app, window, dialog, move |choice| _ = sender.send(choice));
            let choice = handle.mailbox.excuse(|| chosen.recv());
            handle.set_awaited_dialog(None);
            return json(choice.unwrap_or(Choice::Cancelled));
        }
        Request::Answer { answer } => lock(&app.services.answers).push_back(answer),
        Request::Open { .. } | Request::Choose { .. } if window.owner().is_none() => {
            return Err("this page is not a dialog".to_owned());
        }
        Request::Open { height } => {
            window.set_viewport(rvst_core::Viewport { height, ..window.viewport() });
            window.show(app);
        }
        Request::Choose { choice } => {
            // Closed first, so that what the user does next reaches the app.
            let done = window.take_on_choice();
            app.dismiss(window);
            done(choice);
        }
    }
    json(())
}

fn ask(
    app: &Arc<App>,
    window: &Arc<Window>,
    dialog: Dialog,
    done: impl FnOnce(Choice) + Send + 'static,
) {
    let scripted = lock(&app.services.answers).pop_front();
    let is_shown = scripted.is_none() && !app.is_ending() && !window.is_closing();
    let Some(desktop) = app.desktop().filter(|_| is_shown) else {
        return done(scripted.unwrap_or(Choice::Cancelled));
    };
    let (app, owner, own) = (app.clone(), window.clone(), dialog.clone());
    let or_draw_our_own = move |choice| match choice {
        Some(choice) => done(choice),
        None => drop(app.open_dialog(&owner, own, done)),
    };
    desktop.ask(window.id, dialog, Box::new(or_draw_our_own));
}
