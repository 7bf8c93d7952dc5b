"""Plays a desktop's settings portal and its notification server on the session bus."""
from bus import emit, offer
from gi.repository import GLib
from peer import serve

PORTAL = ("/org/freedesktop/portal/desktop", "org.freedesktop.portal.Settings")
NOTIFICATIONS = ("/org/freedesktop/Notifications", "org.freedesktop.Notifications")
SETTING = ("org.freedesktop.appearance", "color-scheme")

state = {"scheme": 1, "calls": []}


def notify(app, replaces, _icon, title, body, *_):
    state["calls"].append({"app": app, "replaces": replaces, "title": title, "body": body})
    return replaces or 100 + len(state["calls"])


def set_scheme(scheme):
    state["scheme"] = scheme
    emit(PORTAL, "SettingChanged", "ssv", *SETTING, GLib.Variant("u", scheme))


offer("org.freedesktop.portal.Desktop", PORTAL, {
    "Read": ("s s", "v", lambda *key: GLib.Variant("v", GLib.Variant("u", {SETTING: state["scheme"]}[key]))),
})
offer(NOTIFICATIONS[1], NOTIFICATIONS, {
    "GetCapabilities": ("", "as", lambda: ["actions", "body", "body-markup"]),
    "Notify": ("s u s s s as a{sv} i", "u", notify),
    "CloseNotification": ("u", "", lambda shown: state["calls"].append({"closed": shown})),
})
serve({
    "set_scheme": set_scheme,
    "set": lambda group, key, kind, value: emit(PORTAL, "SettingChanged", "ssv", group, key, GLib.Variant(kind, value)),
    "calls": lambda: state["calls"],
    "click": lambda shown: emit(NOTIFICATIONS, "ActionInvoked", "us", shown, "default"),
    "dismiss": lambda shown: emit(NOTIFICATIONS, "NotificationClosed", "uu", shown, 2),
})
