"""A GTK window, called Source, from which the files named as arguments can be dragged."""
import sys

import gi

gi.require_versions({"Gtk": "3.0", "Gdk": "3.0"})
from gi.repository import Gdk, GLib, Gtk
from peer import serve

addresses = [GLib.filename_to_uri(path) for path in sys.argv[1:]]
window = Gtk.Window(title="Source")
handle = Gtk.EventBox()
handle.drag_source_set(Gdk.ModifierType.BUTTON1_MASK, [], Gdk.DragAction.COPY)
handle.drag_source_add_uri_targets()
handle.connect("drag-data-get", lambda _widget, _drag, data, *_: data.set_uris(addresses))
window.add(handle)
window.move(0, 0)
window.show_all()
serve({})
