"""Offers services on the session bus."""
from gi.repository import Gio, GLib

bus = Gio.bus_get_sync(Gio.BusType.SESSION)
last = {"sender": None}


def offer(name, place, methods, flags=()):
    """`flags` names the properties, all of which are true."""
    def arguments(types, direction):
        return "".join(f'<arg type="{each}" direction="{direction}"/>' for each in types.split())

    def call(_bus, sender, _path, _interface, method, given, invocation):
        last["sender"] = sender
        _, gives, work = methods[method]
        try:
            result = work(*given.unpack())
        except KeyError as missing:
            return invocation.return_dbus_error("org.freedesktop.portal.Error.NotFound", str(missing))
        invocation.return_value(GLib.Variant(f"({gives})", (result,)) if gives else None)

    described = "".join(
        f'<method name="{method}">{arguments(takes, "in")}{arguments(gives, "out")}</method>'
        for method, (takes, gives, _) in methods.items()
    )
    described += "".join(f'<property name="{each}" type="b" access="read"/>' for each in flags)
    node = Gio.DBusNodeInfo.new_for_xml(f'<node><interface name="{place[1]}">{described}</interface></node>')
    bus.register_object(place[0], node.interfaces[0], call, lambda *_: GLib.Variant("b", True))
    daemon = ("org.freedesktop.DBus", "/org/freedesktop/DBus", "org.freedesktop.DBus")
    bus.call_sync(*daemon, "RequestName", GLib.Variant("(su)", (name, 0)), None, 0, -1)


def emit(place, signal, types, *values):
    bus.emit_signal(None, *place, signal, GLib.Variant(f"({types})", values))
