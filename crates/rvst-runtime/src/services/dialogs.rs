//! Dialogs. With no window they are answered by the harness, or else cancelled.

use std::sync::mpsc::channel;

use rvst_engine::services::{Answer, json};
use rvst_window::{Choice, Dialog};
use serde::Deserialize;
use serde_json::{Value, json as object};

use crate::Runtime;

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) enum Request {
    /// With an id, a `dialog` message follows. Without, the call waits for the user.
    Show { id: Option<u32>, dialog: Dialog },
    /// Queues the harness's answer to a dialog to come, which then does not open.
    Answer { answer: Value },
}

pub(super) fn serve(runtime: &mut Runtime, request: Request) -> Answer {
    let (id, dialog) = match request {
        Request::Answer { answer } => {
            runtime.services.answers.push_back(answer);
            return json(());
        }
        Request::Show { id, dialog } => (id, dialog),
    };
    let mailbox = runtime.launch.mailbox.clone();
    let scripted = runtime.services.answers.pop_front();
    let window = super::desktop::reachable_window(runtime).filter(|_| scripted.is_none());
    let outcome = |choice: Result<Choice, String>| match choice {
        Ok(choice) => object!({ "choice": choice }),
        Err(error) => object!({ "error": error }),
    };
    match (window, id) {
        (None, None) => json(object!({ "choice": scripted })),
        (None, Some(id)) => {
            mailbox.post("dialog", (id, object!({ "choice": scripted })));
            json(())
        }
        (Some(window), Some(id)) => {
            window.ask(dialog, move |choice| mailbox.post("dialog", (id, outcome(choice))));
            json(())
        }
        (Some(window), None) => {
            let (sender, chosen) = channel();
            window.ask(dialog, move |choice| drop(sender.send(choice)));
            let choice = mailbox.await_user(|| chosen.recv());
            json(outcome(choice.unwrap_or_else(|_| Err("the window has gone".to_owned()))))
        }
    }
}
