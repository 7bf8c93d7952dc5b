// Mounts whichever component the build points `#component` at.
import { mount } from 'svelte';
import Component from '#component';

export default (target) => mount(Component, { target });
