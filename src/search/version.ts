import manifest from "../../package.json" with { type: "json" };

export const VERSION: string = manifest.version;

/** Of reports and counterexample files. Raise it only with a migration from every earlier one. */
export const FORMAT_VERSION = 1;
