import { dependOn } from "../dependencies";

/** The methods or constants of a namespace. Who asks for one depends on its name, and who lists them on the table. */
export class NameTable<V> extends Map<string, V> {
  override get(name: string): V | undefined {
    dependOn(name);
    return super.get(name);
  }

  override has(name: string): boolean {
    dependOn(name);
    return super.has(name);
  }

  override get size(): number {
    dependOn(this);
    return super.size;
  }

  override keys(): MapIterator<string> {
    dependOn(this);
    return super.keys();
  }

  override values(): MapIterator<V> {
    dependOn(this);
    return super.values();
  }

  override entries(): MapIterator<[string, V]> {
    dependOn(this);
    return super.entries();
  }

  override forEach(visit: (value: V, name: string, map: Map<string, V>) => void): void {
    dependOn(this);
    super.forEach(visit);
  }

  override [Symbol.iterator](): MapIterator<[string, V]> {
    return this.entries();
  }
}
