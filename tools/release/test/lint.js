import { publint } from "publint";
import { formatMessage } from "publint/utils";

/** All of publint's errors, warnings and suggestions. `pack` is the packer, or false for an installed package. */
export async function lint(folder, pack) {
  const { messages, pkg } = await publint({ pkgDir: folder, pack, strict: true });
  return messages.map((message) => formatMessage(message, pkg, { color: false }));
}
