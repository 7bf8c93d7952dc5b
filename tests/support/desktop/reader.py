"""Reads and operates apps through libatspi, as a screen reader does."""
import gi

gi.require_version("Atspi", "2.0")
from gi.repository import Atspi
from peer import serve

heard = []


def everything(node):
    yield node
    for index in range(node.get_child_count()):
        yield from everything(node.get_child_at_index(index))


def nodes():
    desktop = Atspi.get_desktop(0)
    desktop.clear_cache()
    for index in range(desktop.get_child_count()):
        app = desktop.get_child_at_index(index)
        app.set_cache_mask(Atspi.Cache.NONE)
        yield from list(everything(app))[1:]


def find(role, name):
    return next(each for each in nodes() if (each.get_role_name(), each.get_name()) == (role, name))


def describe(role, name):
    node = find(role, name)
    box = node.get_extents(Atspi.CoordType.WINDOW)
    found = {
        "states": [state.value_nick for state in node.get_state_set().get_states()],
        "description": node.get_description(),
        "box": [box.x, box.y, box.width, box.height],
    }
    if "Text" in node.get_interfaces():
        found["text"] = Atspi.Text.get_text(node, 0, Atspi.Text.get_character_count(node))
        found["caret"] = Atspi.Text.get_caret_offset(node)
    if "Value" in node.get_interfaces():
        found["range"] = [node.get_minimum_value(), node.get_current_value(), node.get_maximum_value()]
    return found


def hear(event):
    if event.type == "object:announcement":
        heard.append(["announcement", event.any_data])
    elif event.type == "object:state-changed:focused":
        if event.detail1:
            heard.append(["focus", event.source.get_name()])
    else:
        heard.append([event.type, None])


def take_heard():
    taken = heard[:]
    heard.clear()
    return taken


listener = Atspi.EventListener.new(hear)
for kind in ["announcement", "state-changed:focused", "children-changed", "property-change"]:
    listener.register(f"object:{kind}")

serve({
    "outline": lambda: [f"{each.get_role_name()}: {each.get_name()}" for each in nodes()],
    "describe": describe,
    "press": lambda role, name: find(role, name).do_action(0),
    "focus": lambda role, name: find(role, name).grab_focus(),
    "set_value": lambda role, name, value: find(role, name).set_current_value(value),
    "set_text": lambda role, name, text: find(role, name).set_text_contents(text),
    "set_caret": lambda role, name, at: Atspi.Text.set_caret_offset(find(role, name), at),
    "heard": take_heard,
})
