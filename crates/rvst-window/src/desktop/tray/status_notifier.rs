//! Tray icons on Linux: <https://www.freedesktop.org/wiki/Specifications/StatusNotifierItem/>

use std::cell::RefCell;
use std::collections::HashMap;

use ksni::blocking::{Handle, TrayMethods};
use ksni::menu::{CheckmarkItem, RadioGroup, RadioItem, StandardItem, SubMenu};
use rvst_traits::{MenuItem, MenuItemKind, ShellError, Tray, TrayEvent};

use crate::desktop::bus;

/// Whether a click opens the menu is a property of ksni's type.
struct Item<const OPENS_MENU: bool>(Tray);

enum Icon {
    Clicked(Handle<Item<false>>),
    Menu(Handle<Item<true>>),
}

thread_local!(static ICONS: RefCell<HashMap<u64, Icon>> = RefCell::default());

pub(crate) fn set(id: u64, tray: Option<Tray>) -> Result<(), ShellError> {
    let opens_menu = tray.as_ref().is_some_and(|it| !it.options.hears_clicks);
    let icon = match (ICONS.with_borrow_mut(|icons| icons.remove(&id)), tray) {
        (Some(Icon::Clicked(handle)), Some(tray)) if !opens_menu => {
            handle.update(|item| item.0 = tray);
            Icon::Clicked(handle)
        }
        (Some(Icon::Menu(handle)), Some(tray)) if opens_menu => {
            handle.update(|item| item.0 = tray);
            Icon::Menu(handle)
        }
        (old, tray) => {
            old.inspect(|icon| match icon {
                Icon::Clicked(handle) => handle.shutdown().wait(),
                Icon::Menu(handle) => handle.shutdown().wait(),
            });
            let Some(tray) = tray else { return Ok(()) };
            if opens_menu { Icon::Menu(spawn(tray)?) } else { Icon::Clicked(spawn(tray)?) }
        }
    };
    ICONS.with_borrow_mut(|icons| icons.insert(id, icon));
    Ok(())
}

fn spawn<const OPENS_MENU: bool>(tray: Tray) -> Result<Handle<Item<OPENS_MENU>>, ShellError> {
    let lacking = |why: &str| ShellError::Unsupported(format!("this desktop has no tray: {why}"));
    if !bus::may_exist() {
        return Err(lacking("the session has no D-Bus"));
    }
    Item(tray).spawn().map_err(|cause| lacking(&cause.to_string()))
}

/// dbusmenu reads `_` as the mark of an access key.
fn text_of(item: &MenuItem) -> String {
    let marks = |at, letter| item.mnemonic == Some(at) || letter == '_';
    let letters = item.label.chars().enumerate();
    letters.flat_map(|(at, it)| marks(at, it).then_some('_').into_iter().chain([it])).collect()
}

fn convert<const OPENS_MENU: bool>(items: &[MenuItem]) -> Vec<ksni::MenuItem<Item<OPENS_MENU>>> {
    let is_radio = |item: &MenuItem| item.kind == MenuItemKind::Radio;
    let convert_run = |run: &[MenuItem]| {
        let MenuItem { id, enabled, checked, .. } = run[0];
        let label = text_of(&run[0]);
        let activate = Box::new(move |it: &mut Item<OPENS_MENU>| it.tell(TrayEvent::Chosen(id)));
        match run[0].kind {
            MenuItemKind::Separator => ksni::MenuItem::Separator,
            MenuItemKind::Normal => {
                StandardItem { label, enabled, activate, ..Default::default() }.into()
            }
            MenuItemKind::Checkbox => {
                CheckmarkItem { label, enabled, checked, activate, ..Default::default() }.into()
            }
            MenuItemKind::Submenu => {
                SubMenu { label, enabled, submenu: convert(&run[0].submenu), ..Default::default() }
                    .into()
            }
            MenuItemKind::Radio => {
                let ids: Vec<_> = run.iter().map(|item| item.id).collect();
                let option = |it: &MenuItem| RadioItem {
                    label: text_of(it),
                    enabled: it.enabled,
                    ..Default::default()
                };
                RadioGroup {
                    selected: run.iter().position(|item| item.checked).unwrap_or(usize::MAX),
                    select: Box::new(move |it: &mut Item<OPENS_MENU>, at| {
                        it.tell(TrayEvent::Chosen(ids[at]))
                    }),
                    options: run.iter().map(option).collect(),
                }
                .into()
            }
        }
    };
    items.chunk_by(|first, second| is_radio(first) && is_radio(second)).map(convert_run).collect()
}

impl<const OPENS_MENU: bool> Item<OPENS_MENU> {
    fn tell(&self, event: TrayEvent) {
        (self.0.listener)(event);
    }
}

impl<const OPENS_MENU: bool> ksni::Tray for Item<OPENS_MENU> {
    const MENU_ON_ACTIVATE: bool = OPENS_MENU;

    fn id(&self) -> String {
        self.0.app_id.clone()
    }

    fn title(&self) -> String {
        self.0.title.clone()
    }

    fn icon_pixmap(&self) -> Vec<ksni::Icon> {
        let data = self.0.pixels.chunks_exact(4).flat_map(|it| [it[3], it[0], it[1], it[2]]);
        let (width, height) = self.0.size;
        vec![ksni::Icon { width: width as i32, height: height as i32, data: data.collect() }]
    }

    /// The title is plain text, where the description would be markup.
    fn tool_tip(&self) -> ksni::ToolTip {
        ksni::ToolTip { title: self.0.options.tooltip.clone(), ..Default::default() }
    }

    fn menu(&self) -> Vec<ksni::MenuItem<Self>> {
        convert(&self.0.options.menu)
    }

    fn activate(&mut self, _: i32, _: i32) {
        self.tell(TrayEvent::Click);
    }

    fn watcher_online(&self) {
        self.tell(TrayEvent::Shown(true));
    }

    /// It may come back, as when the panel is restarted.
    fn watcher_offline(&self, _: ksni::OfflineReason) -> bool {
        self.tell(TrayEvent::Shown(false));
        true
    }
}
