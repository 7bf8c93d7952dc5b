// Hands harness commands to the driver, which loads with the first one.
import { describeError } from '../reporting.ts';
import { lazily } from '../../host/parts.ts';
import { onMessage } from '../../host/services.ts';
import { onUncaught } from '../../base/loop/errors.ts';
import { queueTask } from '../../base/loop/tasks.ts';

const MAX_ERRORS = 100;

const driverPart = lazily(() => import('./driver.ts'));

export function installDriver(mounted: Promise<void>): void {
  const errors: string[] = [];
  onUncaught((error) => errors.length < MAX_ERRORS && errors.push(describeError(error)));
  // In a task, and so after a navigation that the last command asked for.
  onMessage('command', () => queueTask(() => void driverPart().answer(mounted, errors)));
}
