//! Tray icons on macOS and Windows. They live on the windows' thread.

use std::cell::RefCell;
use std::collections::HashMap;
use std::sync::{Arc, Once};

use rvst_traits::{ShellError, Tray, TrayEvent};
use tray_icon::{Icon, MouseButton, MouseButtonState, TrayIcon, TrayIconBuilder, TrayIconEvent};

use crate::desktop::system_menu::SystemMenu;

struct Shown {
    icon: TrayIcon,
    _menu: SystemMenu,
    listener: Arc<dyn Fn(TrayEvent) + Send + Sync>,
}

thread_local!(static ICONS: RefCell<HashMap<u64, Shown>> = RefCell::default());

fn on_event(event: TrayIconEvent) {
    let (button, button_state) = (MouseButton::Left, MouseButtonState::Up);
    if matches!(event, TrayIconEvent::Click { button: its, button_state: state, .. } if (its, state) == (button, button_state))
    {
        let find = |icons: &HashMap<u64, Shown>| {
            icons.values().find(|it| it.icon.id() == event.id()).map(|it| it.listener.clone())
        };
        ICONS.with_borrow(find).inspect(|listener| listener(TrayEvent::Click));
    }
}

fn refusal(cause: impl ToString) -> ShellError {
    ShellError::Unsupported(format!("cannot show the tray icon: {}", cause.to_string()))
}

pub(crate) fn set(id: u64, tray: Option<Tray>) -> Result<(), ShellError> {
    static HANDLER: Once = Once::new();
    HANDLER.call_once(|| TrayIconEvent::set_event_handler(Some(on_event)));
    let old = ICONS.with_borrow_mut(|icons| icons.remove(&id));
    let Some(Tray { size, pixels, options, listener, .. }) = tray else { return Ok(()) };
    let picture = Icon::from_rgba(pixels, size.0, size.1).map_err(refusal)?;
    let on_choice = listener.clone();
    let menu = SystemMenu::new(&options.menu, Arc::new(move |it| on_choice(TrayEvent::Chosen(it))));
    let icon = old.map_or_else(|| TrayIconBuilder::new().build(), |old| Ok(old.icon));
    let icon = icon.map_err(refusal)?;
    icon.set_icon(Some(picture)).and(icon.set_tooltip(Some(&options.tooltip))).map_err(refusal)?;
    icon.set_menu((!options.menu.is_empty()).then(|| Box::new(menu.menu.clone()) as _));
    icon.set_show_menu_on_left_click(!options.hears_clicks);
    ICONS.with_borrow_mut(|icons| icons.insert(id, Shown { icon, _menu: menu, listener }));
    Ok(())
}
