/** The states that a run may keep, in bytes. A run with more is computed again between them. */
export const CHECKPOINT_BYTES = 256 * 2 ** 20;

/** Keeps every `stride`-th of a run's states. Whenever they fill their room, the stride doubles. */
export class Checkpoints {
  stride = 1;
  private states: Float64Array[] = [];
  private offered = 0;

  constructor(private readonly bytes: number) {}

  get count(): number {
    return this.states.length;
  }

  /** `copyState` is called only if the state is kept. */
  offer(copyState: () => Float64Array): void {
    if (this.offered++ % this.stride !== 0) return;
    const count = this.states.push(copyState());
    if (count < 2 || count * this.states[0].byteLength <= this.bytes) return;
    this.states = this.states.filter((_, at) => at % 2 === 0);
    this.stride *= 2;
  }

  /** The state that was offered as number `index` × `stride`. */
  at(index: number): Float64Array {
    return this.states[index];
  }
}
