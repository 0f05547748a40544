// Safari lacks the symbols behind `using`. These are the stand-ins that compiled code looks for.
for (const name of ["dispose", "asyncDispose"]) {
  if (!(name in Symbol)) Object.defineProperty(Symbol, name, { value: Symbol.for(`Symbol.${name}`) });
}
