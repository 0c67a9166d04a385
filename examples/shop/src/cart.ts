import { priceOf } from "./prices.js";

export class Cart {
  total = 0;

  add(item: string, count = 1): number {
    this.total += priceOf(item) * count;
    return this.total;
  }
}
