// The part that holds the three observers.
export * from './intersection-observer.ts';
export * from '../../dom/mutation-observer.ts';
export * from './resize-observer.ts';
