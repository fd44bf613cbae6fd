// Finds the `cutset` program.
import { accessSync, constants, statSync } from "node:fs";
import { homedir } from "node:os";
import { delimiter, isAbsolute, join, resolve } from "node:path";

const SUFFIX = process.platform === "win32" ? ".exe" : "";

function isProgram(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

/** A relative folder on the PATH is left out, since it could mean the workspace. */
function searchedFolders(extension: string): string[] {
  const inHome = [".cargo", ".local"].map((folder) => join(homedir(), folder, "bin"));
  const onPath = (process.env.PATH ?? "").split(delimiter);
  return [join(extension, "bin"), ...onPath, ...inHome, "/usr/local/bin", "/opt/homebrew/bin"].filter(isAbsolute);
}

/** `setting` may be empty, a name, or a path. A relative path starts at `workspace`. The error is for the user. */
export function findBinary(setting: string, extension: string, workspace: string | undefined): string {
  const path = setting.replace(/^~(?=[/\\])/, () => homedir()) || "cutset";
  const places = /[/\\]/.test(path) ? [resolve(workspace ?? homedir(), path)] : searchedFolders(extension).map((folder) => join(folder, path));
  const found = places.flatMap((place) => [place + SUFFIX, place]).find(isProgram);
  if (found) return found;
  throw new Error(
    setting
      ? `The setting cutset.path is "${setting}", and no program is there.`
      : "The cutset program was not found on the PATH, nor in ~/.cargo/bin or ~/.local/bin. Install it, or set cutset.path.",
  );
}
