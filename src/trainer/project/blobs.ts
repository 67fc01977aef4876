import { damaged } from "./schema.ts";

/** The large things in a project never change, so each keeps one name for life and is stored once. */
const names = new WeakMap<object, string>();

const freshName = (): string => `${Date.now().toString(36)}-${Math.random().toString(36).slice(2, 12)}`;

/** Collects a project's blobs. Their bytes are made only for those that turn out not to be stored yet. */
export class BlobWriter {
  readonly blobs = new Map<string, () => Uint8Array>();

  add(owner: object, encode: () => Uint8Array): string {
    const name = names.get(owner) ?? freshName();
    names.set(owner, name);
    this.blobs.set(name, encode);
    return name;
  }

  addBytes(bytes: Uint8Array): string {
    return this.add(bytes, () => bytes);
  }
}

export class BlobReader {
  readonly #blobs: ReadonlyMap<string, Uint8Array>;

  constructor(blobs: ReadonlyMap<string, Uint8Array>) {
    this.#blobs = blobs;
  }

  get<Owner extends object>(name: string, decode: (bytes: Uint8Array) => Owner): Owner {
    const bytes = this.#blobs.get(name);
    if (!bytes) throw damaged(`its part ${name} is missing`);
    const owner = decode(bytes);
    names.set(owner, name);
    return owner;
  }

  getBytes(name: string): Uint8Array {
    return this.get(name, (bytes) => bytes);
  }
}
