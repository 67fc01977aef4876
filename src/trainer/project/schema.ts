// The stored form of a project, in the browser and in a file alike. docs/projects.md describes it.
// Released versions must keep opening: add optional fields, or raise VERSION and migrate in `readDocument`.

import { z } from "zod";
import { InputError } from "../../common/errors.ts";
import type { Item } from "../../formats/cheats/list.ts";
import { VALUE_TYPE_NAMES } from "../../memory/values.ts";
import { RELATIONS } from "../../search/tests.ts";
import { CORE_NAMES } from "../../targets/emulator/cores.ts";

export const FORMAT = "nitro-trainer-project";
export const VERSION = 1;

const count = z.int().nonnegative();
const word = count.max(0xffffffff);
const blob = z.string().regex(/^[\w-]+$/);
const valueType = z.enum(VALUE_TYPE_NAMES);
const searchOptions = z.object({ type: valueType, aligned: z.boolean() });

const test = z.union([
  z.object({ kind: z.enum(RELATIONS), value: z.number().optional() }),
  z.object({ kind: z.enum(["in", "out"]), low: z.number(), high: z.number() }),
  z.object({ kind: z.enum(["up", "down"]), by: z.number() }),
]);

const step = z.object({
  parent: count.optional(),
  regions: z
    .array(z.object({ id: z.enum(["main", "shared", "arm7", "dtcm", "itcm"]), start: word, size: count.max(2 ** 26) }))
    .min(1)
    .max(5),
  pages: blob,
  action: z.discriminatedUnion("kind", [
    z.object({ kind: z.literal("test"), tests: z.array(test) }),
    z.object({ kind: z.literal("live"), test, samples: count, options: searchOptions, survivors: blob }),
    z.object({ kind: z.enum(["remove", "keep"]), from: count, to: count, options: searchOptions }),
  ]),
});

const state = z.object({ core: z.enum(CORE_NAMES), frame: count, bootTime: z.number(), bytes: blob });

const cheat = z.object({
  name: z.string(),
  note: z.string(),
  code: z.array(word),
  enabled: z.boolean(),
  beta: z.boolean().optional(),
  master: z.boolean().optional(),
  alwaysOn: z.boolean().optional(),
  template: z.array(z.string()).optional(),
});
const item: z.ZodType<Item> = z.union([
  cheat,
  z.object({ name: z.string(), note: z.string(), pickOne: z.boolean(), items: z.lazy(() => z.array(item)) }),
]);

const document = z.object({
  format: z.literal(FORMAT),
  version: z.literal(VERSION),
  game: z.object({ key: z.string(), title: z.string() }),
  notes: z.string(),
  watches: z.array(
    z.object({
      name: z.string(),
      note: z.string(),
      location: z.object({ base: word, offsets: z.array(z.int()) }),
      type: valueType,
      frozen: word.optional(),
    }),
  ),
  runList: z.object({
    draft: z.string(),
    nesting: z.enum(["counted", "flat"]),
    startAfter: count,
    codes: z.array(z.object({ name: z.string(), code: z.array(word), enabled: z.boolean() })),
  }),
  search: z.object({ options: searchOptions, index: count, steps: z.array(step).min(1) }).optional(),
  states: z.array(z.object({ name: z.string(), savedAt: z.number(), thumbnail: blob, state })),
  library: z.object({ title: z.string(), region: z.string(), items: z.array(item) }),
  verified: z.record(z.string(), z.object({ tried: z.string(), failures: z.array(z.string()) })),
  core: z.enum(CORE_NAMES).optional(),
  resume: state.optional(),
  battery: blob.optional(),
});

export type ProjectDocument = z.infer<typeof document>;
export type StoredStep = z.infer<typeof step>;
export type StoredState = z.infer<typeof state>;

export function damaged(cause: string): InputError {
  return new InputError(`The project is damaged: ${cause}`);
}

export function readDocument(json: unknown): ProjectDocument {
  const head = z.object({ format: z.literal(FORMAT), version: count }).safeParse(json);
  if (!head.success) throw new InputError("This is not a NitroTrainer project");
  if (head.data.version > VERSION) {
    throw new InputError(
      `The project is from a newer NitroTrainer (format ${head.data.version}; this one reads up to ${VERSION}). Update to open it`,
    );
  }
  const { data, error } = document.safeParse(json);
  if (data) return data;
  const [issue] = error.issues;
  throw damaged(`${issue!.path.join(".")}: ${issue!.message}`);
}
