// Replays the game with and without a code, and reports what went wrong. It can only say what it tried.
import type { Nesting } from "../../codes/machine.ts";
import { type Job, pacer } from "../../common/job.ts";
import { counted, listed } from "../../common/print.ts";
import type { Emulator, SaveState } from "../../targets/emulator/emulator.ts";
import { toPng } from "../../targets/emulator/picture.ts";
import { type InputScript, inputsOf } from "../../targets/input.ts";
import type { NamedCode } from "../active-code.ts";
import { AuditedCode, type Misstep } from "./audited-code.ts";
import { randomInput } from "./random-input.ts";
import { crashOf, Vitals } from "./vitals.ts";

export interface Scenario {
  /** Completes "from …". */
  readonly name: string;
  /** Without one, the console is switched on afresh. */
  readonly state?: SaveState | undefined;
  /** Without one, seeded random input. */
  readonly input?: InputScript | undefined;
  readonly frames: number;
}

export interface VerifyOptions {
  readonly seed?: number;
  readonly nesting?: Nesting;
  /** From boot, the code waits this many frames. */
  readonly startAfter?: number;
}

export interface Failure {
  readonly kind: Misstep["kind"] | "crash" | "hang" | "never-fired";
  readonly scenario: string;
  /** Counted from the scenario's start. */
  readonly frame: number;
  /** A line of the code, counted from 0. */
  readonly line: number;
  readonly message: string;
  /** A PNG. */
  readonly screenshot: Uint8Array;
}

export interface Verification extends NamedCode {
  /** What was tried, as a sentence. No failures does not mean that the code is safe. */
  readonly tried: string;
  readonly failures: Failure[];
}

interface Run {
  readonly vitals: Vitals;
  readonly failures: Failure[];
  /** Set if the game crashed or hung. */
  readonly fatal?: Failure;
}

const MOST_SUSPECTS = 12;

/** One scenario on a console of its own. */
class Stage {
  readonly #twin: Emulator;
  readonly #start: SaveState;
  readonly #scenario: Scenario;
  readonly #input: InputScript;
  readonly #startAfter: number;
  readonly #tick: () => Promise<void> | undefined;

  constructor(
    twin: Emulator,
    scenario: Scenario,
    input: InputScript,
    startAfter: number,
    tick: () => Promise<void> | undefined,
  ) {
    this.#twin = twin;
    this.#start = scenario.state ?? twin.saveState();
    this.#scenario = scenario;
    this.#input = input;
    this.#startAfter = scenario.state ? 0 : startAfter;
    this.#tick = tick;
  }

  failure(frame: number, what: Pick<Failure, "kind" | "line" | "message">): Failure {
    return { ...what, scenario: this.#scenario.name, frame, screenshot: toPng(this.#twin.picture()) };
  }

  async play(frames: number, code?: AuditedCode, healthy?: Vitals): Promise<Run> {
    const twin = this.#twin;
    const [vitals, failures]: [Vitals, Failure[]] = [new Vitals(), []];
    twin.loadState(this.#start);
    let frame = 0;
    for (const input of inputsOf(this.#input, frames)) {
      twin.advance(input);
      vitals.note(twin, ++frame);
      const crash = crashOf(twin);
      const hang = healthy && vitals.hangAgainst(healthy);
      if (crash || hang) {
        const [line = 0] = code?.writers ?? [];
        return {
          vitals,
          failures,
          fatal: this.failure(frame, {
            kind: crash ? "crash" : "hang",
            line,
            message: crash ? `The game crashed: ${crash}` : `The game hung: ${hang}`,
          }),
        };
      }
      for (const misstep of code && frame > this.#startAfter ? code.pass(twin) : []) {
        if (!failures.some(({ kind }) => kind === misstep.kind)) failures.push(this.failure(frame, misstep));
      }
      await this.#tick();
    }
    return { vitals, failures };
  }
}

/** The line without whose writes the game gets past the same point. */
async function culprit(
  stage: Stage,
  suspects: readonly number[],
  fatal: Failure,
  audit: (muted: number) => AuditedCode,
  healthy: Vitals,
): Promise<number> {
  for (const line of suspects.length > 1 ? suspects.slice(0, MOST_SUSPECTS) : []) {
    if (!(await stage.play(fatal.frame, audit(line), healthy)).fatal) return line;
  }
  return fatal.line;
}

/** Tries each code alone in each scenario. It plays on consoles of its own, so `emulator` and its battery save are left as they are. */
export async function verifyCodes(
  emulator: Emulator,
  codes: readonly NamedCode[],
  scenarios: readonly Scenario[],
  options: VerifyOptions = {},
  job: Job = {},
): Promise<Verification[]> {
  const { seed = 1, nesting = "counted", startAfter = 0 } = options;
  const pace = pacer(job);
  const total = scenarios.reduce((sum, { frames }) => sum + frames * (codes.length + 1), 0);
  let played = 0;
  const results = codes.map(({ name, code }) => ({
    name,
    code,
    failures: [] as Failure[],
    fired: false,
    idle: undefined as Failure | undefined,
  }));
  const tried: string[] = [];

  for (const [index, scenario] of scenarios.entries()) {
    const twin = await emulator.twin({ core: scenario.state?.core ?? emulator.core, battery: emulator.battery() });
    const input =
      scenario.input ??
      randomInput(
        seed + index,
        scenario.frames,
        codes.map(({ code }) => code),
      );
    const stage = new Stage(twin, scenario, input, startAfter, () => pace(++played / total));
    const healthy = await stage.play(scenario.frames);
    // What the game does by itself is not the code's fault.
    const frames = healthy.fatal ? healthy.fatal.frame - 1 : scenario.frames;
    const how = scenario.input ? "given input" : `random input, seed ${seed + index}`;
    tried.push(
      `${counted(frames, "frame")} from ${scenario.name} (${how}${healthy.fatal ? "; the game then crashes without the code too" : ""})`,
    );

    for (const result of results) {
      const audited = new AuditedCode(result.code, nesting);
      const { failures, fatal } = await stage.play(frames, audited, healthy.vitals);
      result.fired ||= audited.writers.size > 0;
      if (!result.fired)
        result.idle = stage.failure(frames, {
          kind: "never-fired",
          line: audited.blockedAt,
          message: "It never wrote anything: it got no further than this line",
        });
      result.failures.push(...failures);
      if (!fatal) continue;
      const line = await culprit(
        stage,
        [...audited.writers],
        fatal,
        (muted) => new AuditedCode(result.code, nesting, muted),
        healthy.vitals,
      );
      result.failures.push({ ...fatal, line });
    }
  }
  return results.map(({ name, code, failures, fired, idle }) => ({
    name,
    code,
    tried: `Tried ${listed(tried)}, with ${nesting} nesting`,
    failures: fired || !idle || failures.length > 0 ? failures : [idle],
  }));
}
