//! Shortcuts on macOS and Windows. They live on the windows' thread.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::sync::{Mutex, MutexGuard, PoisonError};

use global_hotkey::hotkey::HotKey;
use global_hotkey::{GlobalHotKeyEvent, GlobalHotKeyManager, HotKeyState};
use rvst_traits::{Accelerator, ShellError, ShortcutListener};

use crate::desktop::system_menu::modifiers_of;

thread_local!(static MANAGER: RefCell<Option<GlobalHotKeyManager>> = RefCell::default());

fn registered() -> MutexGuard<'static, BTreeMap<u64, (HotKey, ShortcutListener)>> {
    static REGISTERED: Mutex<BTreeMap<u64, (HotKey, ShortcutListener)>> =
        Mutex::new(BTreeMap::new());
    REGISTERED.lock().unwrap_or_else(PoisonError::into_inner)
}

fn on_event(event: GlobalHotKeyEvent) {
    let is_it = |keys: &HotKey| keys.id() == event.id() && event.state() == HotKeyState::Pressed;
    registered().values().filter(|(keys, _)| is_it(keys)).for_each(|(_, listener)| listener());
}

pub(crate) fn set(
    id: u64,
    keys: Option<(Accelerator, ShortcutListener)>,
) -> Result<(), ShellError> {
    let lacking =
        |cause: String| ShellError::Unsupported(format!("cannot have a shortcut: {cause}"));
    MANAGER.with_borrow_mut(|kept| {
        let start = || {
            GlobalHotKeyEvent::set_event_handler(Some(on_event));
            GlobalHotKeyManager::new().map_err(|cause| lacking(cause.to_string()))
        };
        let manager = kept.take().map_or_else(start, Ok)?;
        let manager = kept.insert(manager);
        let Some((keys, listener)) = keys else {
            let removed = registered().remove(&id);
            removed.map(|(hotkey, _)| manager.unregister(hotkey));
            return Ok(());
        };
        let code = keys.code.parse().map_err(|_| lacking(format!("no key is {}", keys.key)))?;
        let hotkey = HotKey::new(Some(modifiers_of(&keys)), code);
        manager.register(hotkey).map_err(|_| ShellError::Taken(keys.text))?;
        registered().insert(id, (hotkey, listener));
        Ok(())
    })
}
