// The platform's globals that the DOM builds on. Many load on first use, so read them late.

export interface BlobLike {
  readonly size: number;
  readonly type: string;
  text(): Promise<string>;
}

export interface FileLike extends BlobLike {
  readonly name: string;
  readonly lastModified: number;
}

interface Platform {
  Blob: new (parts: unknown[], options?: object) => BlobLike;
  File: new (parts: unknown[], name: string, options?: object) => FileLike;
  URLSearchParams: new (entries: string[][]) => object;
  structuredClone<T>(value: T): T;
  console: { warn(message: string): void };
  scrollX: number;
  scrollY: number;
  scrollTo(x: number, y: number): void;
}

export const platform = globalThis as unknown as Platform;
