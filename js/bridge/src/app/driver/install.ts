// Hands harness commands to the driver, which loads with the first one.
import { describeError } from '../reporting.ts';
import { lazily } from '../../host/parts.ts';
import { onMessage } from '../../host/services.ts';
import { onUncaught } from '../../base/loop/errors.ts';
import type { Command } from './command.ts';

const MAX_ERRORS = 100;

const driverPart = lazily(() => import('./driver.ts'));

export function installDriver(mounted: Promise<void>): void {
  const errors: string[] = [];
  onUncaught((error) => errors.length < MAX_ERRORS && errors.push(describeError(error)));
  onMessage<Command>('command', (command) => void driverPart().answer(command, mounted, errors));
}
