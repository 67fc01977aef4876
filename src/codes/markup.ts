// How posts dress their lines: BBCode, Markdown, scraps of HTML, and the marks that make a line a name or a heading.

const TAG = String.raw`\[\/?(?:code|b|i|u|quote|noparse|spoiler|color|size|font)(?:=[^\]]*)?\]`;
const MARKUP = new RegExp(`${TAG}|^\`\`\`\\w*$|<br ?/?>\\s*$`, "gi");
const STARTS_WITH_TAG = new RegExp(`^${TAG}`, "i");
const INLINE_CODE = /^`([^`]+)`$/;
const NAME_MARKS = /^(?:\[(.+)\]|\*\*(.+)\*\*|#{3,} +(.+)|(.+):)$/;
const MARKDOWN_ESCAPE = /\\([!-/:-@[-`{-~])/g;
/** BBCode has no escape that all forums know, but none sees a tag past a zero-width space. */
const BBCODE_ESCAPE = "\u200B";

/** A line that names a game, a folder, an ID or a region. */
export const HEADING = /^(?:#{1,2} |={2,} |(?:game|title|game id|id|region):\s*\S)/i;
/** The caption that comes along when a forum's code box is copied. */
export const CODE_CAPTION = /^code:(?:\s*(?:select all|\[select\]))?$/i;

/** A name in brackets and a note after `>` are left as they are, since their text may look like markup. */
export function withoutMarkup(line: string): string {
  const text = line.trim();
  if (text.startsWith(">") || (/^\[.*\]$/.test(text) && !STARTS_WITH_TAG.test(text))) return text;
  return text.replace(MARKUP, "").replaceAll("&nbsp;", " ").trim().replace(INLINE_CODE, "$1");
}

/** The name in `[name]`, `**name**`, `### name` or `name:`. */
export function markedName(text: string): string | undefined {
  return NAME_MARKS.exec(text)?.slice(1).find(Boolean)?.trim();
}

/** A final colon is not enough on a line with a comment, which may be code: `D2000000 00000000 // then:`. */
export function isNameLine(text: string, withMarkup: string): boolean {
  return (
    markedName(text) !== undefined && (!text.includes("//") || /^[[*#]/.test(text) || withMarkup.includes(":[/b]"))
  );
}

/** Undoes the escapes in `text`. `lead` is the name or heading that it belongs to, which tells whether it is Markdown. */
export function unescaped(text: string, lead = text): string {
  return (/^(#+ |\*\*)/.test(lead) ? text.replace(MARKDOWN_ESCAPE, "$1") : text).replaceAll(BBCODE_ESCAPE, "");
}

/** A line that reads back as this name, even if the name is "B" or "Code". */
export function bracketed(name: string): string {
  return STARTS_WITH_TAG.test(`[${name}]`) ? `[ ${name} ]` : `[${name}]`;
}

export function escapeBbcode(text: string): string {
  return text.replaceAll("[", `[${BBCODE_ESCAPE}`);
}

/** A line that reads back as this name, even if the name starts as a heading or a note does. */
export function boldName(name: string): string {
  return `[b]${HEADING.test(`${name}:`) || /^[>#*]/.test(name) ? BBCODE_ESCAPE : ""}${name}:[/b]`;
}

export function escapeMarkdown(text: string): string {
  return text.replace(/[\\`*_[\]<>#|~&!]/g, "\\$&");
}
