// The Streams Standard, for script engines that lack it.
export * from 'web-streams-polyfill';
