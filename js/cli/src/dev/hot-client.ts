// Stands in for Vite's browser client, which its transforms import for styles and hot contexts.
import type { Plugin } from 'vite';

/** It makes no hot context, since `import.meta.hot` is the module runner's own. */
const CLIENT = `
const sheets = new Map();
export const createHotContext = () => undefined;
export const injectQuery = (url, query) => url + (url.includes('?') ? '&' : '?') + query;
export function updateStyle(id, css) {
  if (!sheets.has(id)) sheets.set(id, document.head.appendChild(document.createElement('style')));
  sheets.get(id).setAttribute('data-vite-dev-id', id);
  sheets.get(id).textContent = css;
}
export function removeStyle(id) {
  sheets.get(id)?.remove();
  sheets.delete(id);
}`;

export function hotClient(): Plugin {
  return {
    name: 'rvst:hot-client',
    enforce: 'pre',
    configureServer: {
      order: 'pre',
      handler({ ws, environments }) {
        // Plugins such as Tailwind's talk to the page by the server's own channel.
        const { send, on, off } = environments.client.hot;
        const clients = new Set<unknown>();
        on('vite:client:connect', (_, client) => clients.add(client));
        on('vite:client:disconnect', (_, client) => clients.delete(client));
        Object.defineProperty(Object.assign(ws, { send, on, off }), 'clients', { value: clients });
      },
    },
    load: { filter: { id: /vite[\\/]dist[\\/]client[\\/]client\.mjs$/ }, handler: () => CLIENT },
  };
}
