// Splits text into named codes, as they are posted on forums: a name, its lines, and prose all around.

import { LINE_BREAK } from "../common/encoding.ts";
import { InputError } from "../common/errors.ts";
import { quoted } from "../common/print.ts";
import { type Code, decode, isHookCode } from "./code.ts";
import { CODE_CAPTION, HEADING, isNameLine, markedName, unescaped, withoutMarkup } from "./markup.ts";
import { isPlaceholder, readWords, type Word } from "./words.ts";

/** Something to say about a line of a text, counted from 1. */
export interface Remark {
  readonly line: number;
  readonly severity: "error" | "warning";
  readonly message: string;
}

export interface PastedCode {
  /** Empty if the text gave none. */
  readonly name: string;
  note: string;
  /** The line of the text that has the name, or else the first word. */
  readonly line: number;
  readonly words: Word[];
  /** For each word, its line in the text. */
  readonly wordLines: number[];
  /** Lines that could not be read. The code is incomplete without them. */
  readonly broken: Remark[];
}

export interface TextLine {
  readonly line: number;
  readonly text: string;
}

export interface Paste {
  readonly codes: PastedCode[];
  /** Lines that are neither code, nor a name, nor a note. */
  readonly prose: TextLine[];
  readonly warnings: Remark[];
}

const COMMENT = /\s*(?:\/\/|;|#)\s*(.*)$/;
const BULLET = /^[-*•] +/;
const RULE = /^[-=_*~]{3,}$/;
/** Not one whose checksum looks like an amount: `GOLD 99999999` is a name. */
const GAME_ID = /(?:^|[\s:([])[A-Z#][0-9A-Z#]{3}[ -](?![1-9](\d)\1{6})[0-9A-Fa-f]{8}(?:$|[\s)\]])/;
const CODE_IN_TEXT = /\b[0-9A-F]{8} [0-9A-F]{8}\b/i;
/** A whole line of code, then words: `94000130 FDFF0000 (hold L)`. */
const REMARKED = /^((?:0x)?(?=[A-F]*\d)[0-9A-F]{8}\s+(?:0x)?[0-9A-FXYZ?]{8})(?![\w?])(.+)$/i;
/** What a placeholder stands for: `XX = amount`. */
const LEGEND = /^(?:[XYZ?]{1,8}|([G-W])\1{1,7})\s*[=:-]\s*\S/i;
/** `#2 Max money`. */
const NUMBERED_NAME = /^#\d+[.):]? +\S/;
const READ_AS_TEXT = "This was read as text. If it holds a code, give the code a line of its own";
/** In words. Each blank line has the code read again, which must not go on for ever. */
const LONGEST_TO_SPLIT = 2048;
const LEAVES_STATE = new Set([
  "loadOffset",
  "setOffset",
  "addOffset",
  "offsetHere",
  "setStored",
  "readStored",
  "calculate",
  "writeStored",
  "loop",
]);

/** The words as numbers. Placeholders read as 0. */
export function valuesOf(words: readonly Word[]): Code {
  return words.map((word) => Number.parseInt(isPlaceholder(word) ? word.replace(/[^0-9A-F]/g, "0") : word, 16));
}

/** Whether the lines after these words would do the same as a code of their own. */
function isSettled(words: readonly Word[]): boolean {
  if (words.length > LONGEST_TO_SPLIT) return false;
  const { instructions, fault } = decode(valuesOf(words));
  const ops = instructions.map(({ effect }) => effect.op);
  const tail = ops.slice(ops.lastIndexOf("endAll") + 1);
  const openTests = tail.filter((op) => op.startsWith("test")).length - tail.filter((op) => op === "endTest").length;
  return !fault && openTests <= 0 && !tail.some((op) => LEAVES_STATE.has(op));
}

class PasteReader {
  readonly paste: Paste = { codes: [], prose: [], warnings: [] };
  /** The latest run of text lines. Its name and note, if code comes next. */
  #paragraph: TextLine[] = [];
  #comment: TextLine | undefined;
  #code: PastedCode | undefined;
  #afterBlank = false;

  read(raw: string, line: number): void {
    if (CODE_CAPTION.test(raw.trim())) {
      this.#code = undefined;
      return;
    }
    const text = withoutMarkup(raw);
    if (text === "" || RULE.test(text)) {
      this.#afterBlank ||= raw.trim() === text;
      return;
    }
    const comment = COMMENT.exec(text);
    const isId = /^\S{4}[ -]\S{8}$/.test(text) && GAME_ID.test(text);

    const content =
      isId || HEADING.test(text) || isNameLine(text, raw)
        ? undefined
        : readWords(this.#withoutRemark(comment ? text.slice(0, comment.index) : text, line));
    if (content?.kind === "words") {
      const code = this.#codeFor(line);
      for (const word of content.words) {
        code.words.push(word);
        code.wordLines.push(line);
      }
      if (content.corrected) this.#warn(line, "The letter O was read as the digit 0");
    } else if (content?.kind === "broken") {
      this.#codeFor(line).broken.push({ line, severity: "error", message: content.message });
    } else if (content && comment?.index === 0) {
      const isNumbered = NUMBERED_NAME.test(text);
      this.#afterBlank ||= isNumbered;
      if (this.#afterBlank || !this.#code) this.#comment = { line, text: isNumbered ? text : comment[1]! };
      return;
    } else if (LEGEND.test(text) && this.#code?.words.some(isPlaceholder)) {
      this.#code.note += `${this.#code.note && "\n"}${text}`;
    } else {
      this.#readText({ line, text });
    }
    this.#afterBlank = false;
  }

  endParagraph(): void {
    for (const line of this.#paragraph.splice(0)) this.paste.prose.push(line);
  }

  /** Read as text, such a line would drop out of its code, and the rest would run without it. */
  #withoutRemark(text: string, line: number): string {
    const [, words, remark] = REMARKED.exec(text) ?? [];
    if (!words || readWords(text).kind !== "text" || CODE_IN_TEXT.test(remark!)) return text;
    this.#warn(line, `${quoted(remark!.trim())} was read as a comment`);
    return words;
  }

  #readText(line: TextLine): void {
    const isNote = line.text.startsWith(">");
    const isHeading = HEADING.test(line.text) || (GAME_ID.test(line.text) && !isNote && !markedName(line.text));
    if (isHeading || (this.#afterBlank && !isNote)) this.endParagraph();
    (isHeading ? this.paste.prose : this.#paragraph).push(line);
    if (CODE_IN_TEXT.test(line.text) && !isNote) this.#warn(line.line, READ_AS_TEXT);
    this.#code = this.#comment = undefined;
  }

  #codeFor(line: number): PastedCode {
    const current = this.#code;
    const mayEnd = current && this.#afterBlank && (current.name === "" || this.#comment);
    if (!current || (mayEnd && isSettled(current.words))) {
      const lines = this.#paragraph.length === 0 && this.#comment ? [this.#comment] : this.#paragraph.splice(0);
      const marked = lines.findLastIndex(({ text }) => !text.startsWith(">") && markedName(text));
      for (const before of lines.splice(0, marked)) this.paste.prose.push(before);
      const [title, ...notes] = lines;
      const lead = title?.text ?? "";
      const name = unescaped(markedName(lead) ?? lead.replace(BULLET, ""), lead);
      const note = unescaped(notes.map(({ text }) => text.replace(/^> ?/, "")).join("\n"), lead);
      this.#code = { name, note, line: title?.line ?? line, words: [], wordLines: [], broken: [] };
      this.paste.codes.push(this.#code);
    }
    this.#comment = undefined;
    return this.#code!;
  }

  #warn(line: number, message: string): void {
    this.paste.warnings.push({ line, severity: "warning", message });
  }
}

export function readPaste(text: string): Paste {
  const reader = new PasteReader();
  for (const [index, line] of text.split(LINE_BREAK).entries()) reader.read(line, index + 1);
  reader.endParagraph();
  return reader.paste;
}

/** The line of the text on which a line of the code starts. */
export function textLineOf(pasted: PastedCode, codeLine: number): number {
  return pasted.wordLines[2 * codeLine] ?? pasted.wordLines.at(-1) ?? pasted.line;
}

/** The first line with an odd number of words is the likeliest to have lost one. */
function lineMissingAWord({ wordLines }: PastedCode): number {
  return wordLines.find((line, index) => index % 2 === 0 && wordLines[index + 1] !== line)!;
}

/** Why the code cannot run. Empty if it can. */
export function errorsIn(pasted: PastedCode): Remark[] {
  const error = (line: number, message: string): Remark => ({ line, severity: "error", message });
  const unfilled = pasted.words.flatMap((word, index) =>
    isPlaceholder(word) ? [error(pasted.wordLines[index]!, `${word} has a placeholder to fill in`)] : [],
  );
  if (pasted.broken.length + unfilled.length > 0) return [...pasted.broken, ...unfilled];
  const { fault } = decode(valuesOf(pasted.words));
  if (!fault) return [];
  const isOdd = fault.line === (pasted.words.length - 1) / 2;
  return [error(isOdd ? lineMissingAWord(pasted) : textLineOf(pasted, fault.line), fault.message)];
}

/** Text with no code in it at all is more likely a mistake than a wish to run nothing. */
export function missingCode({ codes, prose }: Paste): Remark[] {
  if (codes.length > 0 || !prose[0]) return [];
  const quote = prose.find(({ text }) => text.startsWith(">") && CODE_IN_TEXT.test(text));
  const message = quote
    ? "A line that starts with > is a note; remove the > to use it as code"
    : "There is no code here; a code line looks like 120F7410 00000063";
  return [{ line: (quote ?? prose[0]).line, severity: "error", message }];
}

/** What the `position`th code, counted from 1, is called when it has no name. */
export function standInName(position: number): string {
  return `Code ${position}`;
}

export function isStandInName(name: string): boolean {
  return /^Code \d+$/.test(name);
}

/** Where a format has no flag for a master code, its name and shape tell. */
export function isMaster(name: string, code: Code): boolean {
  return isHookCode(code) && /\(M\)|\bmaster/i.test(name);
}

/** Every code line in `text` as one code. Throws at the first line that is bad, or that looks like code and was not read as such. */
export function parseCode(text: string): Code {
  const paste = readPaste(text);
  const { codes, warnings } = paste;
  const skipped = warnings.filter(({ message }) => message === READ_AS_TEXT);
  const [error] = [...codes.flatMap(errorsIn), ...skipped, ...missingCode(paste)];
  if (error) throw new InputError(`Line ${error.line}: ${error.message}`);
  return codes.flatMap(({ words }) => valuesOf(words));
}
