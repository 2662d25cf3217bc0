import { CONTROL } from "../../runtime/model.js";
import { load, type Block } from "./program.js";

/** The procedures whose size grows with the mechanism, written out or as loops over tables. */
export type KernelForm = Record<
  "reactionRates" | "tendencies" | "jacobian" | "factorise" | "solve",
  Block[]
> & { readonly sharedSlots?: number };

export const SHIFT = load("control", CONTROL.shift);
