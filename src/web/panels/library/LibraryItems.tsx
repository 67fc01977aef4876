import { ChevronDown, ChevronRight } from "lucide-react";
import { type ReactNode, useState } from "react";
import { formatCode } from "../../../codes/code.ts";
import { counted, grouped, quoted } from "../../../common/print.ts";
import { type Cheat, cheatsIn, type Folder, type Item, isFolder, isRunnable } from "../../../formats/cheats/list.ts";
import type { Path } from "../../../trainer/library.ts";
import { trainer } from "../../app/connection.ts";
import { showIn, showPanel } from "../../app/navigation.ts";
import { Button, Checkbox } from "../../ui/controls.tsx";
import { confirmed, showDialog } from "../../ui/dialogs.tsx";
import { copy } from "../../ui/files.ts";
import { type MenuEntry, MoreButton } from "../../ui/menus.tsx";
import { ItemDialog } from "./ItemDialog.tsx";

/** Some games have thousands of codes in one folder. */
const PAGE = 200;

function matches(item: Item, filter: string): boolean {
  return (
    item.name.toLowerCase().includes(filter) || (isFolder(item) && item.items.some((child) => matches(child, filter)))
  );
}

function editMenu(item: Item, path: Path): MenuEntry[] {
  const remove = async (): Promise<void> => {
    const what = isFolder(item)
      ? `${quoted(item.name)} and its ${counted(cheatsIn(item.items).length, "code")}`
      : quoted(item.name);
    if (await confirmed("Delete from the library?", `${what} cannot be brought back.`, "Delete"))
      await trainer.library.remove(path);
  };
  return [
    { label: "Edit…", action: () => showDialog(<ItemDialog item={item} path={path} />) },
    { label: "Delete…", action: remove },
  ];
}

function CheatRow({ cheat, path }: { cheat: Cheat; path: Path }): ReactNode {
  const runnable = isRunnable(cheat);
  const tag = cheat.master ? "master" : cheat.template ? "fill in" : cheat.beta && "BETA";
  const menu = (): MenuEntry[] => [
    { label: "Copy", disabled: cheat.code.length === 0, action: () => copy(formatCode(cheat.code)) },
    {
      label: "Copy into the editor",
      disabled: !runnable,
      action: () => trainer.runList.add(cheat.name, cheat.code, false).then(() => showPanel("runList")),
    },
    { label: "Verify", disabled: !runnable, action: () => showIn("verify", cheat) },
    ...editMenu(cheat, path),
  ];
  return (
    <div className="row">
      <Checkbox
        label={cheat.name || "Unnamed"}
        value={cheat.enabled && runnable}
        disabled={!runnable}
        onChange={(enabled) => trainer.library.replace(path, { ...cheat, enabled })}
      />
      {tag && <span className="tag">{tag}</span>}
      <span className="grow clipped muted" title={cheat.note}>
        {cheat.note}
      </span>
      <MoreButton label={cheat.name} entries={menu} />
    </div>
  );
}

function FolderRows({ folder, path, filter }: { folder: Folder; path: Path; filter: string }): ReactNode {
  const [opened, setOpened] = useState(false);
  const innerFilter = folder.name.toLowerCase().includes(filter) ? "" : filter;
  const open = opened || innerFilter !== "";
  const cheats = cheatsIn(folder.items);
  const on = cheats.filter(({ enabled }) => enabled).length;
  return (
    <>
      <div className="row">
        <Button className="quiet folder" aria-expanded={open} action={() => setOpened(!open)}>
          {open ? <ChevronDown size={15} /> : <ChevronRight size={15} />}
          <b className="clipped">{folder.name || "Unnamed"}</b>
        </Button>
        <span className="tag">
          {on > 0 ? `${on} of ${grouped(cheats.length)} on` : grouped(cheats.length)}
          {folder.pickOne && ", pick one"}
        </span>
        <span className="grow clipped muted" title={folder.note}>
          {folder.note}
        </span>
        <MoreButton label={folder.name} entries={() => editMenu(folder, path)} />
      </div>
      {open && <LibraryItems items={folder.items} parent={path} filter={innerFilter} />}
    </>
  );
}

export function LibraryItems({
  items,
  parent,
  filter,
}: {
  items: readonly Item[];
  parent: Path;
  filter: string;
}): ReactNode {
  const [shown, setShown] = useState(PAGE);
  const wanted = [...items.entries()].filter(([, item]) => matches(item, filter));
  return (
    <ul className="library-items">
      {wanted.slice(0, shown).map(([index, item]) => (
        <li key={`${index} ${item.name}`}>
          {isFolder(item) ? (
            <FolderRows folder={item} path={[...parent, index]} filter={filter} />
          ) : (
            <CheatRow cheat={item} path={[...parent, index]} />
          )}
        </li>
      ))}
      {wanted.length > shown && (
        <li>
          <Button className="quiet" action={() => setShown(shown + PAGE)}>
            Show more ({grouped(wanted.length - shown)} left)
          </Button>
        </li>
      )}
    </ul>
  );
}
