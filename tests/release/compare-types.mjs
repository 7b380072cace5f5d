// Plain assignability cannot judge a release: it lets a method's parameter narrow, and it refuses a
// class that has gained a member. So this walks both types, and asks the checker at the leaves.
import ts from 'typescript';
import { COMPILER_OPTIONS, resolveAlias } from './declarations.mjs';

const { TypeFlags, SymbolFlags, SignatureKind } = ts;
// Release 1's declarations name members that were stripped as internal.
const NO_SUCH_MEMBER = 2339;

/** What breaks a program written against the `frozen` file. `entries` maps import paths to files. */
export function typeBreaks(frozen, entries) {
  const program = ts.createProgram([frozen, ...Object.values(entries)], COMPILER_OPTIONS);
  const checker = program.getTypeChecker();
  // A name that no longer resolves would be `any`, which everything fits.
  const breaks = program
    .getSemanticDiagnostics(program.getSourceFile(frozen))
    .filter(({ code }) => code !== NO_SUCH_MEMBER)
    .map(({ messageText }) => `${frozen}: ${ts.flattenDiagnosticMessageText(messageText, ' ')}`);
  const compare = comparer(checker);
  const isValue = (symbol) =>
    resolveAlias(checker, symbol).flags & SymbolFlags.Value &&
    !symbol.declarations.some(ts.isTypeOnlyExportDeclaration);

  for (const module of checker.getAmbientModules()) {
    const entry = /^"entry\/(.*)"$/.exec(module.name)?.[1];
    if (!entry) continue;
    const file = entries[entry] && program.getSourceFile(entries[entry]);
    const current = file ? checker.getExportsOfModule(checker.getSymbolAtLocation(file)) : [];
    for (const was of checker.getExportsOfModule(module)) {
      const path = `${entry} ${was.name}`;
      const now = current.find(({ name }) => name === was.name);
      if (!now || (isValue(was) && !isValue(now))) {
        breaks.push(`${path} was removed`);
        continue;
      }
      const pair = [was, now].map((symbol) => resolveAlias(checker, symbol));
      if (isValue(was)) breaks.push(...compare(...pair.map(checker.getTypeOfSymbol), true, path));
      if (!(pair[0].flags & SymbolFlags.Type)) continue;
      // A named type is judged where it is used. By itself it must hold in one direction at least.
      const types = pair.map(checker.getDeclaredTypeOfSymbol);
      const asResult = compare(...types, true, path);
      if (compare(...types, false, path).length > 0) breaks.push(...asResult);
    }
  }
  return [...new Set(breaks)];
}

/** `out` is true where the package gives the value, and false where the user does. */
function comparer(checker) {
  const verdicts = new Map();
  const membersOf = (type) => (type.isUnion() ? type.types : [type]);
  const isGeneric = (type) => type.flags & TypeFlags.Instantiable;
  const isObject = (type) =>
    type.isIntersection() ? type.types.every(isObject) : type.flags & TypeFlags.Object;
  const isLibrary = (symbol) =>
    symbol?.declarations?.[0]?.getSourceFile().fileName.includes('/node_modules/');
  const isLibraryClass = ({ symbol }) =>
    isLibrary(symbol) && symbol.flags & (SymbolFlags.Class | SymbolFlags.Interface);
  const isErrorCodes = (type) =>
    ['USAGE', 'LIMIT_EXCEEDED'].every((code) =>
      membersOf(type).some(({ value }) => value === code),
    );
  const isRequired = (symbol) => !(symbol.flags & SymbolFlags.Optional);
  const isPublic = ({ valueDeclaration: node }) =>
    !node || !(ts.getCombinedModifierFlags(node) & ts.ModifierFlags.NonPublicAccessibilityModifier);

  function compare(was, now, out, path) {
    if (was === now) return [];
    const key = `${was.id} ${now.id} ${out}`;
    if (!verdicts.has(key)) {
      verdicts.set(key, []); // A recursive type is assumed to fit while it is being compared.
      verdicts.set(key, judge(was, now, out, path));
    }
    return verdicts.get(key);
  }

  function judge(was, now, out, path) {
    const [from, to] = out ? [now, was] : [was, now];
    const changed = () => [
      `${path} was ${out ? 'widened' : 'narrowed'} from ${checker.typeToString(was)} to ${checker.typeToString(now)}`,
    ];
    if (to.flags & (TypeFlags.Any | TypeFlags.Unknown | TypeFlags.Void)) return [];
    if (from.isUnion() || to.isUnion()) {
      const mayGrow = out && isErrorCodes(was);
      return membersOf(from).flatMap((given) => {
        if (mayGrow && given.isStringLiteral()) return [];
        const tries = membersOf(to).map((taken) =>
          out ? compare(taken, given, out, path) : compare(given, taken, out, path),
        );
        if (tries.some((found) => found.length === 0)) return [];
        const objects = tries.filter((_, index) => isObject(membersOf(to)[index]));
        return isObject(given) && objects.length === 1 ? objects[0] : changed();
      });
    }
    // What is computed from a type parameter has no shape yet. The frozen programs instantiate it.
    if (isGeneric(was) && isGeneric(now) && !was.isTypeParameter()) return [];
    if (isGeneric(was) || isGeneric(now)) {
      if (was.isTypeParameter() && now.isTypeParameter()) return [];
      return compare(boundOf(was), boundOf(now), out, path);
    }
    if (was.isIntersection() && now.isIntersection() && !isObject(was)) {
      const kept = (part) => now.types.some((other) => !compare(part, other, out, path).length);
      return was.types.every(kept) ? [] : changed();
    }
    const isList = (type) => checker.isArrayType(type) || checker.isTupleType(type);
    const sameContainer =
      (was.target && was.target === now.target && (isList(was) || isLibraryClass(was))) ||
      (checker.isArrayType(from) && to.symbol?.name === 'ReadonlyArray');
    if (sameContainer) {
      const items = checker.getTypeArguments(now);
      return checker
        .getTypeArguments(was)
        .flatMap((item, index) => (items[index] ? compare(item, items[index], out, path) : []));
    }
    const isLeaf = (type) => !isObject(type) || isList(type) || isLibraryClass(type);
    if (isLeaf(was) || isLeaf(now)) return checker.isTypeAssignableTo(from, to) ? [] : changed();
    // Only the package makes instances of its classes, so they may grow wherever they appear.
    const sameClass = was.symbol?.flags & SymbolFlags.Class && was.symbol.name === now.symbol?.name;
    return compareObjects(was, now, out || Boolean(sameClass), path);
  }

  function boundOf(type) {
    const bound = isGeneric(type) ? checker.getBaseConstraintOfType(type) : type;
    return bound && !isGeneric(bound) ? bound : checker.getUnknownType();
  }

  function compareObjects(was, now, out, path) {
    const [before, after] = [was, now].map(
      (type) => new Map(checker.getPropertiesOfType(type).map((it) => [it.escapedName, it])),
    );
    const breaks = [];
    for (const [name, member] of before) {
      if (!isPublic(member)) continue;
      const kept = after.get(name);
      if (!kept || !isPublic(kept)) breaks.push(`${path}.${name} was removed`);
      else if (!isLibrary(member) || member.declarations[0] !== kept.declarations?.[0])
        breaks.push(
          ...compare(...[member, kept].map(checker.getTypeOfSymbol), out, `${path}.${name}`),
        );
    }
    for (const [name, member] of out ? [] : after) {
      if (isRequired(member) && !(before.has(name) && isRequired(before.get(name))))
        breaks.push(`${path}.${name} is newly required`);
    }
    for (const { keyType, type } of checker.getIndexInfosOfType(was)) {
      const kept = checker.getIndexInfosOfType(now).find((info) => info.keyType === keyType);
      breaks.push(
        ...(kept ? compare(type, kept.type, out, `${path}[]`) : [`${path}[] was removed`]),
      );
    }
    for (const kind of [SignatureKind.Call, SignatureKind.Construct]) {
      const signaturesOf = (type) =>
        checker
          .getSignaturesOfType(type, kind)
          .filter(({ declaration }) => isPublic({ valueDeclaration: declaration }));
      for (const signature of signaturesOf(was)) {
        const tries = signaturesOf(now).map((it) => compareSignatures(signature, it, out, path));
        tries.sort((a, b) => a.length - b.length);
        breaks.push(...(tries[0] ?? [`${path}() was removed`]));
      }
    }
    return [...new Set(breaks)];
  }

  function compareSignatures(was, now, out, path) {
    const breaks = compare(was.getReturnType(), now.getReturnType(), out, `${path}()`).slice();
    if (out && now.minArgumentCount > was.minArgumentCount)
      breaks.push(`${path} has a new required parameter`);
    was.parameters.forEach(({ name }, index) => {
      const types = [was, now].map((signature) => signature.getTypeParameterAtPosition(index));
      if (index >= now.parameters.length && !checker.hasEffectiveRestParameter(now))
        breaks.push(`${path}(${name}) was removed`);
      else breaks.push(...compare(...types, !out, `${path}(${name})`));
    });
    was.typeParameters?.forEach((parameter, index) => {
      const kept = now.typeParameters?.[index];
      if (kept)
        breaks.push(...compare(boundOf(parameter), boundOf(kept), !out, `${path}<${index}>`));
    });
    return breaks;
  }

  return compare;
}
