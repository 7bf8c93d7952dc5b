// Checks the names of elements and attributes, and numbers them for the op buffer.
import { defineName } from '../host/ops.generated.ts';
import { DOMException } from '../base/exception.ts';
import { XML_NS, XMLNS_NS } from './kinds.ts';
import { asciiLower } from '../base/webidl.ts';

const MAX_NAMES = 4096;

const indices = new Map<string, number>();

/** The index by which ops refer to a name. Ask for it before reserving the op that uses it. */
export function nameIndex(name: string): number {
  let index = indices.get(name);
  if (index === undefined) {
    if (indices.size >= MAX_NAMES) indices.clear();
    indices.set(name, (index = indices.size));
    defineName(index, name);
  }
  return index;
}

function invalid(name: string, what: string): DOMException {
  return new DOMException(`'${name}' is not a valid ${what} name.`, 'InvalidCharacterError');
}

const ELEMENT_NAME = /^([a-zA-Z][^\0\t\n\f\r />]*|[:_\x80-\uffff][-.:\w\x80-\uffff]*)$/;
const PREFIX = /^[^\0\t\n\f\r />]+$/;
const ATTRIBUTE_NAME = /^[^\0\t\n\f\r />=]+$/;

export function checkElementName(name: string): string {
  if (!ELEMENT_NAME.test(name)) throw invalid(name, 'element');
  return name;
}

export function checkAttributeName(name: string): string {
  if (!ATTRIBUTE_NAME.test(name)) throw invalid(name, 'attribute');
  return name;
}

/** https://www.w3.org/TR/xml/#NT-Name */
export function checkXmlName(name: string): string {
  const start =
    String.raw`:A-Z_a-z\xc0-\xd6\xd8-\xf6\xf8-\u02ff\u0370-\u037d\u037f-\u1fff\u200c-\u200d` +
    String.raw`\u2070-\u218f\u2c00-\u2fef\u3001-\udfff\uf900-\ufdcf\ufdf0-\ufffd`;
  const rest = String.raw`\u0300-\u036f\-.\d\xb7\u203f\u2040`;
  if (!new RegExp(`^[${start}][${rest}${start}]*$`).test(name)) throw invalid(name, 'XML');
  return name;
}

const lowered = new Map<string, string>();

/** The valid name in lower case, as HTML elements store it. */
export function htmlAttributeName(name: string): string {
  let lower = lowered.get(name);
  if (lower === undefined) {
    if (lowered.size >= MAX_NAMES) lowered.clear();
    lowered.set(name, (lower = asciiLower(checkAttributeName(`${name}`))));
  }
  return lower;
}

/** The DOM's "validate and extract": a namespace, a prefix and a local name that fit together. */
export function splitQualified(
  uri: string | null | undefined,
  name: string,
  check: (localName: string) => string,
): [namespace: string | null, prefix: string | null, localName: string] {
  const namespace = uri ? `${uri}` : null;
  const parts = name.includes(':') ? name.split(':') : null;
  const prefix = parts && parts[0]!;
  if (prefix !== null && !PREFIX.test(prefix)) throw invalid(prefix, 'prefix');
  const localName = check(parts ? parts[1]! : name);
  const isXmlns = name === 'xmlns' || prefix === 'xmlns';
  const misfit = (prefix && !namespace) || (prefix === 'xml' && namespace !== XML_NS);
  if (misfit || isXmlns !== (namespace === XMLNS_NS)) {
    throw new DOMException(`'${name}' does not fit its namespace.`, 'NamespaceError');
  }
  return [namespace, prefix, localName];
}
