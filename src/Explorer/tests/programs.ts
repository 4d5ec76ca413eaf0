import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";

const folders = (process.env.PATH ?? "").split(delimiter);

export const findProgram = (...names: string[]) => folders.flatMap((folder) => names.map((name) => join(folder, name))).find(existsSync);
