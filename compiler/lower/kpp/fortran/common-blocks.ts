// COMMON shares storage by position. The first declaration of a block holds its values.
import { unsupported } from "../../../../grammar/fortran/syntax.js";
import type { Span } from "../../../../io/source.js";
import { addressAt, countElements, knownShape, offsetOf } from "./arrays.js";
import type { ProgramState } from "./context.js";
import { fail } from "./errors.js";
import type { FortranVariable } from "./scope.js";

const KPP_BLOCKS = /^(INT|CHAR)?GDATA$/;

const typeKey = ({ type }: FortranVariable): string =>
  `${type?.base} ${type?.bytes} ${type?.length}`;

function sizeOf({ bounds }: FortranVariable): number {
  const shape = knownShape(bounds);
  return shape ? countElements(shape) : NaN;
}

const totalSize = (members: readonly FortranVariable[]): number =>
  members.reduce((size, member) => size + sizeOf(member), 0);

/** Gives the last of a scope's members of a block, so far, its storage. */
export function joinCommonBlock(
  name: string,
  members: readonly FortranVariable[],
  span: Span,
  { commonBlocks }: ProgramState,
): void {
  const member = members.at(-1)!;
  member.isInCommon = true;
  if (KPP_BLOCKS.test(name)) {
    member.error = unsupported(
      `declaring KPP's own COMMON /${name}/`,
      span,
      "include the Global.h header",
    );
    return;
  }
  if (!commonBlocks.has(name)) commonBlocks.set(name, []);
  const block = commonBlocks.get(name)!;
  const layout = (variable: FortranVariable): string =>
    typeKey(variable) + JSON.stringify(variable.bounds);
  if (members.every((each, at) => at >= block.length || layout(each) === layout(block[at]))) {
    if (members.length > block.length) block.push(member);
    else member.association = block[members.length - 1];
    return;
  }

  // The same storage in other pieces: each element must still meet one of its own type.
  const start = totalSize(members.slice(0, -1));
  const end = start + sizeOf(member);
  const pieces = block
    .map((variable, at) => ({ variable, start: totalSize(block.slice(0, at)) }))
    .filter((piece) => !(piece.start >= end));
  const met = [...members, ...pieces.map(({ variable }) => variable)];
  const isOneType = met.every(
    (each) => typeKey(each) === typeKey(member) && each.type?.base !== "structure",
  );
  if (!isOneType || !(end <= totalSize(pieces.map(({ variable }) => variable)))) {
    const error = unsupported(
      `COMMON /${name}/ with other types or sizes than it has elsewhere`,
      span,
    );
    for (const variable of [member, ...block]) variable.error = error;
    return;
  }
  member.association = {
    storage: pieces
      .filter((piece) => piece.start + sizeOf(piece.variable) > start)
      .map(({ variable }) => variable),
    address: (subscripts, at) => {
      const offset = start + offsetOf(member, subscripts, at);
      const piece = pieces.findLast((each) => each.start <= offset);
      if (!piece) fail("invalid-value", `this lies outside COMMON /${name}/`, at);
      const { variable } = piece;
      return variable.isArray
        ? addressAt(variable, offset - piece.start, at)
        : variable.address([], at);
    },
  };
}
