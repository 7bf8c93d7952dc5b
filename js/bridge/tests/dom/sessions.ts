// Opens an app, or an empty page, on each script engine.
import { ENGINES, launch, openPage } from '../support/index.ts';

export function openSessions(app?: string) {
  const flags = (engine: string) => ['--headless', '--size', '800x600', '--engine', engine];
  return Promise.all(
    ENGINES.map((engine) => (app ? launch([...flags(engine), app]) : openPage({ engine }))),
  );
}
