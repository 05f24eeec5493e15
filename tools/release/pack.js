// Writes a tarball of each built package, into the folder given or into tarballs/. Run it through pnpm.
import { execSync } from "node:child_process";
import { mkdirSync, readdirSync, rmSync } from "node:fs";
import { join, resolve } from "node:path";
import { packages, root } from "./workspace.js";

const destination = resolve(process.argv[2] ?? join(root, "tarballs"));
mkdirSync(destination, { recursive: true });

// `npm install *.tgz` must not meet an earlier version.
for (const file of readdirSync(destination)) {
  if (/^weylgp-.*\.tgz$/.test(file)) rmSync(join(destination, file));
}

const env = { ...process.env, npm_config_pack_destination: destination };
for (const { folder } of packages) execSync("pnpm pack", { cwd: folder, env });
console.log(`Wrote ${packages.length} tarballs to ${destination}`);
