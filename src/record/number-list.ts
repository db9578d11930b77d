/** A typed array that grows. */
export class NumberList<Items extends Int32Array | Float64Array> {
  /** The first `length` items are in use. */
  items: Items;
  length = 0;

  constructor(private readonly type: new (length: number) => Items) {
    this.items = new type(64);
  }

  push(item: number): void {
    if (this.length === this.items.length) this.grow();
    this.items[this.length++] = item;
  }

  private grow(): void {
    const items = new this.type(this.length * 2);
    items.set(this.items);
    this.items = items;
  }

  /** The items in use, without copying them. */
  view(): Items {
    return this.items.subarray(0, this.length) as Items;
  }

  /** Gives away a copy of the items, and starts afresh. */
  take(): Items {
    const items = this.items.slice(0, this.length) as Items;
    this.length = 0;
    return items;
  }
}
