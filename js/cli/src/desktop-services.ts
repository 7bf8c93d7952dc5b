// Finds out which of the services behind the native API a Linux desktop offers.
import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import path from 'node:path';

export interface Finding {
  subject: string;
  finding: string;
  /** Only if something is missing. */
  mend?: string;
}

const PORTAL = 'org.freedesktop.portal.Desktop';

const onPath = (program: string) =>
  (process.env.PATH ?? '').split(':').some((folder) => existsSync(path.join(folder, program)));

/** By the runtime's own rule. Without it, dbus-send would start a bus. */
function mayHaveBus(): boolean {
  const { DBUS_SESSION_BUS_ADDRESS: address, XDG_RUNTIME_DIR: folder } = process.env;
  return address === undefined ? !!folder && existsSync(path.join(folder, 'bus')) : address !== '';
}

/** Calls a method with no arguments. Returns the reply as the tool prints it, or '' if there is none. */
function call(name: string, object: string, face: string, method: string): string {
  const [tool, ...args] = onPath('dbus-send')
    ? ['dbus-send', '--session', '--print-reply', `--dest=${name}`, object, `${face}.${method}`]
    : ['busctl', '--user', 'call', name, object, face, method];
  const { status, stdout } = spawnSync(tool, args, { encoding: 'utf8', timeout: 5000 });
  return status === 0 ? stdout : '';
}

/** The services that run, and those that the bus would start. Empty if the bus does not answer. */
function servicesOnBus(): Set<string> {
  const daemon = 'org.freedesktop.DBus';
  const replies = ['ListNames', 'ListActivatableNames'].map((method) =>
    call(daemon, '/org/freedesktop/DBus', daemon, method),
  );
  return new Set(replies.join().match(/(?<=")[\w.-]+(?=")/g));
}

export function desktopServices(): Finding[] {
  if (mayHaveBus() && !onPath('dbus-send') && !onPath('busctl')) {
    const mend = "Install dbus-send or busctl to check the desktop's services.";
    return [{ subject: 'D-Bus', finding: 'not checked', mend }];
  }
  const services = mayHaveBus() ? servicesOnBus() : new Set<string>();
  // The portal lists an interface only if a back end implements it.
  const portals = services.has(PORTAL)
    ? call(
        PORTAL,
        '/org/freedesktop/portal/desktop',
        'org.freedesktop.DBus.Introspectable',
        'Introspect',
      )
    : '';
  const hasPortal = (face: string) => portals.includes(`org.freedesktop.portal.${face}`);
  const check = (subject: string, what: string, isThere: boolean, mend: string): Finding =>
    isThere ? { subject, finding: what } : { subject, finding: `no ${what}`, mend };

  return [
    check(
      'D-Bus',
      'session bus',
      services.size > 0,
      'The services below need one. Run this in a desktop session.',
    ),
    check(
      'Dialogs',
      'system file dialog',
      onPath('zenity') || hasPortal('FileChooser'),
      "RVST draws its own. For the system's, install xdg-desktop-portal with a back end, or zenity.",
    ),
    check(
      'Notify',
      'notification service',
      services.has('org.freedesktop.Notifications'),
      'Notifications are not shown. Install a notification daemon, such as dunst.',
    ),
    check(
      'Tray',
      'StatusNotifier host',
      services.has('org.kde.StatusNotifierWatcher'),
      '`tray.create` fails with ENOTSUP. On GNOME, install the AppIndicator extension.',
    ),
    check(
      'Secrets',
      'Secret Service',
      services.has('org.freedesktop.secrets'),
      '`secrets` fails with ENOTSUP. Install GNOME Keyring or KWallet.',
    ),
    // X11 needs no service for these.
    ...(process.env.WAYLAND_DISPLAY
      ? [
          check(
            'Keys',
            'GlobalShortcuts portal',
            hasPortal('GlobalShortcuts'),
            '`shortcuts.register` fails with ENOTSUP. Install a portal back end that has it.',
          ),
        ]
      : []),
    check(
      'Links',
      'xdg-open',
      onPath('xdg-open'),
      'Links and `shell.open` open nothing. Install xdg-utils.',
    ),
  ];
}
