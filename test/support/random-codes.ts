import fc from "fast-check";

export const PLAYGROUND = 0x02100000;
const place = fc.noBias(fc.nat(639)).map((at) => PLAYGROUND + (at < 16 ? at : at & 60));
const small = fc.nat(3);
const word = fc.oneof(
  small,
  fc.noBias(fc.integer()).map((bits) => bits >>> 0),
);
const typed = (digits, x, b) =>
  fc.tuple(fc.constantFrom(...digits), x, b).map(([digit, address, value]) => [digit * 0x10000000 + address, value]);
const control = (types, b) => fc.tuple(fc.constantFrom(...types), b).map(([type, value]) => [type * 0x1000000, value]);

const payload = fc
  .tuple(place, fc.nat(17), fc.array(word, { minLength: 6, maxLength: 6 }))
  .map(([to, size, words]) => [0xe0000000 + to, size, ...words.slice(0, 2 * Math.ceil(size / 8))]);

const LINES = {
  write: typed([0, 1, 2], place, word),
  test: fc.oneof(
    typed([3, 4, 5, 6], place, small),
    typed(
      [7, 8, 9, 10],
      place,
      small.map((value) => 0xfffc0000 + value),
    ),
  ),
  endTest: control([0xd0], fc.constant(0)),
  endAll: control([0xd2], fc.constant(0)),
  stored: fc.oneof(control([0xd4, 0xd5], word), control([0xd6, 0xd7, 0xd8, 0xd9, 0xda, 0xdb, 0xc6], place)),
  offset: fc.oneof(
    control(
      [0xd3, 0xdc],
      fc.nat(3).map((words) => 4 * words),
    ),
    typed([11], place, small),
  ),
  loop: fc.oneof(control([0xc0], small), control([0xd1], small)),
  block: fc.oneof(
    payload,
    fc
      .tuple(place, place, fc.nat(13))
      .map(([from, to, size]) => [0xd3000000, from, 0xf0000000 + to, size, 0xd3000000, 0]),
  ),
};

/** Codes of these kinds of line, over a few bytes of RAM. Name a kind twice to make it likelier. */
export function randomCode(kinds = Object.keys(LINES)) {
  return fc
    .array(fc.oneof(...kinds.map((kind) => LINES[kind])), { minLength: 3, maxLength: 14, size: "max" })
    .map((lines) => lines.flat());
}

/** Small words for those bytes, so that tests go both ways. */
export const randomMemory = fc.array(small, { minLength: 32, maxLength: 32 });
