// A project as a JSON document and named blobs, which is how both the browser and a file keep it.
import { within } from "../../common/errors.ts";
import { readSaveState } from "../../formats/save-state.ts";
import type { SaveState } from "../../targets/emulator/emulator.ts";
import { BlobReader, BlobWriter } from "./blobs.ts";
import type { Project } from "./project.ts";
import { damaged, FORMAT, readDocument, type StoredState, VERSION } from "./schema.ts";
import { packSteps, unpackSteps } from "./steps.ts";

export interface PackedProject {
  readonly json: string;
  readonly blobs: ReadonlyMap<string, () => Uint8Array>;
}

export function packProject({ search, states, resume, battery, ...plain }: Project): PackedProject {
  const writer = new BlobWriter();
  const packState = (state: SaveState): StoredState => ({ ...state, bytes: writer.addBytes(state.bytes) });
  const document = {
    format: FORMAT,
    version: VERSION,
    ...plain,
    search: search && { ...search, steps: packSteps(search.steps, writer) },
    states: states.map((named) => ({
      ...named,
      thumbnail: writer.addBytes(named.thumbnail),
      state: packState(named.state),
    })),
    resume: resume && packState(resume),
    battery: battery && writer.addBytes(battery),
  };
  return { json: JSON.stringify(document), blobs: writer.blobs };
}

function parseJson(json: string): unknown {
  try {
    return JSON.parse(json);
  } catch {
    throw damaged("its document is not JSON");
  }
}

/** Checks all of it before returning any of it. */
export function unpackProject(json: string, blobs: ReadonlyMap<string, Uint8Array>): Project {
  const {
    format: _format,
    version: _version,
    search,
    states,
    resume,
    battery,
    ...plain
  } = readDocument(parseJson(json));
  const reader = new BlobReader(blobs);
  const unpackState = (state: StoredState): SaveState => {
    const bytes = reader.getBytes(state.bytes);
    within("The project is damaged", () => readSaveState(bytes));
    return { ...state, bytes };
  };
  if (search && search.index >= search.steps.length) throw damaged("its current search step does not exist");
  return {
    ...plain,
    search: search && { ...search, steps: unpackSteps(search.steps, reader) },
    states: states.map((named) => ({
      ...named,
      thumbnail: reader.getBytes(named.thumbnail),
      state: unpackState(named.state),
    })),
    resume: resume && unpackState(resume),
    battery: battery === undefined ? undefined : reader.getBytes(battery),
  };
}
