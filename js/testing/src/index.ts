// Launches an app for a test.
export { App, launch, type LaunchOptions, type WindowInfo } from './app.ts';
export { Locator, type NameOptions, type Pattern, Queries, type SceneNode } from './locator.ts';
