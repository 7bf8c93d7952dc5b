// The plugin's options, which become the app's manifest.

/** How the first window starts out. Sizes are in CSS pixels. */
export interface WindowOptions {
  /** The text in the title bar, until the page sets `document.title`. */
  title?: string;
  /** The page's width. The default is 1024. */
  width?: number;
  /** The page's height. The default is 768. */
  height?: number;
  /** The smallest width that the user can give the page. */
  minWidth?: number;
  /** The smallest height that the user can give the page. */
  minHeight?: number;
  /** Whether the user can resize the window. It is true by default. */
  resizable?: boolean;
  /** Whether the system draws a title bar and a frame. It is true by default. */
  decorations?: boolean;
  /** Whether the desktop shows through where the page has no background. */
  transparent?: boolean;
  /**
   * Whether the window opens with the size and position that it was left in. It is true by default.
   */
  remember?: boolean;
  /** Whether the window shows the menu bar. By default it does, if it has a frame. */
  menuBar?: boolean;
}

/** Where the app looks for updates, and whose it accepts. */
export interface UpdateOptions {
  /** The address of the update manifest. */
  url: string;
  /** The public half of the key that signs releases. */
  publicKey: string;
}

/** A kind of file that the app opens. */
export interface FileType {
  /** The endings of such files, as in `['md', 'markdown']`. */
  extensions: string[];
  /** What the file manager calls such a file, if the system does not know the type. */
  name?: string;
  /** The default is the usual type for each extension, or else one of the app's own. */
  mimeType?: string;
}

export interface RvstOptions {
  /**
   * Names the app's data folder and desktop entry, as in `com.example.notes`. No other app may have
   * it. The default is the name in package.json.
   */
  id?: string;
  /** The name that people see. The default is the one in package.json. */
  name?: string;
  /** The app's version. The default is the one in package.json. */
  version?: string;
  /** A line about the app, which installers show. The default is the one in package.json. */
  description?: string;
  /**
   * Who makes the app, as in `Example Ltd <mail@example.com>`. The default is the author in
   * package.json.
   */
  publisher?: string;
  /** The path of a PNG, relative to the project. */
  icon?: string;
  /** Trims a packaged app's `Intl` data to these languages and English. By default it has all. */
  locales?: string[];
  /**
   * What runs the app's script. A package uses `quickjs` by default, which cannot import Node's
   * modules.
   */
  engine?: 'quickjs' | 'node';
  /**
   * With the `node` engine, the packages for Node to load although they have a build for browsers.
   */
  nodePackages?: string[];
  /**
   * The path of your own Rust program, relative to the project. It serves `invoke`, and is packaged
   * too.
   */
  runtime?: string;
  /**
   * Keeps the app to one process for each user. A second launch fires `open` in the first, and
   * ends. It is false by default.
   */
  singleInstance?: boolean;
  /** The kinds of file that installers register the app for. */
  fileTypes?: FileType[];
  /** The schemes that installers register the app for, as in `['notes']` for `notes://…`. */
  urlSchemes?: string[];
  updates?: UpdateOptions;
  window?: WindowOptions;
}

const size = (value: unknown) => typeof value === 'number' && value >= 1 && value <= 16_384;
const text = (value: unknown) => typeof value === 'string';
const flag = (value: unknown) => typeof value === 'boolean';
const holds = (value: unknown, ...names: string[]) =>
  typeof value === 'object' && value !== null && names.every((name) => Reflect.get(value, name));
const matches = (pattern: RegExp) => (value: unknown) => text(value) && pattern.test(value);
const listOf = (test: (each: unknown) => boolean) => (value: unknown) =>
  Array.isArray(value) && value.every(test);

const EXTENSION = /^\.?[\p{L}\p{N}_+-]+(\.[\p{L}\p{N}_+-]+)*$/u;
/** https://www.rfc-editor.org/rfc/rfc3986#section-3.1, but one letter is a drive. */
const SCHEME = /^[a-z][a-z\d+.-]+$/i;

type Rules<T> = Record<keyof T, [test: (value: unknown) => boolean, expected: string]>;

const SIZE: Rules<WindowOptions>['width'] = [size, 'a number from 1 to 16384'];
const WINDOW_RULES: Rules<WindowOptions> = {
  title: [text, 'a string'],
  width: SIZE,
  height: SIZE,
  minWidth: SIZE,
  minHeight: SIZE,
  resizable: [flag, 'true or false'],
  decorations: [flag, 'true or false'],
  transparent: [flag, 'true or false'],
  remember: [flag, 'true or false'],
  menuBar: [flag, 'true or false'],
};
const UPDATE_RULES: Rules<UpdateOptions> = {
  url: [(value) => text(value) && URL.canParse(value), 'an absolute URL'],
  publicKey: [text, 'a string'],
};
const FILE_TYPE_RULES: Rules<FileType> = {
  extensions: [
    (value) => listOf(matches(EXTENSION))(value) && holds(value, '0'),
    'a list such as ["md"]',
  ],
  name: [text, 'a string'],
  mimeType: [matches(/^[a-z]+\/\w[\w.+-]*$/i), 'a type such as "text/markdown"'],
};
const RULES: Rules<RvstOptions> = {
  id: [(value) => text(value) && /^\w[\w.-]*$/.test(value), 'letters, digits, dots and dashes'],
  name: [text, 'a string'],
  version: [text, 'a string'],
  description: [text, 'a string'],
  publisher: [text, 'a string'],
  icon: [(value) => text(value) && /\.png$/i.test(value), 'the path of a PNG'],
  locales: [(value) => Array.isArray(value) && value.every(text), 'a list such as ["en", "de"]'],
  engine: [(value) => value === 'quickjs' || value === 'node', "'quickjs' or 'node'"],
  nodePackages: [(value) => Array.isArray(value) && value.every(text), 'a list such as ["ws"]'],
  runtime: [text, 'the path of a program'],
  singleInstance: [flag, 'true or false'],
  fileTypes: [
    listOf((each) => holds(each, 'extensions')),
    'a list such as [{ extensions: ["md"] }]',
  ],
  urlSchemes: [listOf(matches(SCHEME)), 'a list such as ["notes"], with no "://"'],
  updates: [(value) => holds(value, 'url', 'publicKey'), 'an object with url and publicKey'],
  window: [holds, 'an object'],
};

function check<T extends object>(options: T, rules: Rules<T>, prefix: string): void {
  for (const [name, value] of Object.entries(options)) {
    if (!Object.hasOwn(rules, name)) {
      throw new Error(
        `rvstPlugin has no option ${prefix}${name}; it has ${Object.keys(rules).join(', ')}`,
      );
    }
    const [test, expected] = rules[name as keyof T];
    if (value !== undefined && !test(value))
      throw new Error(`rvstPlugin's ${prefix}${name} must be ${expected}`);
  }
}

export function checkOptions(options: RvstOptions): void {
  check(options, RULES, '');
  if (options.nodePackages && options.engine !== 'node')
    throw new Error("rvstPlugin's nodePackages needs engine: 'node'");
  check(options.window ?? {}, WINDOW_RULES, 'window.');
  for (const type of options.fileTypes ?? []) check(type, FILE_TYPE_RULES, 'fileTypes[].');
  if (options.updates) check(options.updates, UPDATE_RULES, 'updates.');
}
