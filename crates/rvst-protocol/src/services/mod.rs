//! The services that script calls, each with the types that it takes and gives.

macro_rules! services {
    ($($module:ident: $service:ident,)+) => {
        /// Names a service. Its place in the list is part of its methods' numbers.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        #[allow(missing_docs, reason = "each is documented at the trait of its name")]
        pub enum ServiceId { $($service),+ }

        impl ServiceId {
            pub(crate) const ALL: &[Self] = &[$(Self::$service),+];
        }

        #[cfg(feature = "typescript")]
        pub(crate) fn describe(all: &mut crate::description::Description) {
            $($module::describe(all);)+
        }
    };
}

pub mod accessibility;
pub mod animations;
pub mod application;
pub mod boundaries;
pub mod canvas;
pub mod clipboard;
pub mod commands;
pub mod compression;
pub mod crypto;
pub mod css;
pub mod debugging;
pub mod delegate;
pub mod desktop;
pub mod dev_server;
pub mod dialogs;
pub mod documents;
pub mod encoding;
pub mod files;
pub mod fonts;
pub mod frames;
pub mod geometry;
pub mod harness;
pub mod html;
pub mod indexed_db;
pub mod inspect;
pub mod locale;
pub mod locks;
pub mod media;
pub mod menus;
pub mod network;
pub mod observers;
pub mod page;
pub mod ports;
pub mod processes;
pub mod runtime;
pub mod scroll;
pub mod secrets;
pub mod shortcuts;
pub mod sql;
pub mod storage;
pub mod svg;
pub mod terminal;
pub mod trays;
pub mod tree;
pub mod updater;
pub mod url;
pub mod view;
pub mod view_transitions;
pub mod watching;
pub mod window;
pub mod windows;
pub mod workers;

services! {
    accessibility: Accessibility,
    animations: Animations,
    application: Application,
    boundaries: Boundaries,
    canvas: Canvas,
    clipboard: Clipboard,
    commands: Commands,
    compression: Compression,
    crypto: Crypto,
    css: Css,
    desktop: Desktop,
    dev_server: DevServer,
    dialogs: Dialogs,
    documents: Documents,
    encoding: Encoding,
    files: Files,
    fonts: Fonts,
    geometry: Geometry,
    harness: Harness,
    html: Html,
    indexed_db: IndexedDb,
    inspect: Inspect,
    locale: Locale,
    locks: Locks,
    media: Media,
    menus: Menus,
    network: Network,
    observers: Observers,
    page: Page,
    ports: Ports,
    processes: Processes,
    runtime: Runtime,
    scroll: Scroll,
    secrets: Secrets,
    shortcuts: Shortcuts,
    sql: Sql,
    storage: Storage,
    svg: Svg,
    terminal: Terminal,
    trays: Trays,
    tree: Tree,
    url: Url,
    view: View,
    view_transitions: ViewTransitions,
    watching: Watching,
    window: Window,
    windows: Windows,
    workers: Workers,
    delegate: Delegate,
    updater: Updater,
    debugging: Debugging,
    frames: Frames,
}
