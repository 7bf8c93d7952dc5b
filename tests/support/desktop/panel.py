"""Plays a desktop's panel: its StatusNotifier host, its file manager and its shortcuts portal."""
from bus import bus, emit, last, offer
from gi.repository import GLib
from peer import serve

WATCHER = ("/StatusNotifierWatcher", "org.kde.StatusNotifierWatcher")
FILES = ("/org/freedesktop/FileManager1", "org.freedesktop.FileManager1")
PORTAL = ("/org/freedesktop/portal/desktop", "org.freedesktop.portal.GlobalShortcuts")
ITEM = ("/StatusNotifierItem", "org.kde.StatusNotifierItem")

icons, revealed, shortcuts = [], [], {}


def call(place, method, types="", *values):
    return bus.call_sync(icons[-1], *place, method, GLib.Variant(f"({types})", values), None, 0, -1).unpack()


def properties():
    return call((ITEM[0], "org.freedesktop.DBus.Properties"), "GetAll", "s", ITEM[1])[0]


def menu():
    return properties()["Menu"], "com.canonical.dbusmenu"


def rows():
    return call(menu(), "GetLayout", "iias", 0, -1, [])[1][2]


def icon():
    found = properties()
    width, height, pixels = found["IconPixmap"][0]
    return {
        "title": found["Title"],
        "tooltip": found["ToolTip"][2],
        "picture": [width, height, *pixels],
        "menu": [[row[1].get("label", row[1].get("type")), row[1].get("toggle-state")] for row in rows()],
    }


def choose(label):
    row = next(row[0] for row in rows() if row[1].get("label") == label)
    return call(menu(), "Event", "isvu", row, "clicked", GLib.Variant("i", 0), 0)


def respond(options, status=0):
    path = f"{PORTAL[0]}/request/{last['sender'][1:].replace('.', '_')}/{options['handle_token']}"
    emit((path, "org.freedesktop.portal.Request"), "Response", "ua{sv}", status, {})
    return path


def bind(session, wanted, _parent, options):
    name, details = wanted[0]
    shortcuts[details["preferred_trigger"]] = (session, name)
    return respond(options, 1 if "LOGO" in details["preferred_trigger"] else 0)


offer(WATCHER[1], WATCHER, {"RegisterStatusNotifierItem": ("s", "", icons.append)}, ["IsStatusNotifierHostRegistered"])
offer(FILES[1], FILES, {"ShowItems": ("as s", "", lambda items, _: revealed.extend(items))})
offer("org.freedesktop.portal.Desktop", PORTAL, {
    "CreateSession": ("a{sv}", "o", respond),
    "BindShortcuts": ("o a(sa{sv}) s a{sv}", "o", bind),
})
serve({
    "icon": icon,
    "choose": choose,
    "click": lambda: call(ITEM, "Activate", "ii", 0, 0),
    "revealed": lambda: revealed,
    "press": lambda keys: emit(PORTAL, "Activated", "osta{sv}", *shortcuts[keys], 0, {}),
    "leave": lambda: bus.call_sync(
        "org.freedesktop.DBus", "/org/freedesktop/DBus", "org.freedesktop.DBus",
        "ReleaseName", GLib.Variant("(s)", (WATCHER[1],)), None, 0, -1,
    ).unpack(),
})
