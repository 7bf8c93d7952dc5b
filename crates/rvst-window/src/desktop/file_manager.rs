//! <https://www.freedesktop.org/wiki/Specifications/file-manager-interface/>

#[cfg(target_os = "linux")]
pub(crate) fn show_item(url: &str) -> bool {
    const NAME: &str = "org.freedesktop.FileManager1";
    let manager = super::bus::service(NAME, "/org/freedesktop/FileManager1", NAME);
    let show = |it: zbus::Proxy<'_>| {
        futures_lite::future::block_on(it.call_method("ShowItems", &(vec![url], "")))
    };
    manager.and_then(show).is_ok()
}

#[cfg(not(target_os = "linux"))]
pub(crate) fn show_item(_: &str) -> bool {
    false
}
