// Makes the text of dist/THIRD-PARTY-NOTICES.txt, from the packages whose files the build puts into dist/.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";

const PACKAGE_FOLDER = /^.*[\\/]node_modules[\\/](?:@[^\\/]+[\\/])?[^\\/]+/;
const LICENCE_FILE = /^(?:licen[cs]e|copying|notice|third-?party-?notices)/i;
const RULE = "=".repeat(80);

/** The MIT-licensed packages that are published without their licence, each with the copyright line of its repository. */
const COPYRIGHTS = { "@ruby/prism": "Copyright 2022-present, Shopify Inc." };

/** The MIT-licensed packages that others have built into their published files, without their licence. */
const BUILT_IN = {
  "vscode-uri": {
    "path-browserify": "Copyright (c) 2013 James Halliday\nCopyright Joyent, Inc. and other Node contributors.",
  },
};

/** The terms are the same for everyone, so they are taken from our own licence. */
function mitLicence(copyright) {
  const own = readFileSync(new URL("../LICENSE", import.meta.url), "utf8");
  return `${copyright}\n\n${own.slice(own.indexOf("Permission is hereby granted"))}`;
}

function section(title, texts) {
  const body = texts.map((text) => text.replaceAll("\r\n", "\n").trim()).join("\n\n");
  return `${RULE}\n${title}\n${RULE}\n\n${body}\n`;
}

function noticesOf(folder) {
  const { name, version, license = "see below" } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
  const files = readdirSync(folder).filter((file) => LICENCE_FILE.test(file));
  const texts = files.sort().map((file) => readFileSync(join(folder, file), "utf8"));
  if (texts.length === 0 && license === "MIT" && COPYRIGHTS[name]) texts.push(mitLicence(COPYRIGHTS[name]));
  if (texts.length === 0)
    throw new Error(`${name} has no licence file. See COPYRIGHTS in scripts/third-party-notices.mjs.`);
  const builtIn = Object.entries(BUILT_IN[name] ?? {});
  return [
    section(`${name} ${version} (${license})`, texts),
    ...builtIn.map(([inner, copyright]) => section(`${inner} in ${name} (MIT)`, [mitLicence(copyright)])),
  ];
}

/** @param files The absolute paths of all that was bundled or copied. It throws for a package that has no licence. */
export function thirdPartyNotices(files) {
  const folders = new Set(files.flatMap((file) => PACKAGE_FOLDER.exec(file)?.[0] ?? []));
  const notices = new Set([...folders].flatMap(noticesOf).sort());
  return ["Mixin Lens includes the following software, under these licences.\n", ...notices].join("\n");
}
