// A step is stored as the pages that differ from its parent's (or from zeros): a page number, then the page.
import { viewOf } from "../../common/bytes.ts";
import { layOut, PAGE_SIZE, Snapshot, ZERO_PAGE } from "../../memory/snapshot.ts";
import { widthOf } from "../../memory/values.ts";
import { Bitset } from "../../search/bitset.ts";
import type { StepRecord } from "../../search/history.ts";
import type { Action } from "../../search/search.ts";
import type { BlobReader, BlobWriter } from "./blobs.ts";
import { damaged, type StoredStep } from "./schema.ts";

const ENTRY_SIZE = 4 + PAGE_SIZE;

function encodePages(snapshot: Snapshot, parent: Snapshot | undefined): Uint8Array {
  const changed = [...snapshot.pages.entries()].filter(([index, page]) => page !== (parent?.pages[index] ?? ZERO_PAGE));
  const bytes = new Uint8Array(changed.length * ENTRY_SIZE);
  for (const [entry, [index, page]] of changed.entries()) {
    viewOf(bytes).setUint32(entry * ENTRY_SIZE, index, true);
    bytes.set(page, entry * ENTRY_SIZE + 4);
  }
  return bytes;
}

function decodePages(bytes: Uint8Array, regions: StoredStep["regions"], parent: Snapshot | undefined): Snapshot {
  const pageCount = layOut(regions).size / PAGE_SIZE;
  const pages = parent ? [...parent.pages] : new Array<Uint8Array>(pageCount).fill(ZERO_PAGE);
  if (pages.length !== pageCount || bytes.length % ENTRY_SIZE !== 0) throw damaged("a search step has the wrong size");
  for (let at = 0; at < bytes.length; at += ENTRY_SIZE) {
    const index = viewOf(bytes).getUint32(at, true);
    if (index >= pageCount) throw damaged("a search step has a page outside its memory");
    pages[index] = bytes.subarray(at + 4, at + ENTRY_SIZE);
  }
  return new Snapshot(regions, pages);
}

export function packSteps(steps: readonly StepRecord[], writer: BlobWriter): StoredStep[] {
  return steps.map(({ parent, snapshot, action }) => {
    const before = parent === undefined ? undefined : steps[parent]!.snapshot;
    return {
      parent,
      regions: snapshot.regions.map(({ id, start, size }) => ({ id, start, size })) as StoredStep["regions"],
      // Steps can share a snapshot, but each has its own action.
      pages: writer.add(action, () => encodePages(snapshot, before)),
      action:
        action.kind === "live"
          ? { ...action, survivors: writer.add(action.survivors, () => new Uint8Array(action.survivors.words.buffer)) }
          : action.kind === "test"
            ? { ...action, tests: [...action.tests] }
            : action,
    };
  });
}

function unpackAction({ action }: StoredStep, size: number, reader: BlobReader): Action {
  if (action.kind !== "live") return action;
  const survivors = reader.get(action.survivors, (bytes) => {
    if (8 * bytes.length * (action.options.aligned ? widthOf(action.options.type) : 1) !== size)
      throw damaged("a live step has the wrong size");
    return new Bitset(new Uint32Array(new Uint8Array(bytes).buffer));
  });
  return { ...action, survivors };
}

export function unpackSteps(stored: readonly StoredStep[], reader: BlobReader): StepRecord[] {
  const steps: StepRecord[] = [];
  for (const step of stored) {
    const { parent, regions } = step;
    const before = parent === undefined ? undefined : steps[parent]?.snapshot;
    if (!before !== (steps.length === 0)) throw damaged(`search step ${steps.length + 1} follows no earlier step`);
    reader.get(step.pages, (bytes) => {
      const snapshot = decodePages(bytes, regions, before);
      const action = unpackAction(step, snapshot.size, reader);
      steps.push({ parent, snapshot, action });
      return action;
    });
  }
  return steps;
}
