//! The services that need a realm, its page or its window, and the way from a call to its server.

pub(crate) mod accessibility;
mod application;
mod clipboard;
mod delegate;
mod desktop;
mod dialogs;
mod documents;
mod frames;
mod harness;
mod inspect;
mod menus;
mod page;
mod ports;
mod realm;
mod secrets;
mod shared;
mod shortcuts;
mod trays;
mod updater;
mod windows;
mod workers;

use std::collections::HashSet;

use rvst_protocol::{Call, Error, Reply, Result, ServiceId, services};
use rvst_services::Connections;

pub(crate) use self::desktop::keep as record_call;
pub(crate) use self::shared::Shared;
use crate::bundle::StackMapper;
use crate::page::Page;
use crate::{App, Realm, RealmSeed, terminal};

/// What one realm has to itself.
#[derive(Default)]
pub(crate) struct Local {
    stacks: StackMapper,
    connections: Connections,
    /// The addresses of its blobs, which go when it does.
    registered: HashSet<String>,
    bodies: delegate::Bodies,
}

impl Local {
    /// Brings to the disk what is still on its way there, and lets go of the rest.
    pub(crate) fn finish(&mut self, app: &App) {
        let Self { connections, registered, .. } = std::mem::take(self);
        drop(connections);
        app.resources.registered().retain(|url, _| !registered.contains(url));
    }
}

/// A realm that has a page.
struct PageRealm<'a> {
    seed: &'a mut RealmSeed,
    page: &'a mut Page,
}

impl PageRealm<'_> {
    fn check_unmanaged(&self) -> Result<()> {
        if self.seed.handle.site.is_some() { Err(managed_refusal()) } else { Ok(()) }
    }
}

pub(crate) fn no_page() -> Error {
    Error::failed("a worker has no page")
}

/// What a managed page can have only by asking its framework, which checks its permissions.
const BEHIND_THE_FRAMEWORK: [ServiceId; 11] = {
    use ServiceId::*;
    [
        Application,
        Commands,
        Documents,
        Processes,
        Secrets,
        Shortcuts,
        Sql,
        Trays,
        Updater,
        Watching,
        Windows,
    ]
};

/// What a worker's `OffscreenCanvas` needs of an engine.
const FOR_CANVASES: [ServiceId; 4] =
    [ServiceId::Canvas, ServiceId::Css, ServiceId::Media, ServiceId::Svg];

fn managed_refusal() -> Error {
    Error::failed("this app reaches the system only through its framework")
}

pub(crate) fn serve(realm: &mut Realm, call: Call<'_>) -> Result<Reply> {
    let id = call.method.service()?;
    if realm.seed.handle.site.is_some() && BEHIND_THE_FRAMEWORK.contains(&id) {
        return Err(managed_refusal());
    }
    frames::check_reach(&realm.seed, id)?;
    match id {
        ServiceId::Delegate => services::delegate::dispatch(realm, call),
        ServiceId::Harness => services::harness::dispatch(realm, call),
        ServiceId::Ports => services::ports::dispatch(realm, call),
        ServiceId::Runtime => services::runtime::dispatch(realm, call),
        ServiceId::Workers => services::workers::dispatch(realm, call),
        _ => {
            let Realm { app, page, seed, services: local, .. } = realm;
            let client = || shared::client(seed);
            match (local.connections.get(id, &app.services.listed, client), page) {
                (Some(connection), _) => connection(call),
                (None, _) if id == ServiceId::Application => {
                    services::application::dispatch(realm, call)
                }
                (None, _) if id == ServiceId::Documents => {
                    services::documents::dispatch(realm, call)
                }
                (None, _) if id == ServiceId::Secrets => services::secrets::dispatch(realm, call),
                (None, _) if id == ServiceId::Updater => services::updater::dispatch(realm, call),
                (None, Some(page)) => serve_page(&mut PageRealm { seed, page }, id, call),
                (None, None) if FOR_CANVASES.contains(&id) => realm.offscreen_engine().serve(call),
                (None, None) => Err(no_page()),
            }
        }
    }
}

fn serve_page(realm: &mut PageRealm<'_>, id: ServiceId, call: Call<'_>) -> Result<Reply> {
    match id {
        ServiceId::Accessibility => services::accessibility::dispatch(realm, call),
        ServiceId::Clipboard => services::clipboard::dispatch(realm, call),
        ServiceId::Desktop => services::desktop::dispatch(realm, call),
        ServiceId::Dialogs => services::dialogs::dispatch(realm, call),
        ServiceId::Frames => services::frames::dispatch(realm, call),
        ServiceId::Inspect => services::inspect::dispatch(realm, call),
        ServiceId::Menus => services::menus::dispatch(realm, call),
        ServiceId::Shortcuts => services::shortcuts::dispatch(realm, call),
        ServiceId::Trays => services::trays::dispatch(realm, call),
        ServiceId::Page => services::page::dispatch(realm, call),
        ServiceId::Window => services::window::dispatch(realm, call),
        ServiceId::Windows => services::windows::dispatch(realm, call),
        ServiceId::Terminal => {
            let mut server = terminal::Server::new(realm.page, &realm.seed.handle.mailbox)?;
            services::terminal::dispatch(&mut server, call)
        }
        _ => realm.page.engine.serve(call),
    }
}
