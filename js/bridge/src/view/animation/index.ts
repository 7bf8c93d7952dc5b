// Gives the DOM `animate`, `getAnimations` and the events of CSS animations and transitions.
import { Document } from '../../dom/document.ts';
import { Element } from '../../dom/element.ts';
import { ShadowRoot } from '../../dom/fragment.ts';
import type { Node } from '../../dom/node.ts';
import { accessor, mixin } from '../../base/webidl.ts';
import { lazily } from '../../host/parts.ts';
import type { EffectOptions } from './effect.ts';
import { installTimeline } from './timeline.ts';
import type { TransitionInit } from './view-transition.ts';
import { exposeLazily } from '../../base/globals.ts';

const part = lazily(() => import('./web-animations.ts'));
const transitionPart = lazily(() => import('./view-transition.ts'));

/** Call once, after `installCss`. */
export function installAnimations(): void {
  installTimeline();
  mixin(Element, {
    animate(keyframes: unknown, options?: EffectOptions) {
      return part().animate(this, keyframes, options);
    },
    getAnimations(options?: { subtree?: boolean } | null) {
      return part().animationsOf(this, !!options?.subtree);
    },
  });
  for (const type of [Document, ShadowRoot]) {
    mixin<Node, object>(type, {
      getAnimations() {
        return part().animationsOf(this, true);
      },
    });
  }
  mixin(Document, {
    startViewTransition: (init?: TransitionInit) => transitionPart().startViewTransition(init),
  });
  exposeLazily(transitionPart, 'ViewTransition');
  accessor(Document.prototype, 'timeline', () => part().documentTimeline);
  exposeLazily(
    part,
    'Animation AnimationEffect KeyframeEffect CSSAnimation CSSTransition AnimationTimeline ' +
      'DocumentTimeline ScrollTimeline ViewTimeline AnimationPlaybackEvent',
  );
}
