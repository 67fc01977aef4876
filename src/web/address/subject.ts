import { formatLocation, type Location } from "../../memory/location.ts";
import type { ValueType } from "../../memory/values.ts";

/** A value in memory that the user is pointing at. */
export interface Subject {
  readonly location: Location;
  readonly type: ValueType;
  readonly name?: string;
}

export function nameOf({ name, location }: Subject): string {
  return name || formatLocation(location);
}
