// How the dialogs look.
import { ROW_HEIGHT } from './file-list.ts';

export const SHEET = `
:root {
  color-scheme: light dark;
  --ground: light-dark(#f6f6f7, #242428);
  --well: light-dark(#fff, #18181b);
  --line: light-dark(#c9c9cf, #4a4a52);
  --faint: light-dark(#62626b, #a5a5ae);
  --accent: #2563eb;
  --danger: #c62828;
  background: var(--ground);
  color: light-dark(#1b1b1f, #ececf0);
  font: 14px/20px system-ui, Inter, sans-serif;
}
* { box-sizing: border-box; margin: 0; }
main { display: flex; flex-direction: column; gap: 12px; padding: 16px; }
header, footer, section, label, .naming, [role='option'] { display: flex; align-items: center; gap: 8px; }
footer { justify-content: end; }
button, select, input:not([type]) {
  font: inherit; color: inherit; background: var(--well);
  border: 1px solid var(--line); border-radius: 6px; padding: 5px 12px;
}
footer button { min-width: 84px; }
button:hover { filter: brightness(0.95); }
button:focus, :focus-visible { outline: 2px solid var(--accent); outline-offset: 1px; }
.primary, .danger { color: #fff; background: var(--accent); border-color: transparent; }
.danger { background: var(--danger); }

.message { gap: 16px; padding: 20px; }
.said { display: flex; gap: 14px; }
.said p { flex: 1; max-height: 400px; padding-top: 6px; overflow: auto; white-space: pre-wrap; overflow-wrap: anywhere; }
.sign { width: 32px; height: 32px; border-radius: 50%; color: #fff; background: var(--accent); font: bold 18px/32px Inter; text-align: center; }
.sign.warning { background: #b45309; }
.sign.error { background: var(--danger); }

.chooser { height: 480px; }
.open .chooser { height: 100vh; }
h1, .name, .notice { flex: 1; min-width: 0; overflow: hidden; white-space: pre; text-overflow: ellipsis; }
h1 { font: inherit; font-weight: 600; }
section { flex: 1; min-height: 0; align-items: stretch; }
nav { display: flex; flex-direction: column; gap: 2px; width: 120px; }
nav button { border-color: transparent; background: none; text-align: start; }
nav button:hover { background: var(--well); }
.files { flex: 1; overflow: hidden auto; background: var(--well); border: 1px solid var(--line); border-radius: 6px; user-select: none; }
[role='option'] { height: ${ROW_HEIGHT}px; padding: 0 14px 0 10px; }
small { color: var(--faint); }
[aria-selected='true'] { color: #fff; background: var(--accent); --faint: #fff; }
.folder { width: 15px; height: 12px; border-radius: 2px; background: #e0a52b; }
.file { width: 11px; height: 14px; margin: 0 2px; border: 1px solid var(--faint); border-radius: 2px; }
.naming input { flex: 1; }
.notice { color: light-dark(var(--danger), #ff8a80); }
`;
