"""Plays a desktop's settings portal and its notification server on the session bus."""
from gi.repository import Gio, GLib
from peer import serve

PORTAL = ("/org/freedesktop/portal/desktop", "org.freedesktop.portal.Settings")
NOTIFICATIONS = ("/org/freedesktop/Notifications", "org.freedesktop.Notifications")
SETTING = ("org.freedesktop.appearance", "color-scheme")

bus = Gio.bus_get_sync(Gio.BusType.SESSION)
state = {"scheme": 1, "calls": []}


def offer(name, place, methods):
    def arguments(types, direction):
        return "".join(f'<arg type="{each}" direction="{direction}"/>' for each in types.split())

    def call(_bus, _sender, _path, _interface, method, given, invocation):
        _, gives, work = methods[method]
        result = work(*given.unpack())
        invocation.return_value(GLib.Variant(f"({gives})", (result,)) if gives else None)

    described = "".join(
        f'<method name="{method}">{arguments(takes, "in")}{arguments(gives, "out")}</method>'
        for method, (takes, gives, _) in methods.items()
    )
    node = Gio.DBusNodeInfo.new_for_xml(f'<node><interface name="{place[1]}">{described}</interface></node>')
    bus.register_object(place[0], node.interfaces[0], call)
    daemon = ("org.freedesktop.DBus", "/org/freedesktop/DBus", "org.freedesktop.DBus")
    bus.call_sync(*daemon, "RequestName", GLib.Variant("(su)", (name, 0)), None, 0, -1)


def emit(place, signal, types, *values):
    bus.emit_signal(None, *place, signal, GLib.Variant(f"({types})", values))


def notify(app, replaces, _icon, title, body, *_):
    state["calls"].append({"app": app, "replaces": replaces, "title": title, "body": body})
    return replaces or 100 + len(state["calls"])


def set_scheme(scheme):
    state["scheme"] = scheme
    emit(PORTAL, "SettingChanged", "ssv", *SETTING, GLib.Variant("u", scheme))


offer("org.freedesktop.portal.Desktop", PORTAL, {
    "Read": ("s s", "v", lambda *_: GLib.Variant("v", GLib.Variant("u", state["scheme"]))),
})
offer(NOTIFICATIONS[1], NOTIFICATIONS, {
    "GetCapabilities": ("", "as", lambda: ["actions", "body", "body-markup"]),
    "Notify": ("s u s s s as a{sv} i", "u", notify),
    "CloseNotification": ("u", "", lambda shown: state["calls"].append({"closed": shown})),
})
serve({
    "set_scheme": set_scheme,
    "calls": lambda: state["calls"],
    "click": lambda shown: emit(NOTIFICATIONS, "ActionInvoked", "us", shown, "default"),
    "dismiss": lambda shown: emit(NOTIFICATIONS, "NotificationClosed", "uu", shown, 2),
})
