// Ways to name elements, which are looked for anew, and waited for, each time that they are used.

/** A string matches any part of the text, in any case, unless `exact` is set. */
export type Pattern = string | RegExp;

export interface NameOptions {
  exact?: boolean;
}

/** An element as the engine sees it. */
export interface SceneNode {
  id: number;
  tag: string;
  /** All the text in it, with white space collapsed. */
  content: string;
  attributes: Record<string, string>;
  layout: { x: number; y: number; w: number; h: number } | null;
  role: string | null;
  name: string | null;
  value?: string;
  states?: Record<string, unknown>;
  focused: boolean;
  parent: number | null;
}

/** What locators need of a running app. */
export interface Driver {
  send<T = object>(command: object): Promise<T>;
  /** Tries until it works, letting the app's time pass in between, and throws the last failure. */
  retry<T>(attempt: () => Promise<T>, timeout?: number): Promise<T>;
}

type Search = () => Promise<SceneNode[]>;
type Criteria = { role?: string; selector?: string };
type Found = { nodes: SceneNode[] };

/** What takes its name from a label and never from its content. */
const LABELLED =
  'input, select, textarea, output, meter, progress, label button, [aria-label], [aria-labelledby]';

const cssString = (text: string) =>
  `"${text.replace(/["\\\n\r\f]/g, (character) => `\\${character.charCodeAt(0).toString(16)} `)}"`;

export function matches(
  text: string | null | undefined,
  pattern: Pattern,
  exact?: boolean,
): boolean {
  if (typeof text !== 'string') return false;
  if (typeof pattern !== 'string') return text.search(pattern) >= 0;
  const wanted = pattern.trim().replace(/\s+/g, ' ');
  return exact ? text === wanted : text.toLowerCase().includes(wanted.toLowerCase());
}

const show = (pattern: Pattern) =>
  typeof pattern === 'string' ? JSON.stringify(pattern) : `${pattern}`;

/** Finds elements in the whole app, or within those of a locator. */
export class Queries {
  constructor(
    readonly driver: Driver,
    protected readonly search?: Search,
    protected readonly description: string = '',
  ) {}

  #narrow(
    step: string,
    criteria: Criteria | (() => Promise<Criteria>),
    choose: (nodes: SceneNode[]) => SceneNode[] = (nodes) => nodes,
  ): Locator {
    const search = async () => {
      const within = (await this.search?.())?.map((node) => node.id);
      const wanted = typeof criteria === 'function' ? await criteria() : criteria;
      return choose((await this.driver.send<Found>({ cmd: 'find', ...wanted, within })).nodes);
    };
    return new Locator(this.driver, search, `${this.description}${this.description && '.'}${step}`);
  }

  /** By ARIA role and accessible name. What is hidden from screen readers is not found. */
  getByRole(role: string, { name, exact }: NameOptions & { name?: Pattern } = {}): Locator {
    const step = `getByRole("${role}"${name === undefined ? '' : `, ${show(name)}`})`;
    return this.#narrow(step, { role }, (nodes) =>
      nodes.filter((node) => name === undefined || matches(node.name, name, exact)),
    );
  }

  /** The innermost elements that hold the text. */
  getByText(text: Pattern, { exact }: NameOptions = {}): Locator {
    return this.#narrow(`getByText(${show(text)})`, {}, (nodes) => {
      const holders = nodes.filter((node) => matches(node.content, text, exact));
      const outer = new Set(holders.map((node) => node.parent));
      return holders.filter((node) => !outer.has(node.id));
    });
  }

  /** Fields and buttons by their label, and any element by its `aria-label` or `aria-labelledby`. */
  getByLabel(label: Pattern, { exact }: NameOptions = {}): Locator {
    const criteria = async () => {
      const { nodes } = await this.driver.send<Found>({ cmd: 'find', selector: 'label[for]' });
      const buttons = nodes.map(({ attributes }) => `button[id=${cssString(attributes.for!)}]`);
      return { selector: [LABELLED, ...buttons].join() };
    };
    return this.#narrow(`getByLabel(${show(label)})`, criteria, (nodes) =>
      nodes.filter((node) => matches(node.name, label, exact)),
    );
  }

  getByPlaceholder(text: Pattern, { exact }: NameOptions = {}): Locator {
    const choose = (nodes: SceneNode[]) =>
      nodes.filter((node) => matches(node.attributes.placeholder, text, exact));
    return this.#narrow(`getByPlaceholder(${show(text)})`, { selector: '[placeholder]' }, choose);
  }

  /** By `data-testid`. */
  getByTestId(id: string): Locator {
    const choose = (nodes: SceneNode[]) =>
      nodes.filter((node) => node.attributes['data-testid'] === id);
    return this.#narrow(`getByTestId(${show(id)})`, { selector: '[data-testid]' }, choose);
  }

  /** By CSS selector. */
  locator(selector: string): Locator {
    return this.#narrow(`locator(${show(selector)})`, { selector });
  }
}

/** An action waits until exactly one element matches and can take it. */
export class Locator extends Queries {
  override toString(): string {
    return this.description;
  }

  /** The elements that match now. */
  all(): Promise<SceneNode[]> {
    return this.search!();
  }

  async count(): Promise<number> {
    return (await this.all()).length;
  }

  /** The one element that matches now. It throws if there is none, or more. */
  async only(): Promise<SceneNode> {
    const nodes = await this.all();
    if (nodes.length !== 1) throw new Error(`${this} matches ${nodes.length} elements`);
    return nodes[0]!;
  }

  /** A negative index counts from the end. */
  nth(index: number): Locator {
    return new Locator(
      this.driver,
      async () => [(await this.all()).at(index) ?? []].flat(),
      `${this}.nth(${index})`,
    );
  }

  first(): Locator {
    return this.nth(0);
  }

  last(): Locator {
    return this.nth(-1);
  }

  filter({ hasText }: { hasText: Pattern }): Locator {
    const search = async () => (await this.all()).filter((node) => matches(node.content, hasText));
    return new Locator(this.driver, search, `${this}.filter(${show(hasText)})`);
  }

  /** Waits for the element. */
  node(): Promise<SceneNode> {
    return this.driver.retry(() => this.only());
  }

  async textContent(): Promise<string> {
    return (await this.node()).content;
  }

  async inputValue(): Promise<string | undefined> {
    return (await this.node()).value;
  }

  /** Why the element cannot be seen now; empty if it can. */
  async whyNotVisible(): Promise<string[]> {
    if ((await this.count()) === 0) return ['NotFound'];
    return (
      await this.driver.send<{ reasons: string[] }>({
        cmd: 'why_not_visible',
        id: (await this.only()).id,
      })
    ).reasons;
  }

  async isVisible(): Promise<boolean> {
    return (await this.whyNotVisible()).length === 0;
  }

  waitFor({
    state = 'visible',
    timeout,
  }: { state?: 'visible' | 'hidden'; timeout?: number } = {}): Promise<void> {
    const check = async () => {
      if ((await this.isVisible()) !== (state === 'visible'))
        throw new Error(`${this} is not ${state}`);
    };
    return this.driver.retry(check, timeout);
  }

  async #act(cmd: string, args: object = {}): Promise<void> {
    await this.driver.retry(async () => {
      const { id, states } = await this.only();
      if (states?.disabled === true && cmd !== 'hover' && cmd !== 'scroll')
        throw new Error(`${this} is disabled`);
      return this.driver.send({ cmd, id, ...args });
    });
  }

  click(options: { button?: 'left' | 'right' | 'middle' } = {}): Promise<void> {
    return this.#act('click', options);
  }

  dblclick(): Promise<void> {
    return this.#act('click', { count: 2 });
  }

  hover(): Promise<void> {
    return this.#act('hover');
  }

  focus(): Promise<void> {
    return this.#act('focus');
  }

  /** Turns the wheel over it by this many pixels. */
  scroll(down: number, right = 0): Promise<void> {
    return this.#act('scroll', { delta: down, delta_x: right });
  }

  /** Presses a key or a chord in it, such as `Enter` or `Shift+Tab`. */
  async press(key: string): Promise<void> {
    await this.focus();
    await this.driver.send({ cmd: 'key', key });
  }

  /** Presses a key for each character. */
  async type(text: string): Promise<void> {
    await this.focus();
    await this.driver.send({ cmd: 'type', text });
  }

  /** Replaces a field's text, by selecting all of it and typing. */
  async fill(text: string): Promise<void> {
    await this.press(process.platform === 'darwin' ? 'Meta+a' : 'Control+a');
    await this.driver.send(text ? { cmd: 'type', text } : { cmd: 'key', key: 'Backspace' });
  }

  /** Clicks a checkbox, a radio button or a switch unless it is already so. */
  async setChecked(checked: boolean): Promise<void> {
    if ((await this.node()).states?.checked !== checked) await this.click();
  }

  async dragTo(other: Locator): Promise<void> {
    await this.driver.retry(async () =>
      this.driver.send({
        cmd: 'drag',
        from: { id: (await this.only()).id },
        to: { id: (await other.only()).id },
      }),
    );
  }
}
