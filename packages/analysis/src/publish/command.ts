/** For a POSIX shell. */
function quoted(word: string): string {
  return /^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}

/** The command line for these inputs and options, which are named as the library has them. */
export function commandLine(command: string, inputs: string[], options: Record<string, unknown>): string {
  const flags = Object.entries(options).flatMap(([name, value]) => {
    const flag = `--${name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
    if (value === undefined || value === false) return [];
    const text = [value]
      .flat()
      .map((one) => (one instanceof File ? one.name : String(one ?? "auto")))
      .join(name === "frames" ? "-" : ",");
    if (value === true) return flag;
    return text.startsWith("-") ? `${flag}=${text}` : [flag, text];
  });
  return ["rescale", command, ...inputs.map((input) => input.replace(/^-(?=.)/, "./-")), ...flags]
    .map(quoted)
    .join(" ");
}
