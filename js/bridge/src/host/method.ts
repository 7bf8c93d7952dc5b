// What the generated protocol is made of.

/** The number of a method in Rust. The rest exists only for the type checker. */
export type Method<Args extends unknown[], Reply> = number & {
  readonly signature: (...args: Args) => Reply;
};

/** What a host answers to a call. See `Reply` in `rvst-protocol`. */
export type HostReply = null | boolean | number | number[] | string | Uint8Array;
