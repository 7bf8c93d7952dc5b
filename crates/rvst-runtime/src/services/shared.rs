//! What the app's realms share, and how `rvst-services` reaches a realm.

use std::collections::{BTreeMap, VecDeque};
use std::sync::{Arc, Mutex, MutexGuard, Weak};

use rvst_protocol::services::desktop::NativeCall;
use rvst_protocol::{Message, ServiceId};
use rvst_services::commands::Commands;
use rvst_services::compression::Compression;
use rvst_services::crypto::Crypto;
use rvst_services::encoding::Encoding;
use rvst_services::files::Files;
use rvst_services::folders::Folders;
use rvst_services::indexed_db::IndexedDb;
use rvst_services::locale::Locale;
use rvst_services::locks::Locks;
use rvst_services::network::Network;
use rvst_services::processes::Processes;
use rvst_services::sql::Sql;
use rvst_services::storage::Storage;
use rvst_services::url::Url;
use rvst_services::watching::Watching;
use rvst_services::{Client, Denied, FileAccess, Services};
use rvst_traits::Choice;

use super::ports::Ports;
use crate::realm::Confinement;
use crate::{App, RealmHandle, RealmSeed, ScriptEngine, lock, output};

/// How many bytes of IndexedDB a sandboxed app may have, since they lie outside its own memory.
const SANDBOX_QUOTA: usize = 64 << 20;

const BEYOND_THE_SANDBOX: [ServiceId; 7] = {
    use ServiceId::*;
    [Application, Documents, Processes, Secrets, Sql, Updater, Watching]
};

#[derive(Default)]
pub(crate) struct Shared {
    pub(super) listed: Services,
    ports: Mutex<Ports>,
    /// Stand in for the system's clipboards where the app may not reach those.
    pub(super) private_clipboards: Mutex<[rvst_traits::Transfer; 2]>,
    pub(super) menus: Mutex<super::menus::OpenMenus>,
    pub(super) trays: Mutex<BTreeMap<u64, super::trays::Icon>>,
    pub(super) shortcuts: Mutex<Vec<super::shortcuts::Shortcut>>,
    pub(super) keychain: super::secrets::Keychain,
    /// What the app has asked of the desktop, for the harness's `native_calls`.
    pub(super) native_calls: Mutex<Vec<NativeCall>>,
    /// The harness's answers to the dialogs to come.
    pub(super) answers: Mutex<VecDeque<Choice>>,
}

impl Shared {
    /// Adds RVST's own services after the embedder's.
    pub(crate) fn new(mut listed: Services, folders: &Arc<Folders>, engine: ScriptEngine) -> Self {
        if engine == ScriptEngine::Sandbox {
            listed.add(Denied(ServiceId::Files, "the sandbox has no access to files"));
            listed.add(Denied(ServiceId::Network, "the sandbox has no network"));
            for id in BEYOND_THE_SANDBOX {
                listed.add(Denied(id, "the sandbox has no access to the system"));
            }
        } else {
            listed.add(Processes);
            listed.add(Sql(folders.clone()));
            listed.add(Watching);
            listed.add(Files(folders.clone()));
            listed.add(Network::new(folders.clone()));
        }
        listed.add(Storage::new(folders.clone()));
        let quota = (engine == ScriptEngine::Sandbox).then_some(SANDBOX_QUOTA);
        listed.add(IndexedDb::new(folders.clone(), quota));
        listed.add(Locks::default());
        listed.add(Commands::default());
        listed.add(Compression);
        listed.add(Crypto);
        listed.add(Encoding);
        listed.add(Locale);
        listed.add(Url);
        Self { listed, ..Self::default() }
    }

    pub(crate) fn is_debuggable(&self) -> bool {
        self.listed.has(ServiceId::Debugging)
    }

    pub(crate) fn ports(&self) -> MutexGuard<'_, Ports> {
        lock(&self.ports)
    }

    pub(crate) fn finish(&self) {
        self.listed.finish();
    }
}

/// A transfer or a command may outlast its app, which it must not keep.
struct RealmClient {
    app: Weak<App>,
    realm: Arc<RealmHandle>,
}

pub(super) fn client(seed: &RealmSeed) -> Arc<dyn Client> {
    Arc::new(RealmClient { app: Arc::downgrade(&seed.app), realm: seed.handle.clone() })
}

impl Client for RealmClient {
    fn post(&self, message: Message) {
        self.realm.mailbox.post(message);
    }

    fn post_in_turn(&self, message: Message) {
        self.realm.mailbox.post_in_turn(message);
    }

    fn post_to_other_pages(&self, message: Message) {
        let windows = self.app.upgrade().map(|app| [app.windows(), app.frames()].concat());
        let pages = windows.iter().flatten().filter_map(|window| window.page());
        pages
            .filter(|page| page.id != self.realm.id && page.confinement != Confinement::Opaque)
            .for_each(|page| page.mailbox.post_in_turn(message.clone()));
    }

    fn log(&self, text: &str) {
        output::log(text);
    }

    fn route(&self, url: String) -> rvst_protocol::Result<String> {
        match &self.realm.site {
            Some(site) => site.route(&url),
            None => Ok(url),
        }
    }

    fn allows(&self, access: FileAccess<'_>) -> bool {
        self.realm.site.as_ref().is_none_or(|site| site.management.grants.allow(access))
    }
}
