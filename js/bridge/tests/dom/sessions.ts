// Opens an empty page on each script engine.
import { openPage } from '../support/index.ts';

export function openSessions() {
  return Promise.all(['node', 'quickjs'].map((engine) => openPage({ engine })));
}
