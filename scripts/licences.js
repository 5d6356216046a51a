// The licences and notices of the packages whose code is in a bundle.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";

const read = (...path) => readFileSync(join(...path), "utf8").replaceAll("\r", "");

/** A package that was read, and shaken out whole, is not in the bundle. */
function bundledFolders(chunks) {
  const used = chunks
    .flatMap(({ modules }) => Object.entries(modules))
    .filter(([, { renderedLength }]) => renderedLength > 0);
  return new Set(
    used.flatMap(([path]) => path.replaceAll("\\", "/").match(/^.*node_modules\/(?:@[^/]+\/)?[^/]+/) ?? []),
  );
}

function termsOf(folder, { name, license, author }) {
  const files = readdirSync(folder).sort();
  const named = (pattern) => files.filter((file) => pattern.test(file)).map((file) => read(folder, file).trimEnd());
  const notices = named(/^notice/i).map((text) => `NOTICE\n\n${text}`);
  const licences = named(/^(licen[cs]e|copying)/i);
  if (licences.length > 0) return [...notices, ...licences];
  const inReadme = named(/^readme/i)[0]?.match(/^Copyright .*\s+Permission is hereby granted[\s\S]*?SOFTWARE\.$/m);
  if (inReadme) return [...notices, inReadme[0]];
  // A package that only names the MIT licence is under the same words as this one.
  if (license === "MIT" && author)
    return [...notices, `Copyright (c) ${author.name ?? author}`, read("LICENSE").match(/^Permission[\s\S]*\S/m)[0]];
  throw new Error(`${name} would be bundled, but the text of its licence (${license}) is not in ${folder}.`);
}

export function thirdPartyLicences(chunks) {
  const sections = new Map();
  for (const folder of bundledFolders(chunks)) {
    const manifest = JSON.parse(read(folder, "package.json"));
    sections.set(`${manifest.name} ${manifest.version} (${manifest.license})`, termsOf(folder, manifest));
  }
  const rule = "=".repeat(80);
  const texts = [...sections.keys()].sort().flatMap((title) => [`${rule}\n${title}\n${rule}`, ...sections.get(title)]);
  return `${["The files in this folder hold code from these packages.", ...texts].join("\n\n")}\n`;
}
