//! Watches a page that was asked to close. It may take as long as it needs, unless the user insists.

use std::sync::Arc;
use std::time::{Duration, Instant};

use rvst_traits::{Choice, Dialog, Level, MessageOptions, WindowId};

use super::{Stage, Window};
use crate::app::UNRESPONSIVE;
use crate::realm::RealmHandle;
use crate::{App, ending};

/// A second request this soon is a double click, or one signal that came by two ways.
const DOUBLE_CLICK: Duration = Duration::from_millis(500);
/// When the user is asked whether to go on waiting. The page gives up its window a little sooner.
const OFFER_AFTER: Duration = Duration::from_millis(3500);
/// Even a user who insists gives the page this long.
const LEAST_PATIENCE: Duration = Duration::from_secs(5);
/// How long a page may run on after it has given up its window. It stops by itself well before.
const UNSEEN_BOUND: Duration = Duration::from_secs(60);
const TICK: Duration = Duration::from_millis(100);

/// Tells a user who asks again from one who asked once.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Insistence(Instant);

impl Insistence {
    pub(crate) fn begin() -> Self {
        Self(Instant::now())
    }

    pub(crate) fn is_repeated(&self) -> bool {
        self.0.elapsed() >= DOUBLE_CLICK
    }
}

/// A request to close that the page has neither refused nor carried out.
#[derive(Clone, Copy)]
pub(super) struct CloseAttempt {
    first: Insistence,
    is_insisted: bool,
    is_force_offered: bool,
}

impl Window {
    /// Calls `ask`, which tells the page, unless the page has yet to answer the last time.
    pub(crate) fn attempt_close(self: &Arc<Self>, app: &Arc<App>, ask: impl FnOnce()) {
        let mut state = self.state();
        if let Some(attempt) = &mut state.close_attempt {
            attempt.is_insisted |= attempt.first.is_repeated();
            return;
        }
        // A headless window has no user who could insist, and Ctrl+C has the bound that SIGINT has.
        let is_insisted = app.shell.is_none() || self.has_tty();
        let first = Insistence::begin();
        state.close_attempt = Some(CloseAttempt { first, is_insisted, is_force_offered: false });
        drop(state);
        ask();
        let (app, window) = (app.clone(), self.clone());
        std::thread::spawn(move || window.watch(&app, first));
    }

    pub(crate) fn refuse_close(&self) {
        self.state().close_attempt = None;
    }

    pub(super) fn is_offering_force(&self) -> bool {
        self.state().close_attempt.is_some_and(|attempt| attempt.is_force_offered)
    }

    fn watch(self: &Arc<Self>, app: &Arc<App>, first: Insistence) {
        let (mut since, mut offer) = (first.0, None);
        loop {
            std::thread::sleep(TICK);
            let mut state = self.state();
            let (is_open, page) = (state.stage != Stage::Closed, state.page.clone());
            let attempt = state.close_attempt.as_mut().filter(|it| it.first == first && is_open);
            let Some((attempt, page)) = attempt.zip(page) else { break };
            if page.awaits_dialog() {
                since = Instant::now();
            }
            if attempt.is_insisted && since.elapsed() >= LEAST_PATIENCE {
                drop(state);
                break self.force_close(app);
            }
            let may_offer = app.shell.is_some() && since.elapsed() >= OFFER_AFTER;
            if may_offer && !std::mem::replace(&mut attempt.is_force_offered, true) {
                drop(state);
                offer = self.offer_force(app);
            }
        }
        offer.inspect(|dialog| app.dismiss(dialog));
    }

    fn offer_force(self: &Arc<Self>, app: &Arc<App>) -> Option<Arc<Self>> {
        let question = MessageOptions {
            title: Some("Not responding".to_owned()),
            text: "This window is not responding. If you force it to close, work that is not saved will be lost.".to_owned(),
            level: Level::Warning,
            ok_label: Some("Force close".to_owned()),
            cancel_label: Some("Wait".to_owned()),
            is_destructive: true,
            ..MessageOptions::default()
        };
        let (window, owner) = (self.clone(), app.clone());
        app.open_dialog(self, Dialog::Confirm(question), move |choice| {
            if choice == Choice::Agreed(true) {
                std::thread::spawn(move || window.force_close(&owner));
            }
        })
    }

    fn force_close(&self, app: &App) {
        let Some(page) = self.page().filter(|_| self.stage() != Stage::Closed) else { return };
        if self.has_tty() {
            ending::exit(ending::INTERRUPTED);
        }
        app.note_failure(UNRESPONSIVE);
        app.close_window(self.id, 1);
        app.abandon(&page);
    }
}

impl App {
    /// Quits, and offers the user to force any window whose page is stuck.
    pub(crate) fn quit_watched(self: &Arc<Self>, status: i32) {
        if self.shell.is_some() && !self.is_ending() {
            self.windows().iter().for_each(|window| window.attempt_close(self, || {}));
        }
        self.quit(status);
    }

    /// Gives up on a page that has left its window, should it still be running much later.
    pub(crate) fn watch_unseen(self: &Arc<Self>, page: Arc<RealmHandle>, window: WindowId) {
        /// Long enough for a page with nothing left to do, and too short to see.
        const MOMENT: Duration = Duration::from_millis(50);
        let app = self.clone();
        std::thread::spawn(move || {
            if app.await_realm_end(page.id, MOMENT) {
                return;
            }
            if app.window(window).is_none() {
                app.shell.as_ref().inspect(|shell| shell.close(window));
            }
            if !app.await_realm_end(page.id, UNSEEN_BOUND) {
                app.abandon(&page);
            }
        });
    }
}
