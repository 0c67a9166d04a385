import { parseOrder } from "./order.js";

export function totalOf(text) {
  const rows = parseOrder(text);
  const sum = rows.reduce((sum, row) => sum + row.count * row.price, 0);
  const items = rows.reduce((items, row) => items + row.count, 0);
  return sum - discountOn(sum, items);
}

/** Ten items or more are a tenth cheaper. */
function discountOn(sum, items) {
  return items >= 10 ? sum / 10 : 0;
}
