// The Web Animations API, which loads when it is first used.
import type { Element } from '../../dom/element.ts';
import { idOf } from '../../dom/mirror.ts';
import type { Node } from '../../dom/node.ts';
import { contains } from '../../dom/tree.ts';
import { type AnimationInfo, Animations } from '../../host/protocol/index.ts';
import { query } from '../../host/services.ts';
import { Animation } from './animation.ts';
import { type EffectOptions, KeyframeEffect } from './effect.ts';
import { kept } from './timeline.ts';

export * from './animation.ts';
export * from './effect.ts';
export * from './scroll-timelines.ts';

export class CSSAnimation extends Animation {
  animationName = '';
}

export class CSSTransition extends Animation {
  transitionProperty = '';
}

function objectFor({ id, kind, name, effect }: AnimationInfo): Animation | undefined {
  if (!effect) return kept.get(id) as Animation | undefined;
  const made = KeyframeEffect.$_from(effect);
  const animation =
    kind === 'transition'
      ? Object.assign(new CSSTransition(made), { transitionProperty: name })
      : Object.assign(new CSSAnimation(made), { animationName: name });
  animation.$_followsStyle = true;
  animation.$_attach(id);
  animation.$_read();
  return animation;
}

/** The animations of an element alone, or with `subtree` those in and below a node. */
export function animationsOf(root: Node, subtree: boolean): Animation[] {
  if (!idOf(root)) return [];
  const listed = query(Animations.list, subtree ? null : idOf(root));
  return listed.map(objectFor).filter((animation): animation is Animation => {
    const effect = animation?.effect;
    return !!effect && (subtree ? contains(root, effect.target) : !effect.pseudoElement);
  });
}

export function animate(element: Element, keyframes: unknown, options?: EffectOptions): Animation {
  const { id, timeline, rangeStart, rangeEnd } = Object(options) as Partial<Animation>;
  const animation = new Animation(new KeyframeEffect(element, keyframes, options), timeline);
  if (id !== undefined) animation.id = `${id}`;
  if (rangeStart !== undefined) animation.rangeStart = rangeStart;
  if (rangeEnd !== undefined) animation.rangeEnd = rangeEnd;
  animation.play();
  return animation;
}
