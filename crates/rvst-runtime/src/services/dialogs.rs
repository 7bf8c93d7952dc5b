//! Dialogs: the system's where it has them, and else our own. With no window they are answered by
//! the harness, or cancelled.

use std::sync::Arc;
use std::sync::mpsc::channel;

use rvst_protocol::services::dialogs::{Choice, Dialog, Dialogs};
use rvst_protocol::{Error, Message, Result};

use super::PageRealm;
use crate::realm::RealmSeed;
use crate::window::Window;
use crate::{App, lock};

impl Dialogs for PageRealm<'_> {
    fn show(&mut self, id: u32, dialog: Dialog) -> Result<()> {
        let mailbox = self.seed.handle.mailbox.clone();
        let done = move |choice| mailbox.post(Message::Dialog(id, choice));
        ask(&self.seed.app, self.page.window.top(), dialog, done);
        Ok(())
    }

    fn ask(&mut self, dialog: Dialog) -> Result<Choice> {
        let RealmSeed { app, handle, .. } = &*self.seed;
        let (sender, chosen) = channel();
        handle.set_awaited_dialog(Some(sender.clone()));
        ask(app, self.page.window.top(), dialog, move |choice| _ = sender.send(choice));
        let choice = handle.mailbox.excuse(|| chosen.recv());
        handle.set_awaited_dialog(None);
        Ok(choice.unwrap_or(Choice::Cancelled))
    }

    fn answer(&mut self, answer: Choice) -> Result<()> {
        if self.seed.app.link.command()["cmd"] != "answer_dialog" {
            self.check_unmanaged()?;
        }
        lock(&self.seed.app.services.answers).push_back(answer);
        Ok(())
    }

    fn open(&mut self, height: f32) -> Result<()> {
        let window = self.own_dialog()?;
        window.set_viewport(rvst_core::Viewport { height, ..window.viewport() });
        window.show(&self.seed.app);
        Ok(())
    }

    fn choose(&mut self, choice: Choice) -> Result<()> {
        let window = self.own_dialog()?;
        // Closed first, so that what the user does next reaches the app.
        let done = window.take_on_choice();
        self.seed.app.dismiss(window);
        done(choice);
        Ok(())
    }
}

impl PageRealm<'_> {
    fn own_dialog(&self) -> Result<&Arc<Window>> {
        let window = Some(&self.page.window).filter(|window| window.owner().is_some());
        window.ok_or_else(|| Error::failed("this page is not a dialog"))
    }
}

fn ask(
    app: &Arc<App>,
    window: &Arc<Window>,
    dialog: Dialog,
    done: impl FnOnce(Choice) + Send + 'static,
) {
    let (management, saves) = (window.management.clone(), matches!(dialog, Dialog::Save(_)));
    let done = move |choice: Choice| {
        if let (Some(management), Choice::Paths(paths)) = (management, &choice) {
            management.grants.add(paths, saves);
        }
        done(choice)
    };
    let scripted = lock(&app.services.answers).pop_front();
    let is_shown = scripted.is_none() && !app.is_ending() && !window.is_closing();
    let Some(desktop) = app.desktop().filter(|_| is_shown) else {
        return done(scripted.unwrap_or(Choice::Cancelled));
    };
    if window.is_in_tray() {
        window.raise(app);
    }
    let (app, owner, own) = (app.clone(), window.clone(), dialog.clone());
    let or_draw_our_own = move |choice| match choice {
        Some(choice) => done(choice),
        None if app.is_ending() => done(Choice::Cancelled),
        None => drop(app.open_dialog(&owner, own, done)),
    };
    desktop.ask(window.id, dialog, Box::new(or_draw_our_own));
}
