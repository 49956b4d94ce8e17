const RENEW_AFTER = 1024;

/**
 * A Map whose entries come and go all through a market. V8 links each used-up table of a Map to the next. Once one of
 * them is old, the collector keeps all the later ones and their values, and the market takes two or three times as
 * long. Moving to a new Map now and then cuts that chain.
 */
export class TurnoverMap<Key, Value> {
  private map: Map<Key, Value>;
  private deletions = 0;

  constructor(source?: TurnoverMap<Key, Value>) {
    this.map = new Map(source?.map);
  }

  get(key: Key): Value | undefined {
    return this.map.get(key);
  }

  set(key: Key, value: Value): void {
    this.map.set(key, value);
  }

  delete(key: Key): boolean {
    if (!this.map.delete(key)) return false;
    // A long map is copied seldom enough that each deletion pays for only a part of an entry.
    if (++this.deletions > RENEW_AFTER + 8 * this.map.size) {
      this.map = new Map(this.map);
      this.deletions = 0;
    }
    return true;
  }

  /** The values, in the order in which their keys were added. */
  list(): Value[] {
    return [...this.map.values()];
  }
}
