import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer } from "node:net";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { describe, expect, it, onTestFinished } from "vitest";
import { WebSocket } from "ws";
import { hex } from "../src/common/print.ts";
import { headerCrc16, identify } from "../src/formats/rom.ts";
import { fixedAt } from "../src/memory/location.ts";
import { readBytes, writeBytes } from "../src/memory/memory.ts";
import { runtime } from "../src/node/runtime.ts";
import { frame, PacketReader } from "../src/targets/gdb/packets.ts";
import { Trainer } from "../src/trainer/trainer.ts";
import { cli, folderWith, startWorkbench } from "./support/cli.ts";
import { attachTo, freePort, startDesmume } from "./support/desmume.ts";
import { dumpWith, lines } from "./support/dumps.ts";
import { AT, peek } from "./support/practice.ts";

const QUICK = { patience: 1500, heartbeat: 100 };

async function isRunning(trainer) {
  const before = await peek(trainer, AT.frame, "u32");
  await sleep(300);
  return (await peek(trainer, AT.frame, "u32")) > before;
}

describe("a real desmume-cli", () => {
  async function attached(context) {
    const port = await freePort();
    const child = startDesmume(context, port);
    const remote = await attachTo(port, QUICK);
    const trainer = await Trainer.on(remote, runtime);
    await expect.poll(() => isRunning(trainer)).toBe(true);
    return { port, child, remote, trainer };
  }

  it("names the game, and searches, pauses, disassembles, scans and runs codes", async (context) => {
    const { remote, trainer } = await attached(context);
    expect(remote.game).toEqual(identify(await runtime.practiceGame()));
    await trainer.search.start({ type: "u32", aligned: true });
    await expect.poll(() => isRunning(trainer)).toBe(true);
    await trainer.search.narrow({ kind: "gt" });
    expect(trainer.search.includes(AT.frame)).toBe(true);
    expect((await trainer.disassemble(0x02000000, "arm", 1))[0].text).toMatch(/^msr/);

    await remote.setPaused(true);
    expect(await isRunning(trainer)).toBe(false);
    await trainer.poke(fixedAt(0x02300000), "u32", 0x02310000);
    trainer.runList.upload(
      lines(
        "62300000 00000000 / B2300000 00000000 / 1000001C 00000063 / D2000000 00000000 / 94000136 FFFE0000 / 1231001C 00000001 / D2000000 00000000",
      ),
    );
    await trainer.play("wait 1");
    expect(await peek(trainer, "[02300000]+1C", "u16")).toBe(99);
    await trainer.lab.addSample(0x0231001c, { depth: 1 });
    expect(await trainer.lab.chains(0, 1, "u16")).toMatchObject([{ location: { base: 0x02300000 }, value: 99 }]);
  });

  it("finds what writes, and never leaves the game halted", async (context) => {
    const { port, remote, trainer } = await attached(context);
    await trainer.accesses.start({ address: AT.frame, size: 4, kind: "write" });
    await expect.poll(async () => (await trainer.accesses.found())[0]?.count).toBeGreaterThan(20);
    expect(await trainer.accesses.found()).toMatchObject([{ instruction: { text: expect.stringMatching(/^str /) } }]);
    await remote.setPaused(true);
    const haltedAt = await peek(trainer, AT.frame, "u32");
    remote.detach();
    await sleep(2000);
    expect(await peek(await Trainer.on(await attachTo(port), runtime), AT.frame, "u32")).toBeGreaterThan(haltedAt + 10);
  });

  it("comes back after a freeze, and holds codes back from another game", async (context) => {
    const { port, child, remote, trainer } = await attached(context);
    const state = () => remote.status.state;
    child.kill("SIGSTOP");
    await expect.poll(() => remote.status.reason).toContain("has not answered");
    await sleep(2 * QUICK.patience);
    child.kill("SIGCONT");
    await expect.poll(state).toBe("connected");
    await expect.poll(() => isRunning(trainer)).toBe(true);

    child.kill("SIGKILL");
    await expect.poll(state).toBe("lost");
    const other = Buffer.concat([Buffer.from("OTHER"), readFileSync("practice-game/practice-game.nds").subarray(5)]);
    other.writeUInt16LE(headerCrc16(other), 0x15e);
    startDesmume(context, port, join(folderWith({ "other.nds": other }), "other.nds"));
    await expect.poll(() => remote.status).toEqual({ state: "other-game", title: "OTHER DASH" });
    await expect(trainer.play("wait 1")).rejects.toThrow("another game");
  });

  it("works from the run command", async (context) => {
    const { port, remote } = await attached(context);
    remote.detach();
    const folder = folderWith({ "codes.txt": `1${hex(AT.health, 7)} 00000309` });
    const { stdout, stderr } = await cli(
      `run --gdb 127.0.0.1:${port} --frames 10 --codes codes.txt --read ${hex(AT.health)}:u16 --dump ram.bin`,
      folder,
    );
    expect([stdout, readFileSync(join(folder, "ram.bin")).readUInt16LE(AT.health - 0x02000000)]).toEqual([
      `${hex(AT.health)}:u16 = 777\n`,
      777,
    ]);
    expect(stderr).toContain("passes a second");
  });
});

/** Behaves as melonDS's stub does in its source, and notes each rule that the client breaks. */
async function scriptedMelonds() {
  const { memory } = dumpWith({ 33554688: 0x12345678 });
  const peer = { memory, running: true, broken: [] };
  const server = createServer((socket) => {
    const reader = new PacketReader();
    let [greeted, acknowledges, awaitingAck] = [false, true, false];
    const reply = (body) => {
      awaitingAck = acknowledges;
      // Run-length encoded, as the protocol allows: nine zeros.
      socket.write(frame(body.replaceAll("000000000", "0*%")));
    };
    peer.running = false;
    socket
      .setEncoding("latin1")
      .setNoDelay()
      .on("error", () => {})
      .on("data", (text) => {
        if ((!greeted || awaitingAck) && text[0] !== "+") peer.broken.push("no acknowledgement");
        if (!greeted) socket.write("+");
        [greeted, awaitingAck] = [true, false];
        const requests = reader.read(text);
        if (requests.filter((request) => request !== "c").length > 1) peer.broken.push("several requests at once");
        for (const request of requests) {
          const [, address, size, data] = /^[mM](\w+),(\w+):?(.*)/.exec(request) ?? [];
          if (request.length > 0x47b) peer.broken.push("a packet too large");
          if (peer.running && request !== "c") peer.broken.push("a request while running");
          if (acknowledges) socket.write("+");
          if (request === "c") peer.running = true;
          else if (request === "qSupported")
            reply("PacketSize=47B;qXfer:features:read+;swbreak-;hwbreak+;QStartNoAckMode+");
          else if (request === "QStartNoAckMode") {
            acknowledges = false;
            reply("OK");
          } else if (!address.startsWith("2") || Number.parseInt(size, 16) > 576) reply("E02");
          else if (request[0] === "m")
            reply(
              Buffer.from(readBytes(memory, Number.parseInt(address, 16), Number.parseInt(size, 16))).toString("hex"),
            );
          else reply(writeBytes(memory, Number.parseInt(address, 16), Buffer.from(data, "hex")) ?? "OK");
        }
        if (text.endsWith("\x03")) {
          peer.running = false;
          reply("S02");
        }
      });
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => void server.close());
  return Object.assign(peer, { port: server.address().port });
}

it("follows melonDS's handshake, packet size and error replies", async () => {
  const peer = await scriptedMelonds();
  const remote = await attachTo(peer.port);
  const trainer = await Trainer.on(remote, runtime);
  await trainer.search.start({ type: "u32", aligned: true }, ["main"], { kind: "eq", value: 0x12345678 });
  await trainer.memory.write(0x02200000, new Uint8Array(3000).fill(7));
  expect([remote.game, trainer.search.current.count, peer.memory.read(0x02200000 + 2999, 2)]).toEqual([
    undefined,
    1,
    7,
  ]);
  await expect(peek(trainer, 0x04000130, "u16")).rejects.toThrow('would not read 04000130: it answered "E02"');
  await expect(trainer.accesses.start({ address: 0x02000100, size: 4, kind: "write" })).rejects.toThrow("never fires");
  await remote.setPaused(true);
  expect(peer.running).toBe(false);
  remote.detach();
  await expect.poll(() => peer.running).toBe(true);
  expect(peer.broken).toEqual([]);
});

it("says how to start each stub when nothing is listening", async () => {
  const { status, stderr } = await cli(`run --frames 1 --gdb 127.0.0.1:${await freePort()}`);
  expect([status, stderr]).toEqual([1, expect.stringMatching(/Nothing is listening.*--arm9gdb=PORT.*melonDS/)]);
});

it("relays only for its own page, and resumes the game for a page that vanishes", async () => {
  const peer = await scriptedMelonds();
  const url = await startWorkbench(`--gdb 127.0.0.1:${peer.port}`);
  const { token } = (await (await fetch(`${url}launch.json`)).json()).gdb;
  const { origin } = new URL(url);
  const open = (query, from) => {
    const socket = new WebSocket(`${url.replace("http", "ws")}gdb?token=${query}`, { origin: from });
    return once(socket, "open").then(
      () => socket,
      ({ message }) => message,
    );
  };
  for (const refused of [open("0".repeat(32), origin), open(token, "http://example.test"), open(token, undefined)])
    expect(await refused).toContain("403");
  const socket = await open(token, origin);
  await new Promise((resolve) => socket.send(`+${frame("c")}`, resolve));
  await expect.poll(() => peer.running).toBe(false);
  socket.terminate();
  await expect.poll(() => peer.running).toBe(true);
});
