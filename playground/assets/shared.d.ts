// What the builder puts before the scripts, and what the page sends to its worker.

declare const MODULE_BYTES: number;
declare const FIRST_LESSON: { name: string; text: string; query: string };
declare const VERSION: string;
declare const FILES: string[];
declare function bindings(host: object): any;

/** The texts to put in the worker's files, and the program to open. `original` is its text as it came. */
type Opening = { files: Record<string, string>; name: string; query: string; original: string | null };
