// Lists the types of a built package as lines such as `mechc.load(1?).dialect?: "kpp"`: one for each
// field, parameter, result and member of a union. The name of a type that is not exported never shows.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import ts from "typescript";

const { TypeFlags, SymbolFlags, ObjectFlags } = ts;

/** `published` limits the types that are cited by name to those of an earlier release. */
export function listTypes(root, published) {
  const { exports } = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));
  const entries = Object.entries(exports)
    .filter(([, { types }]) => types)
    .map(([entry, { types }]) => ({ entry: `mechc${entry.slice(1)}`, file: join(root, types) }));
  const program = ts.createProgram(
    entries.map(({ file }) => file),
    { strict: true, module: ts.ModuleKind.NodeNext, target: ts.ScriptTarget.ES2023, types: [] },
  );
  const checker = program.getTypeChecker();
  const exported = entries.flatMap(({ entry, file }) =>
    checker
      .getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(file)))
      .map((symbol) => ({
        name: `${entry}.${symbol.name}`,
        symbol: symbol.flags & SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol,
      })),
  );
  const names = new Map(
    exported
      .filter(
        ({ name, symbol }) => symbol.flags & SymbolFlags.Type && (published?.has(name) ?? true),
      )
      .map(({ name, symbol }) => [symbol, name]),
  );
  const lines = new Set();
  const isForeign = (symbol) =>
    symbol?.declarations?.some((node) => node.getSourceFile().fileName.includes("node_modules"));

  function addSignatures(path, signatures, enclosing) {
    for (const signature of signatures) {
      lines.add(`${path}: function`);
      signature.parameters.forEach((parameter, at) => {
        const { valueDeclaration: node } = parameter;
        const isOptional = node && (node.dotDotDotToken || checker.isOptionalParameter(node));
        add(
          `${path}(${at}${isOptional ? "?" : ""})`,
          checker.getTypeOfSymbol(parameter),
          enclosing,
        );
      });
      add(`${path} => `, signature.getReturnType(), enclosing);
    }
  }

  function addObject(path, type, enclosing) {
    const signatures = [...type.getCallSignatures(), ...type.getConstructSignatures()];
    if (signatures.length > 0) return addSignatures(path, signatures, enclosing);
    lines.add(`${path}: object`);
    for (const field of checker.getPropertiesOfType(type)) {
      if (isForeign(field) || field.name.startsWith("__")) continue;
      const mark = field.flags & SymbolFlags.Optional ? "?" : "";
      add(`${path}.${field.name}${mark}`, checker.getTypeOfSymbol(field), enclosing);
    }
    for (const index of checker.getIndexInfosOfType(type))
      add(`${path}[key]`, index.type, enclosing);
  }

  function add(path, written, enclosing = []) {
    const isGeneric = written.flags & TypeFlags.Instantiable;
    const type = isGeneric
      ? (checker.getBaseConstraintOfType(written) ?? checker.getUnknownType())
      : written;
    const name = names.get(type.aliasSymbol) ?? names.get(type.symbol);
    const isWhole = type.flags & (TypeFlags.Object | TypeFlags.Intersection);
    const inner = [...enclosing, type];
    if (type.isUnion()) for (const member of type.types) add(path, member, inner);
    else if (!isWhole) {
      const isImplied = type.flags & TypeFlags.Undefined && /\?\)?$/.test(path);
      if (!isImplied) lines.add(`${path}: ${checker.typeToString(type)}`);
    } else if (name && enclosing.length > 0) lines.add(`${path}: ${name}`);
    else if (enclosing.includes(type)) lines.add(`${path}: recursive`);
    else if (checker.isTupleType(type))
      checker.getTypeArguments(type).forEach((item, at) => add(`${path}[${at}]`, item, inner));
    else if (
      isForeign(type.symbol) &&
      type.objectFlags & (ObjectFlags.Reference | ObjectFlags.Interface)
    ) {
      lines.add(`${path}: ${type.symbol.name}`);
      if (/^(Readonly)?(Array|Map|Set)$|^(Promise|Iterable|ArrayLike)$/.test(type.symbol.name))
        checker
          .getTypeArguments(type)
          .slice(0, type.target.typeParameters.length)
          .forEach((item, at) => add(`${path}<${at}>`, item, inner));
    } else addObject(path, type, inner);
  }

  for (const { name, symbol } of exported) {
    if (symbol.flags & SymbolFlags.Type) {
      const type = checker.getDeclaredTypeOfSymbol(symbol);
      lines.add(`${name}: type`);
      add(name, type);
    }
    if (symbol.flags & SymbolFlags.Value) {
      const type = checker.getTypeOfSymbol(symbol);
      lines.add(`${name}: value`);
      if (symbol.flags & SymbolFlags.Class)
        addSignatures(`new ${name}`, type.getConstructSignatures(), [type]);
      else add(name, type);
    }
  }
  return [...lines].sort();
}
