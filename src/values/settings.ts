import { Random } from './random.ts';

export interface Inference {
  /** `-S`: nothing read from data is a number. */
  none: boolean;
  /** `-O`: integers with leading zeros are numbers. */
  octal: boolean;
  /** `-A`: integers read from data are floats. */
  intsAsFloats: boolean;
}

/** What one run changes about values everywhere. */
export class Settings {
  /** `--ofmt`, which applies to every float, those read from data included. */
  floatFormat: ((value: number) => string) | undefined = undefined;
  inference: Inference = { none: false, octal: false, intsAsFloats: false };
  /** The environment as `ENV` and child processes see it. `TZ` here is the default time zone. */
  env = new Map<string, string>();
  random = new Random();
  shellAllowed = true;

  /** Whether a number can print otherwise than it was read, so that writers must decode each cell. */
  get respellsNumbers(): boolean {
    return this.floatFormat !== undefined || this.inference.intsAsFloats;
  }
}

/**
 * The settings of the run that is executing. Passing them to every operator would cost time and clarity, so the engine
 * installs them after each `await`; records are processed synchronously, so two runs never see each other's.
 */
export let settings = new Settings();

export function useSettings(next: Settings): void {
  settings = next;
}
