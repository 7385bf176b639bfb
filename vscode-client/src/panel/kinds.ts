/** Sorting a long list of families by what they are. */

/** Each kind with the number of its families, in the order in which the kinds first appear. */
export function countKinds(families: readonly { kind: string }[]): [kind: string, count: number][] {
  const counts = new Map<string, number>();
  for (const { kind } of families) counts.set(kind, (counts.get(kind) ?? 0) + 1);
  return [...counts];
}

/** The families of a kind. If there is none of it, as after the last has been inserted, they are all shown again. */
export function ofKind<T extends { kind: string }>(families: readonly T[], kind: string | null): readonly T[] {
  const matching = families.filter((family) => family.kind === kind);
  return matching.length > 0 ? matching : families;
}
