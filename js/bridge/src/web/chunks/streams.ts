// The Streams Standard, for script engines that lack it.
import { ReadableStream, WritableStreamDefaultController } from 'web-streams-polyfill';

export * from 'web-streams-polyfill';

// The standard has dropped it.
Reflect.deleteProperty(WritableStreamDefaultController.prototype, 'abortReason');

// A stream's iterator inherits what all asynchronous iterators have.
const parentOf = (value: object) => Object.getPrototypeOf(value) as object;
const iterator = parentOf(new ReadableStream().values());
Object.setPrototypeOf(iterator, parentOf(parentOf(async function* () {}.prototype as object)));
