// usrcheat.dat, the flashcart database. Numbers are little-endian words; text ends in a zero and is padded to a word.
//
//   000  "R4 CheatCode", 0x100, title (60 bytes), encoding tag, cheats-on byte, zeros
//   100  index: (game code, header checksum, offset of the record, 0) for each game, then 16 zeros
//   record: title | item count (top 4 bits: enabled) | 8 master-code words | items
//   item:   head | name, note | for a cheat: word count, words
//   head:   bit 28 folder; bit 24 pick-one or enabled; low 24 bits cheats in the folder, or words after the head
import type { UsrcheatEncoding } from "./list.ts";

export const SIGNATURE = "R4 CheatCode";
export const ENCRYPTED_SIGNATURE = "\xF4\x9F\x1C\x97\xAC\xF8\xA9\x17\x73\x0F\x2F\x4C";
export const HEADER = { size: 0x100, version: 0x0c, title: 0x10, encoding: 0x4c, enabled: 0x50 };
export const INDEX_ENTRY_SIZE = 16;
export const ENCODING_TAGS: Record<UsrcheatEncoding, number> = {
  gbk: 0x594153d5,
  big5: 0x594153f5,
  shift_jis: 0x59415375,
  "utf-8": 0x59417355,
};

export const GAME_ENABLED = 0xf0000000;
export const ITEM_COUNT = 0x0fffffff;
export const FOLDER = 1 << 28;
export const FLAG = 1 << 24;
export const SIZE = 0xffffff;
export const NO_MASTER = [0, 1, 0, 0, 0, 0, 0, 0];

export const padded = (size: number): number => (size + 3) & ~3;
