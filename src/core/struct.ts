import { Struct, type Field, type Provable } from 'o1js';

export type StructOf<T> = (new (value: T) => T) &
  Omit<Provable<T, T>, 'fromFields'> & {
    _isStruct: true;
    fromFields(fields: Field[], auxiliary?: unknown[]): T;
    toInput(value: T): { fields?: Field[]; packed?: [Field, number][] };
    empty(): T;
  };

/**
 * o1js's `Struct`, typed by an interface. `Struct`'s inferred type names files that o1js does not
 * export, so a class built on it cannot be written to a declaration file.
 */
export function structOf<T>(layout: { [K in keyof T]: unknown }): StructOf<T> {
  return Struct(layout) as unknown as StructOf<T>;
}
