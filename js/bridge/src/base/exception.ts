// The error that misuse of a web API throws.
import { constants } from './webidl.ts';

/** Each name that has a legacy code, with the code and the constant that stands for it. */
const LEGACY: Record<string, [number, string]> = {
  IndexSizeError: [1, 'INDEX_SIZE_ERR'],
  DOMStringSizeError: [2, 'DOMSTRING_SIZE_ERR'],
  HierarchyRequestError: [3, 'HIERARCHY_REQUEST_ERR'],
  WrongDocumentError: [4, 'WRONG_DOCUMENT_ERR'],
  InvalidCharacterError: [5, 'INVALID_CHARACTER_ERR'],
  NoDataAllowedError: [6, 'NO_DATA_ALLOWED_ERR'],
  NoModificationAllowedError: [7, 'NO_MODIFICATION_ALLOWED_ERR'],
  NotFoundError: [8, 'NOT_FOUND_ERR'],
  NotSupportedError: [9, 'NOT_SUPPORTED_ERR'],
  InUseAttributeError: [10, 'INUSE_ATTRIBUTE_ERR'],
  InvalidStateError: [11, 'INVALID_STATE_ERR'],
  SyntaxError: [12, 'SYNTAX_ERR'],
  InvalidModificationError: [13, 'INVALID_MODIFICATION_ERR'],
  NamespaceError: [14, 'NAMESPACE_ERR'],
  InvalidAccessError: [15, 'INVALID_ACCESS_ERR'],
  ValidationError: [16, 'VALIDATION_ERR'],
  TypeMismatchError: [17, 'TYPE_MISMATCH_ERR'],
  SecurityError: [18, 'SECURITY_ERR'],
  NetworkError: [19, 'NETWORK_ERR'],
  AbortError: [20, 'ABORT_ERR'],
  URLMismatchError: [21, 'URL_MISMATCH_ERR'],
  QuotaExceededError: [22, 'QUOTA_EXCEEDED_ERR'],
  TimeoutError: [23, 'TIMEOUT_ERR'],
  InvalidNodeTypeError: [24, 'INVALID_NODE_TYPE_ERR'],
  DataCloneError: [25, 'DATA_CLONE_ERR'],
};

export class DOMException extends Error {
  readonly #code: number;

  constructor(message = '', name = 'Error') {
    super(`${message}`);
    Object.defineProperty(this, 'name', { value: `${name}`, configurable: true });
    const code = LEGACY[this.name]?.[0] ?? 0;
    // These three remain only as constants.
    this.#code = code === 2 || code === 6 || code === 16 ? 0 : code;
  }

  get code(): number {
    return this.#code;
  }
}

constants(
  DOMException,
  Object.fromEntries(Object.values(LEGACY).map(([code, name]) => [name, code])),
);

/** https://webidl.spec.whatwg.org/#quotaexceedederror */
export class QuotaExceededError extends DOMException {
  readonly #quota: number | null;
  readonly #requested: number | null;

  constructor(message = '', options?: { quota?: number; requested?: number }) {
    super(message, 'QuotaExceededError');
    const [quota = null, requested = null] = [options?.quota, options?.requested].map((amount) => {
      if (amount === undefined || Number.isFinite(+amount)) return amount && +amount;
      throw new TypeError('An amount must be finite.');
    });
    if (quota! < 0 || (requested !== null && requested < (quota ?? 0))) {
      throw new RangeError('What is requested cannot be less than the quota, or than nothing.');
    }
    [this.#quota, this.#requested] = [quota, requested];
  }

  get quota(): number | null {
    return this.#quota;
  }

  get requested(): number | null {
    return this.#requested;
  }
}
