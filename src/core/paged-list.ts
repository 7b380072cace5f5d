export const PAGE_SIZE = 256;

/** A function stands for a full page that is made when it is first read. */
type Page<T> = T[] | (() => T[]);

const itemsOf = <T>(page?: Page<T>): T[] => (typeof page === 'function' ? page() : (page ?? []));

/** A list whose clones share each page until one of them writes to it. */
export class PagedList<T> {
  private readonly unshared = new Set<Page<T>>();

  private constructor(private readonly pages: Page<T>[]) {}

  static from<T>(items: readonly T[] = []): PagedList<T> {
    return new PagedList(inPages(items));
  }

  get length(): number {
    const last = this.pages.length - 1;
    return last < 0 ? 0 : last * PAGE_SIZE + itemsOf(this.pages[last]).length;
  }

  get(index: number): T | undefined {
    return itemsOf(this.pages[Math.floor(index / PAGE_SIZE)])[index % PAGE_SIZE];
  }

  set(index: number, item: T): void {
    const number = Math.floor(index / PAGE_SIZE);
    if (!this.unshared.has(this.pages[number])) {
      this.pages[number] = itemsOf(this.pages[number]).slice();
      this.unshared.add(this.pages[number]);
    }
    itemsOf(this.pages[number])[index % PAGE_SIZE] = item;
  }

  /** Sets `count` items. If they are exactly one page, `make` waits until that is read. */
  setRun(start: number, count: number, make: () => T[]): void {
    if (start % PAGE_SIZE === 0 && count === PAGE_SIZE) {
      let items: T[] | undefined;
      this.pages[start / PAGE_SIZE] = () => (items ??= make());
    } else {
      make().forEach((item, offset) => this.set(start + offset, item));
    }
  }

  /** A copy of the first `length` items. */
  clone(length = this.length): PagedList<T> {
    this.unshared.clear();
    const pages = this.pages.slice(0, Math.ceil(length / PAGE_SIZE));
    const rest = length % PAGE_SIZE;
    if (length < this.length && rest > 0) pages.push(itemsOf(pages.pop()).slice(0, rest));
    return new PagedList(pages);
  }

  toArray(): T[] {
    return Array.from({ length: this.length }, (_, index) => this.get(index) as T);
  }

  /** The runs of items that `earlier` lacks or has otherwise. Shared pages are not looked at. */
  *changesSince(earlier?: PagedList<T>): Generator<[start: number, items: T[]]> {
    for (const [number, stored] of this.pages.entries()) {
      if (stored === earlier?.pages[number]) continue;
      const [page, before] = [stored, earlier?.pages[number]].map(itemsOf);
      for (let end = 0; end < page.length; end++) {
        const start = end;
        while (end < page.length && page[end] !== before[end]) end++;
        if (end > start) yield [number * PAGE_SIZE + start, page.slice(start, end)];
      }
    }
  }
}

export function inPages<T>(items: readonly T[]): T[][] {
  return Array.from({ length: Math.ceil(items.length / PAGE_SIZE) }, (_, number) =>
    items.slice(number * PAGE_SIZE, (number + 1) * PAGE_SIZE),
  );
}
