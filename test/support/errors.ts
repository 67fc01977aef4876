import { InputError } from "../../src/common/errors.ts";

/** What `work` gives, or undefined if it refuses its input cleanly. Any other error fails the test. */
export function unlessRefused(work) {
  try {
    return work();
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}
