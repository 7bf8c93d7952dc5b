// Mounts nothing: each test imports this bundle, and starts the scene that it wants.
export * from '@rvst/terminal';
export { default as Display } from './scenes/Display.svelte';
export { default as Focus } from './scenes/Focus.svelte';
export { default as Form } from './scenes/Form.svelte';
export { default as Keys } from './scenes/Keys.svelte';
export { default as Layout } from './scenes/Layout.svelte';
export { default as Log } from './scenes/Log.svelte';
export { default as OwnPicker } from './scenes/OwnPicker.svelte';
export { default as Styled } from './scenes/Styled.svelte';
