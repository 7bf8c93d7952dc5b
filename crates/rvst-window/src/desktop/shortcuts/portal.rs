//! Shortcuts on Wayland, where the desktop may ask the user and may choose other keys.
//!
//! <https://flatpak.github.io/xdg-desktop-portal/docs/doc-org.freedesktop.portal.GlobalShortcuts.html>

use std::cell::RefCell;
use std::collections::HashMap;
use std::sync::{Arc, Mutex, PoisonError};

use futures_lite::StreamExt;
use futures_lite::future::block_on;
use rvst_traits::{Accelerator, ShellError, ShortcutListener};
use zbus::zvariant::{ObjectPath, OwnedObjectPath, OwnedValue, Value};
use zbus::{Proxy, Result};

use super::keysyms::keysym_of;
use super::lacking;
use crate::desktop::bus;

const NAME: &str = "org.freedesktop.portal.Desktop";

/// A session's shortcuts cannot change, so each shortcut has a session.
type Sessions = Arc<Mutex<HashMap<String, ShortcutListener>>>;

thread_local!(static PORTAL: RefCell<Option<(Proxy<'static>, Sessions)>> = RefCell::default());

pub(super) fn set(
    id: u64,
    keys: Option<(Accelerator, ShortcutListener)>,
) -> std::result::Result<(), ShellError> {
    let (portal, sessions) = PORTAL.take().map_or_else(connect, Ok).map_err(lacking)?;
    PORTAL.set(Some((portal.clone(), sessions.clone())));
    let sessions = || sessions.lock().unwrap_or_else(PoisonError::into_inner);
    let token = format!("rvst{id}");
    let session = path_of(&portal, "session", &token);
    let Some((keys, listener)) = keys else {
        let interface = Some("org.freedesktop.portal.Session");
        let close = portal.connection().call_method(Some(NAME), &*session, interface, "Close", &());
        sessions().remove(&session);
        return block_on(close).map(drop).map_err(lacking);
    };
    if !block_on(bind(&portal, &token, &session, &keys)).map_err(lacking)? {
        return Err(ShellError::Unsupported(format!("the desktop did not grant {}", keys.text)));
    }
    sessions().insert(session, listener);
    Ok(())
}

fn connect() -> Result<(Proxy<'static>, Sessions)> {
    let (portal, sessions) =
        (bus::portal("org.freedesktop.portal.GlobalShortcuts")?, Sessions::default());
    let (mut presses, known) = (block_on(portal.receive_signal("Activated"))?, sessions.clone());
    std::thread::spawn(move || {
        while let Some(signal) = block_on(presses.next()) {
            type Press = (OwnedObjectPath, String, u64, HashMap<String, OwnedValue>);
            let Ok((session, ..)) = signal.body().deserialize::<Press>() else { continue };
            let known = known.lock().unwrap_or_else(PoisonError::into_inner);
            known.get(session.as_str()).inspect(|listener| listener());
        }
    });
    Ok((portal, sessions))
}

/// The portal names requests and sessions after their caller and a token.
fn path_of(portal: &Proxy<'_>, kind: &str, token: &str) -> String {
    let caller = portal.connection().unique_name().map(|name| name[1..].replace('.', "_"));
    format!("/org/freedesktop/portal/desktop/{kind}/{}/{token}", caller.unwrap_or_default())
}

async fn bind(portal: &Proxy<'_>, token: &str, session: &str, keys: &Accelerator) -> Result<bool> {
    let held = keys.modifiers;
    let names =
        [(held.ctrl, "CTRL+"), (held.alt, "ALT+"), (held.shift, "SHIFT+"), (held.meta, "LOGO+")];
    let trigger: String = names.iter().filter(|it| it.0).map(|it| it.1).collect();
    let trigger = trigger + &keysym_of(&keys.key).unwrap_or_default().1;

    let (creating, binding) = (format!("{token}_create"), format!("{token}_bind"));
    let options = (dictionary([("handle_token", &creating), ("session_handle_token", token)]),);
    if !request(portal, &creating, portal.call_method("CreateSession", &options)).await? {
        return Ok(false);
    }
    let shortcut = dictionary([("description", &keys.text), ("preferred_trigger", &trigger)]);
    let (session, options) =
        (ObjectPath::try_from(session)?, dictionary([("handle_token", &binding)]));
    let arguments = (session, vec![(&*keys.text, shortcut)], "", options);
    request(portal, &binding, portal.call_method("BindShortcuts", &arguments)).await
}

fn dictionary<'a, const COUNT: usize>(
    pairs: [(&'a str, &'a str); COUNT],
) -> HashMap<&'a str, Value<'a>> {
    pairs.into_iter().map(|(name, value)| (name, value.into())).collect()
}

/// Makes a call that is answered by a signal, and says whether it was granted.
async fn request(
    portal: &Proxy<'_>,
    token: &str,
    call: impl Future<Output = Result<zbus::Message>>,
) -> Result<bool> {
    let path = path_of(portal, "request", token);
    let request =
        Proxy::new(portal.connection(), NAME, path, "org.freedesktop.portal.Request").await?;
    let mut responses = request.receive_signal("Response").await?;
    call.await?;
    let Some(response) = responses.next().await else { return Ok(false) };
    Ok(response.body().deserialize::<(u32, HashMap<String, OwnedValue>)>()?.0 == 0)
}
