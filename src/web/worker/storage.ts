// The browser's IndexedDB. Released versions must keep opening: add stores in `upgrade`, and never drop one.
import { type DBSchema, type IDBPDatabase, openDB } from "idb";
import { packProject, unpackProject } from "../../trainer/project/packing.ts";
import type { Project } from "../../trainer/project/project.ts";

interface Schema extends DBSchema {
  /** By game. `revision` rises with every save, which is how a tab notices another's. */
  projects: { key: string; value: { revision: number; json: string } };
  blobs: { key: [game: string, name: string]; value: Uint8Array };
  /** The last file opened, and BIOS and firmware files. */
  files: { key: string; value: File };
  /** The last good copy of each feed, by its address. */
  feeds: { key: string; value: Feed };
}

export interface Feed {
  readonly url: string;
  readonly title: string;
  readonly games: number;
  readonly fetchedAt: number;
  readonly file: File;
}

export class Conflict extends Error {}

let opening: Promise<IDBPDatabase<Schema>> | undefined;

function database(): Promise<IDBPDatabase<Schema>> {
  opening ??= openDB<Schema>("nitro-trainer", 1, {
    upgrade(created) {
      for (const name of ["projects", "blobs", "files", "feeds"] as const) created.createObjectStore(name);
    },
  });
  return opening;
}

/** An array sorts after every string. */
const blobsOf = (key: string): IDBKeyRange => IDBKeyRange.bound([key], [key, []]);

/** Cloning a view would store the whole buffer behind it. */
const compact = (bytes: Uint8Array): Uint8Array => (bytes.length === bytes.buffer.byteLength ? bytes : bytes.slice());

export async function loadProject(key: string): Promise<{ revision: number; project?: Project }> {
  const transaction = (await database()).transaction(["projects", "blobs"]);
  const blobs = transaction.objectStore("blobs");
  const [stored, names, contents] = await Promise.all([
    transaction.objectStore("projects").get(key),
    blobs.getAllKeys(blobsOf(key)),
    blobs.getAll(blobsOf(key)),
  ]);
  if (!stored) return { revision: 0 };
  return {
    revision: stored.revision,
    project: unpackProject(stored.json, new Map(names.map(([, name], index) => [name, contents[index]!]))),
  };
}

export async function hasProject(key: string): Promise<boolean> {
  return (await (await database()).count("projects", key)) > 0;
}

/** Saves all or nothing, and returns the new revision. Without `expected`, it replaces whatever is there. */
export async function saveProject(project: Project, expected?: number): Promise<number> {
  const { key } = project.game;
  const { json, blobs } = packProject(project);
  const transaction = (await database()).transaction(["projects", "blobs"], "readwrite");
  const [projects, store] = [transaction.objectStore("projects"), transaction.objectStore("blobs")];
  const write = async (): Promise<number> => {
    const revision = (await projects.get(key))?.revision ?? 0;
    if (expected !== undefined && revision !== expected) throw new Conflict();
    if (expected === undefined) await store.delete(blobsOf(key));
    const stored = new Set((await store.getAllKeys(blobsOf(key))).map(([, name]) => name));
    for (const name of stored) if (!blobs.has(name)) await store.delete([key, name]);
    for (const [name, encode] of blobs) if (!stored.has(name)) await store.put(compact(encode()), [key, name]);
    await projects.put({ revision: revision + 1, json }, key);
    return revision + 1;
  };
  const abort = (error: unknown): never => {
    if (!transaction.error) transaction.abort();
    throw error;
  };
  return (await Promise.all([write().catch(abort), transaction.done]))[0];
}

export async function loadFile(key: string): Promise<File | undefined> {
  return (await database()).get("files", key);
}

export async function saveFile(key: string, file: File | undefined): Promise<void> {
  const stores = await database();
  await (file ? stores.put("files", file, key) : stores.delete("files", key));
}

export async function loadFeeds(): Promise<Feed[]> {
  return (await database()).getAll("feeds");
}

export async function saveFeed(url: string, feed: Feed | undefined): Promise<void> {
  const stores = await database();
  await (feed ? stores.put("feeds", feed, url) : stores.delete("feeds", url));
}

export function describeStorageError(error: unknown): string {
  const { name, message } = error as DOMException;
  if (name === "QuotaExceededError") return "The browser's storage is full";
  return name === "InputError" ? message : `The browser's storage failed (${message || name})`;
}
