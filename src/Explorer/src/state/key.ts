import { createContext } from "preact";
import { useContext } from "preact/hooks";
import type { KeyInfo, KeyRole } from "../api/types";

export const anyone: KeyInfo = { name: null, role: "admin", graphs: ["*"] };

export const KeyContext = createContext(anyone);

const roles: KeyRole[] = ["read", "analyse", "write", "admin"];

const refusals = { analyse: "This key may not start or change runs.", write: "This key may not import, change or remove graphs." };

export type Need = keyof typeof refusals;

/** Why the key may not do something. Undefined if it may. */
export function useRefusal(need: Need): string | undefined {
  return roles.indexOf(useContext(KeyContext).role) < roles.indexOf(need) ? refusals[need] : undefined;
}
