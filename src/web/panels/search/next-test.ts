// The test that "Search again" applies. It outlives the panel, so F2 works while that is hidden or closed.
import { create } from "zustand";
import { InputError } from "../../../common/errors.ts";
import { trainer, usePublished } from "../../app/connection.ts";
import { type TestDraft, testFrom } from "./TestFields.tsx";

export const useNextTest = create<TestDraft>(() => ({ kind: "eq", first: "", second: "" }));

export async function searchAgain(): Promise<void> {
  const { options } = usePublished.getState().search;
  if (!options) throw new InputError("Start a new search first");
  await trainer.search.narrow(testFrom(useNextTest.getState(), options.type));
}
