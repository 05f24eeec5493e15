const FENCE = /^( *)```(\S*)([^\n]*)\n(.*?)^\1```$/gms;

/**
 * The fenced blocks of a Markdown text. After its language, a fence may name a file in brackets, and may have flags.
 * `line` is that of the fence, from 1, and `lines` is the number of lines in the block.
 */
export function blocksOf(markdown) {
  return [...markdown.matchAll(FENCE)].map(({ 1: indent, 2: language, 3: info, 4: body, index }) => ({
    language,
    file: /\[(.+)\]/.exec(info)?.[1],
    flags: info.replace(/\[.+\]/, "").match(/\S+/g) ?? [],
    code: body.replace(new RegExp(`^${indent}`, "gm"), ""),
    indent,
    line: markdown.slice(0, index).split("\n").length,
    lines: body.split("\n").length - 1,
  }));
}

/** The text with new code in some of its blocks, given as a map from block to code. */
export function replaceBlocks(markdown, changes) {
  const lines = markdown.split("\n");
  for (const [block, code] of [...changes].sort(([a], [b]) => b.line - a.line)) {
    const indented = code.trimEnd().replace(/^(?=.)/gm, block.indent);
    lines.splice(block.line, block.lines, indented);
  }
  return lines.join("\n");
}

/** The commands of a shell session, each with the output shown below it. A backslash continues a command. */
export function commandsOf(session) {
  const [before, ...entries] = session.split(/^\$ /m);
  if (before.trim()) throw new Error('A console block must start with "$ ".');
  return entries.map((entry) => {
    const [command] = /^(?:.*\\\n)*.*/.exec(entry);
    return { command, shown: entry.slice(command.length + 1) };
  });
}
