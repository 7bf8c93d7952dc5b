// The Runtime domain, which is the same on every script engine.
import type { Protocol } from 'devtools-protocol';
import { defineGlobal } from '../../base/webidl.ts';
import { replayConsole } from './console.ts';
import { prepare, refuseSideEffect, runScript, syntaxErrorIn } from './evaluation.ts';
import { detailsOf } from './exceptions.ts';
import { announceContexts, checkContext, MAIN_CONTEXT, worldNamed } from './frame.ts';
import { groupOf, release, releaseGroup, unwrap, valueOf, wrap } from './objects.ts';
import type { WrapOptions } from './objects.ts';
import { asClientScript } from './page-content.ts';
import { getProperties } from './properties.ts';
import { disable, type Domain, enable, expectTypes, fail, perSession } from './session.ts';
import type { Session } from './session.ts';

type Outcome = Protocol.Runtime.EvaluateResponse;

function outcomeOf(
  session: Session,
  options: WrapOptions & { awaitPromise?: boolean },
  run: () => unknown,
): Outcome | Promise<Outcome> {
  const returned = (value: unknown) => ({ result: wrap(session, value, options) });
  const threw = (error: unknown) => {
    const exceptionDetails = detailsOf(session, error, options.objectGroup);
    return { result: exceptionDetails.exception!, exceptionDetails };
  };
  let value: unknown;
  try {
    value = asClientScript(run);
    if (options.awaitPromise && typeof Object(value).then === 'function')
      return Promise.resolve(value).then(returned, threw);
  } catch (error) {
    return threw(error);
  }
  return returned(value);
}

const bindingsOf = perSession((session) => {
  const names = new Set<string>();
  session.onDetach(() => names.clear());
  return names;
});

export const RUNTIME: Domain = {
  'Runtime.enable'(_, session) {
    if (!enable(session, 'Runtime')) return;
    announceContexts(session);
    replayConsole(session);
  },
  'Runtime.disable': disable('Runtime'),
  'Runtime.evaluate'(params, session) {
    expectTypes('string', { expression: params.expression });
    checkContext(params.contextId, params.uniqueContextId);
    const { run, isAsync } = prepare(params, session);
    return outcomeOf(session, { ...params, awaitPromise: params.awaitPromise || isAsync }, run);
  },
  'Runtime.callFunctionOn'(params, session) {
    const { objectId, functionDeclaration } = params;
    expectTypes('string', { functionDeclaration });
    checkContext(params.executionContextId, params.uniqueContextId);
    const receiver = objectId === undefined ? globalThis : valueOf(session, objectId);
    const args = (params.arguments ?? []).map((argument) => unwrap(session, argument));
    const objectGroup = params.objectGroup ?? groupOf(session, objectId);
    return outcomeOf(session, { ...params, objectGroup }, () => {
      if (params.throwOnSideEffect) refuseSideEffect();
      return Reflect.apply(
        runScript(`(${functionDeclaration}\n)`) as () => unknown,
        receiver,
        args,
      );
    });
  },
  'Runtime.awaitPromise'(params, session) {
    const promise = valueOf(session, params.promiseObjectId);
    if (!(promise instanceof Promise)) fail('Could not find promise with given id');
    return outcomeOf(session, { ...params, awaitPromise: true }, () => promise);
  },
  'Runtime.compileScript'({ expression, persistScript }, session) {
    if (persistScript) fail('RVST checks a script, and does not keep it');
    const error = syntaxErrorIn(expression);
    return error ? { exceptionDetails: detailsOf(session, error, 'console') } : {};
  },
  'Runtime.getProperties': getProperties,
  'Runtime.getExceptionDetails': ({ errorObjectId }, session) => ({
    exceptionDetails: detailsOf(session, valueOf(session, errorObjectId), 'console'),
  }),
  'Runtime.releaseObject': ({ objectId }, session) => release(session, objectId),
  'Runtime.releaseObjectGroup': ({ objectGroup }, session) => releaseGroup(session, objectGroup),
  'Runtime.addBinding'({ name, executionContextId: id, executionContextName: world }, session) {
    expectTypes('string', { name });
    checkContext(id);
    const executionContextId = world ? worldNamed(session, world) : (id ?? MAIN_CONTEXT);
    bindingsOf(session).add(name);
    defineGlobal(name, (payload: unknown) => {
      if (typeof payload !== 'string')
        throw new Error('Invalid arguments: should be exactly one string.');
      if (bindingsOf(session).has(name))
        session.emit('Runtime.bindingCalled', { name, payload, executionContextId });
    });
  },
  'Runtime.removeBinding': ({ name }, session) => void bindingsOf(session).delete(name),
};
