import { errorsIn, isMaster, readPaste, valuesOf } from "../codes/paste.ts";
import { decodeText } from "../common/encoding.ts";
import { InputError } from "../common/errors.ts";
import { parseInput } from "../node/files.ts";
import type { NamedCode } from "../trainer/active-code.ts";

export function readCodesToRun(path: string, encoding?: string): Promise<NamedCode[]> {
  return parseInput(path, (bytes) => {
    const { codes } = readPaste(decodeText(bytes, encoding).text);
    const [error] = codes.flatMap(errorsIn);
    if (error) throw new InputError(`Line ${error.line}: ${error.message}`);
    return codes.filter((code) => !isMaster(code)).map(({ name, words }) => ({ name, code: valuesOf(words) }));
  });
}
