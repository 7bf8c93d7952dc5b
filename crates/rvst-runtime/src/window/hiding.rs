//! Hides a window whose page lives on for its tray icon.
//!
//! Wayland cannot hide a window, so everywhere it is closed, and another is opened in its place.

use std::mem::discriminant;
use std::sync::Arc;

use rvst_core::input::InputEvent;
use rvst_protocol::Message;
use rvst_traits::Command;

use super::Window;
use crate::App;

impl Window {
    pub(crate) fn is_in_tray(&self) -> bool {
        self.state().is_in_tray
    }

    pub(crate) fn hide_in_tray(&self, app: &App) {
        self.remember();
        self.refuse_close();
        self.set_in_tray(true);
        app.shell.as_ref().inspect(|shell| shell.close(self.id));
    }

    /// Brings the window to the front, from the tray if need be.
    pub(crate) fn raise(self: &Arc<Self>, app: &Arc<App>) {
        if self.set_in_tray(false) {
            self.show(app);
            let commands = self.state().lasting_commands.clone();
            commands.into_iter().for_each(|command| self.send(app, command));
            self.post(Message::Repaint);
        }
        self.send(app, Command::Focus);
    }

    /// Says whether that is a change.
    fn set_in_tray(&self, is_in_tray: bool) -> bool {
        let mut state = self.state();
        if std::mem::replace(&mut state.is_in_tray, is_in_tray) == is_in_tray {
            return false;
        }
        (state.is_hidden, state.is_blurred) = (is_in_tray, is_in_tray);
        drop(state);
        self.changed.notify_all();
        self.post(Message::Visible(!is_in_tray));
        self.post(Message::Input(InputEvent::WindowFocus { focused: !is_in_tray }));
        true
    }

    pub(super) fn keep_if_lasting(&self, command: &Command) {
        use Command::*;
        if let SetTitle { .. }
        | SetCursor { .. }
        | SetIme { .. }
        | SetMinSize { .. }
        | SetAlwaysOnTop { .. }
        | SetResizable { .. }
        | DisableDecorations
        | EnableDecorations = command
        {
            let kept = &mut self.state().lasting_commands;
            kept.retain(|other| discriminant(other) != discriminant(command));
            kept.push(command.clone());
        }
    }
}
