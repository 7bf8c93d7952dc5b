"""Serves a test: each line of stdin is a JSON list of a command's name and its arguments."""
import json
import sys

from gi.repository import GLib


def serve(commands):
    loop = GLib.MainLoop()

    def answer(*_):
        line = sys.stdin.readline()
        if not line:
            return loop.quit()
        name, *arguments = json.loads(line)
        try:
            reply = commands[name](*arguments)
        except Exception as error:
            reply = {"error": repr(error)}
        print(json.dumps(reply), flush=True)
        return True

    GLib.io_add_watch(0, GLib.PRIORITY_DEFAULT, GLib.IO_IN | GLib.IO_HUP, answer)
    print("ready", flush=True)
    loop.run()
