import { type Job, pacer } from "../../common/job.ts";
import type { Emulator } from "../../targets/emulator/emulator.ts";
import { type InputScript, inputsOf, lengthOf } from "../../targets/input.ts";
import { AccessFinder, type AccessQuery, type FoundAccessor } from "../access-finder.ts";

/** What touches an address if `input` is played from now. It plays on a console of its own. */
export async function replayAccesses(
  emulator: Emulator,
  query: AccessQuery,
  input: InputScript,
  job: Job,
): Promise<FoundAccessor[]> {
  const twin = await emulator.twin();
  twin.loadState(emulator.saveState());
  const finder = new AccessFinder(() => twin);
  await finder.start(query);
  const [pace, frames] = [pacer(job), lengthOf(input)];
  let played = 0;
  for (const held of inputsOf(input)) {
    twin.advance(held);
    await pace(++played / frames);
  }
  return finder.found();
}
