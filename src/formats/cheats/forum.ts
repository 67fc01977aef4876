// Codes as they are posted. There is no standard; codes/paste.ts finds the codes, and this the games and folders.
import { linesOf } from "../../codes/code.ts";
import { boldName, bracketed, escapeBbcode, escapeMarkdown, unescaped } from "../../codes/markup.ts";
import { errorsIn, readPaste, standInName } from "../../codes/paste.ts";
import { isPlaceholder } from "../../codes/words.ts";
import { InputError } from "../../common/errors.ts";
import { formatGameId, type GameId, regionOf, tryGameId } from "../game-id.ts";
import { type CheatList, type GameCheats, type Item, isFolder } from "./list.ts";
import { addTo, type Reading } from "./reading.ts";
import { encodeLines, type Writing, wordsOf } from "./writing.ts";

interface Draft {
  title: string;
  id?: GameId;
  region?: string;
  items: Item[];
}

const ID_IN_TEXT = /(?<![\w#])[A-Z#][0-9A-Z#]{3}[ -][0-9A-Fa-f]{8}(?!\w)/;

function idIn(text: string): GameId | undefined {
  return tryGameId(/^(?:game )?id:\s*`?([^`]+)/i.exec(text)?.[1] ?? ID_IN_TEXT.exec(text)?.[0] ?? "");
}

export function readForumText(text: string, reading: Reading): CheatList {
  const { codes, prose, warnings } = readPaste(text);
  if (codes.length === 0) throw new InputError("No codes were found; a code line looks like 120F7410 00000063");
  for (const { line, message } of warnings) reading.warn(`line ${line}`, message);

  const games: Draft[] = [{ title: "", items: [] }];
  let home = games[0]!.items;
  let codesSeen = 0;
  let heading = "";
  /** A heading that the game already has, or one that comes after codes, starts the next game. */
  const gameLacking = (field: "title" | "id"): Draft => {
    const last = games.at(-1)!;
    if (!last[field] && (last.items.length === 0 || field === "id")) return last;
    home = [];
    games.push({ title: "", items: home });
    return games.at(-1)!;
  };

  for (const part of [...codes, ...prose].sort((one, other) => one.line - other.line)) {
    if ("words" in part) {
      codesSeen++;
      const { name, note, words, wordLines, broken } = part;
      const [error] = broken.length > 0 || (words.length % 2 === 1 && !words.some(isPlaceholder)) ? errorsIn(part) : [];
      const fields = { name: name || standInName(codesSeen), note, enabled: false };
      addTo(
        home,
        error
          ? reading.leaveOut(`line ${error.line}`, name, error.message)
          : reading.cheatOfWords(wordLines, fields, words),
      );
      continue;
    }
    if (part.text.startsWith(">")) {
      const { items } = games.at(-1)!;
      const last = items.at(-1);
      const isUnderFolder = last && isFolder(last) && last.items.length === 0;
      if (isUnderFolder) items[items.length - 1] = { ...last, note: unescaped(part.text.slice(1).trim(), heading) };
      continue;
    }
    heading = part.text;
    const plain = unescaped(heading);
    const title = /^(?:(?:game|title):|# )\s*(.+)/i.exec(plain)?.[1];
    const folder = /^(?:## +(.+)|={2,} (.*?) ={2,})$/.exec(plain)?.slice(1).find(Boolean);
    const region = /^region:\s*(.+)/i.exec(plain)?.[1];
    const id = idIn(plain);
    if (title) gameLacking("title").title = title;
    else if (region) games.at(-1)!.region = region;
    else if (folder) {
      home = [];
      games.at(-1)!.items.push({ name: folder, note: "", pickOne: false, items: home });
    } else if (id) gameLacking("id").id = id;
  }
  const fromFileName = games.length === 1 ? idIn(reading.fileTitle) : undefined;
  return {
    title: "",
    games: games.map((game) => ({
      ...(fromFileName && { id: fromFileName }),
      ...game,
      title: game.title || reading.fileTitle,
    })),
  };
}

interface Style {
  /** Keeps someone's text from being read as markup. */
  escape(text: string): string;
  game(title: string, facts: string[]): string[];
  folder(name: string): string;
  name(name: string): string;
  code(lines: string[]): string[];
}

export const STYLES = {
  text: {
    escape: (text) => text,
    game: (title, facts) => [`Game: ${title}`, ...facts],
    folder: (name) => `== ${name} ==`,
    name: bracketed,
    code: (lines) => lines,
  },
  bbcode: {
    escape: escapeBbcode,
    game: (title, facts) => [`[b]Game: ${title}[/b]`, ...facts],
    folder: (name) => `[u]== ${name} ==[/u]`,
    name: boldName,
    code: (lines) => ["[code]", ...lines, "[/code]"],
  },
  markdown: {
    escape: escapeMarkdown,
    game: (title, facts) => [`# ${title}`, ...facts.flatMap((fact) => ["", fact])],
    folder: (name) => `## ${name}`,
    name: (name) => `### ${name}`,
    code: (lines) => ["```", ...lines, "```"],
  },
} satisfies Record<string, Style>;

export function writeForumText(list: CheatList, writing: Writing, style: Style): Uint8Array {
  const itemLines = (item: Item): string[] => {
    const name = style.escape(item.name.trim() || "Unnamed");
    const note = item.note ? [`> ${style.escape(item.note)}`] : [];
    return isFolder(item)
      ? ["", style.folder(name), ...note, ...item.items.flatMap(itemLines)]
      : ["", style.name(name), ...note, ...style.code(linesOf(wordsOf(item)))];
  };
  const gameLines = ({ title, id, region = id && regionOf(id), items }: GameCheats): string[] => {
    const facts = [
      ...(id ? [`ID: ${formatGameId(id)}`] : []),
      ...(region ? [`Region: ${style.escape(writing.text(region))}`] : []),
    ];
    return ["", ...style.game(style.escape(title || "Untitled"), facts), ...items.flatMap(itemLines)];
  };
  return encodeLines([...writing.games(list)].flatMap(gameLines).slice(1));
}
