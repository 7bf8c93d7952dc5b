"""A GTK window, called Source, from which the files named as arguments can be dragged.

An argument of the form TYPE=FILE offers that file's content under that type instead.
"""
import sys
from pathlib import Path

import gi

gi.require_versions({"Gtk": "3.0", "Gdk": "3.0"})
from gi.repository import Gdk, GLib, Gtk
from peer import serve

offers = dict(each.split("=") for each in sys.argv[1:] if "=" in each)


def give(_widget, _drag, data, *_):
    if offers:
        data.set(data.get_target(), 8, Path(offers[data.get_target().name()]).read_bytes())
    else:
        data.set_uris([GLib.filename_to_uri(path) for path in sys.argv[1:]])


targets = [Gtk.TargetEntry.new(name, 0, 0) for name in offers or ["text/uri-list"]]
window = Gtk.Window(title="Source")
handle = Gtk.EventBox()
handle.drag_source_set(Gdk.ModifierType.BUTTON1_MASK, targets, Gdk.DragAction.COPY)
handle.connect("drag-data-get", give)
window.add(handle)
window.move(0, 0)
window.show_all()
serve({})
