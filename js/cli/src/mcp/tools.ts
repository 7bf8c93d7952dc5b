// The harness's commands, described for a model.

type Schema = Record<string, unknown>;

const text = (description: string): Schema => ({ type: 'string', description });
const number = (description: string): Schema => ({ type: 'number', description });
const choice = (...values: string[]): Schema => ({ type: 'string', enum: values });

const POINT = {
  x: number('From the left, in CSS pixels'),
  y: number('From the top, in CSS pixels'),
};
const TARGET = {
  id: number('A node id from an earlier answer'),
  semantic_id: text('A semantic id from an earlier answer'),
  selector: text('A CSS selector'),
  text: text('Text that the element holds'),
  role: text('An ARIA role, with name'),
  name: text('An accessible name, with role'),
  ...POINT,
};
const target = (description: string): Schema => ({
  type: 'object',
  description,
  properties: TARGET,
});
const FILTER = text(
  'Conditions joined by +: role:, text:, class:, type:, id:, has:handler|children|text|focus, or a word',
);

/** What each does, its arguments, and those that it needs. */
type Tool = [description: string, properties?: Record<string, Schema>, required?: string[]];

const QUERIES: Record<string, Tool> = {
  windows: ["The app's open windows, each with its id, title and address."],
  ascii: [
    'The scene as text. The default tree is the cheapest way to see the app.',
    {
      mode: choice(
        'tree',
        'tree:css',
        'tree:layout',
        'tree:full',
        'structure',
        'render',
        'overlay',
        'validate',
      ),
      filter: FILTER,
    },
  ],
  screenshot: ['The picture of the app.', { path: text('Also saves it as this PNG file') }],
  snapshot: [
    'The node count and viewport; with full, every node with its styles, which is long.',
    { full: { type: 'boolean' } },
  ],
  find: [
    'The elements that meet every criterion given.',
    {
      role: TARGET.role,
      name: TARGET.name,
      text: TARGET.text,
      class: text('A class'),
      selector: TARGET.selector,
    },
  ],
  query: ['All about one node.', TARGET],
  computed_styles: ['The computed styles that are not initial.', TARGET],
  list_handlers: ['The event handlers of one element, or of all.', TARGET],
  explain: [
    'Why an element looks as it does: its box, visibility, clips and matching rules.',
    TARGET,
  ],
  accessibility_tree: ['What a screen reader is told.'],
  analyze: [
    'Findings about the scene.',
    { type: choice('all', 'diagnostics', 'layout', 'a11y', 'contrast', 'heatmap') },
  ],
  suggest_fixes: ['The faults that the analyzers find, with what would mend each.'],
  hit_test: ['What the pointer would reach at a point.', POINT, ['x', 'y']],
  stacking_order: ['Everything at a point, topmost first.', POINT, ['x', 'y']],
  compare_layout: ['How two boxes relate.', { id1: TARGET.id, id2: TARGET.id }, ['id1', 'id2']],
  compare_pixels: [
    'Compares a PNG with the live picture or another PNG.',
    {
      baseline: text('A PNG file'),
      current: text('A PNG file'),
      tolerance: number('Levels by which a channel may differ'),
    },
    ['baseline'],
  ],
  assert_visible: ['Whether an element can be seen.', TARGET],
  assert_clickable: ['Whether a click would reach an element.', TARGET],
  why_not_visible: ['The reasons that an element cannot be seen.', TARGET],
  snapshot_mark: ['Remembers the scene for diff.', { label: text('A name for the moment') }],
  diff: ['What has changed since a mark.', { from: text("The mark's label") }],
  perf: ['The time of each pass of the last frame.'],
  native_calls: ['What the app has asked of the window and the desktop.'],
};

const ACTIONS: Record<string, Tool> = {
  click: [
    'Clicks as a user would, and reports what changed.',
    { ...TARGET, button: choice('left', 'right', 'middle'), count: number('2 is a double click') },
  ],
  answer_dialog: [
    'Answers the next file dialog, as the user would.',
    { answer: text('The path to choose; leave it out to cancel') },
  ],
  hover: ['Moves the pointer over a target.', TARGET],
  focus: ['Gives a target the focus.', TARGET],
  scroll: [
    'Turns the wheel over a target.',
    { ...TARGET, delta: number('Pixels down'), delta_x: number('Pixels to the right') },
  ],
  drag: [
    'Presses, moves and releases.',
    {
      from: target('Where to press'),
      to: target('Where to release'),
      steps: number('Moves between'),
    },
    ['from', 'to'],
  ],
  type: [
    'Presses a key for each character.',
    { text: text('What to type'), into: { anyOf: [target('The field'), text('Its placeholder')] } },
    ['text'],
  ],
  key: [
    'Presses a key or a chord.',
    { key: text('Such as Enter, Shift+Tab or Control+a') },
    ['key'],
  ],
  navigate: ['Moves the focus as Tab does.', { action: choice('tab', 'shift-tab') }],
  resize: [
    'Resizes the viewport.',
    { width: number('CSS pixels'), height: number('CSS pixels') },
    ['width', 'height'],
  ],
  eval: [
    'Evaluates JavaScript in the page, and awaits a promise.',
    { js: text('An expression') },
    ['js'],
  ],
  wait: [
    'Lets time pass, or waits until a target is visible.',
    {
      ms: number('Milliseconds'),
      for: target('What to wait for'),
      timeout_ms: number('The longest wait'),
    },
  ],
  menu: [
    "Lists the open popup, or else the application's menu, and may choose an item.",
    {
      path: {
        type: 'array',
        items: { type: 'string' },
        description: 'The labels that lead to the item',
      },
    },
  ],
  use_window: [
    'Sends later tools to another window.',
    { id: number('An id from windows') },
    ['id'],
  ],
  watch: ['Has later answers carry the changes since.', { filter: FILTER }],
  watch_stop: ['Ends watching.'],
  restart: ['Starts the app again from its files, as after a build.'],
};

export const TOOLS = Object.entries({ ...QUERIES, ...ACTIONS }).map(
  ([name, [description, properties = {}, required]]) => ({
    name,
    description,
    inputSchema: { type: 'object' as const, properties, required },
    annotations: { readOnlyHint: name in QUERIES && name !== 'screenshot' },
  }),
);
