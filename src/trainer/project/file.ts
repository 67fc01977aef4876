// A project file is a zip of project.json, blobs/<name>, and checksums.json with the CRC-32 of each of those.
import crc32 from "crc-32";
import { strFromU8, strToU8, unzipSync, zipSync } from "fflate";
import { startsWith } from "../../common/bytes.ts";
import { InputError, messageOf } from "../../common/errors.ts";
import { packProject, unpackProject } from "./packing.ts";
import type { Project } from "./project.ts";
import { damaged } from "./schema.ts";

const DOCUMENT = "project.json";
const CHECKSUMS = "checksums.json";
const BLOBS = "blobs/";
const LARGEST_UNZIPPED = 2 ** 31;

const checksum = (bytes: Uint8Array): number => crc32.buf(bytes) >>> 0;

export function writeProjectFile(project: Project): Uint8Array {
  const { json, blobs } = packProject(project);
  const files: Record<string, Uint8Array> = { [DOCUMENT]: strToU8(json) };
  for (const [name, encode] of blobs) files[BLOBS + name] = encode();
  const checksums = Object.fromEntries(Object.entries(files).map(([name, bytes]) => [name, checksum(bytes)]));
  return zipSync({ ...files, [CHECKSUMS]: strToU8(JSON.stringify(checksums)) }, { level: 1 });
}

function unzip(file: Uint8Array): Record<string, Uint8Array> {
  let total = 0;
  try {
    const files = unzipSync(file, {
      filter({ originalSize }) {
        total += originalSize;
        if (total > LARGEST_UNZIPPED) throw new Error("it unpacks to more than the limit of 2 GiB");
        return true;
      },
    });
    // The unzipper does not check the zip's own checksums.
    for (const [name, expected] of Object.entries(files[CHECKSUMS] ? JSON.parse(strFromU8(files[CHECKSUMS])) : {})) {
      if (!files[name] || checksum(files[name]) !== expected) throw new Error(`${name} does not match its checksum`);
    }
    return files;
  } catch (error) {
    throw damaged(messageOf(error));
  }
}

export function readProjectFile(file: Uint8Array): Project {
  const files = startsWith(file, "PK") ? unzip(file) : {};
  if (!files[DOCUMENT]) throw new InputError("This is not a NitroTrainer project");
  const blobs = Object.entries(files).filter(([name]) => name.startsWith(BLOBS));
  return unpackProject(
    strFromU8(files[DOCUMENT]),
    new Map(blobs.map(([name, bytes]) => [name.slice(BLOBS.length), bytes])),
  );
}
