// The root's `prepare`. npm runs it on a bare clone when it installs from git, and before it packs.
// pnpm runs it after every install in the workspace, where building is a step of its own.
import { execSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { basename } from "node:path";

if (!basename(process.env.npm_execpath ?? "").startsWith("pnpm")) {
  const { packageManager } = JSON.parse(readFileSync("package.json", "utf8"));
  // These describe the user's install. They must not redirect the workspace's, trim it or force it.
  const inherited = /^npm_config_(global|location|prefix|local_prefix|omit|only|production|dry_run|force)$/i;
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !inherited.test(name)));
  const pnpm = (command) =>
    execSync(`npx --yes ${packageManager} ${command}`, { env, stdio: ["ignore", 2, 2] });

  // Without --ignore-scripts, that install would run this file again.
  pnpm("install --frozen-lockfile --prod=false --ignore-scripts --filter . --filter @weylgp/standalone...");
  pnpm("build --filter=@weylgp/standalone");
}
