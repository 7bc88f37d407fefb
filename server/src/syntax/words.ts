/** A list of 32-bit numbers that grows, and keeps its storage from one file to the next. */
export class Words {
  length = 0;
  private data = new Int32Array(16_384);

  push(word: number): void {
    if (this.length === this.data.length) this.grow();
    this.data[this.length++] = word;
  }

  /** A copy of the words so far. */
  toArray(): Int32Array {
    return this.data.slice(0, this.length);
  }

  private grow(): void {
    const larger = new Int32Array(this.length * 2);
    larger.set(this.data);
    this.data = larger;
  }
}
