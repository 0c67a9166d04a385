/** Measures the time that at least one of several overlapping spans covers. */
export class Coverage {
  covered = 0;
  #spans = 0;
  #since = 0;

  open(time: number): void {
    if (this.#spans++ === 0) this.#since = time;
  }

  close(time: number): void {
    if (--this.#spans === 0) this.covered += time - this.#since;
  }
}
