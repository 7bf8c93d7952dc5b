//! The session's D-Bus.

use std::env::var_os;
use std::path::Path;
use std::sync::OnceLock;

use futures_lite::future::block_on;
use zbus::{Connection, Proxy};

/// Whether there is a bus to try, which costs less to learn than a thread does.
pub(crate) fn may_exist() -> bool {
    match var_os("DBUS_SESSION_BUS_ADDRESS") {
        Some(address) => !address.is_empty(),
        None => var_os("XDG_RUNTIME_DIR").is_some_and(|dir| Path::new(&dir).join("bus").exists()),
    }
}

/// One of the desktop's services. This waits for the bus, so it needs a thread of its own.
pub(crate) fn service(
    name: &'static str,
    path: &'static str,
    interface: &'static str,
) -> zbus::Result<Proxy<'static>> {
    static SESSION: OnceLock<zbus::Result<Connection>> = OnceLock::new();
    if !may_exist() {
        return Err(zbus::Error::Failure("this session has no D-Bus".to_owned()));
    }
    let connection = SESSION.get_or_init(|| block_on(Connection::session())).clone()?;
    block_on(Proxy::new(&connection, name, path, interface))
}

/// One interface of xdg-desktop-portal.
pub(crate) fn portal(interface: &'static str) -> zbus::Result<Proxy<'static>> {
    service("org.freedesktop.portal.Desktop", "/org/freedesktop/portal/desktop", interface)
}
