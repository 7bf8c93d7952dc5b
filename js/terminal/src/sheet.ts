// The rules that the components share. They are in the lowest layer, so that any class wins.

const RULES = `@layer rvst-terminal {
  .rvst-box { display: flex; box-sizing: border-box; min-width: 0 }
  .rvst-text { min-width: 0; white-space: pre-wrap; overflow-wrap: anywhere }
  :is(body, div, main, section, header, footer, form) > .rvst-text { display: block }
  .rvst-control { outline: none }
  .rvst-list { margin: 0; padding-inline-start: 2ch }
  ol.rvst-list { list-style-type: decimal; padding-inline-start: 3ch }
  ol.rvst-list:has(> li:nth-child(10)) { padding-inline-start: 4ch }
  ol.rvst-list:has(> li:nth-child(100)) { padding-inline-start: 6ch }
  .rvst-list > li::marker { color: var(--rvst-marker) }
}`;

let sheet: Element | undefined;

export function useSheet(): void {
  if (sheet) return;
  sheet = Object.assign(document.createElement('style'), { textContent: RULES });
  document.head.prepend(sheet);
}
