export function parseOrder(text) {
  return text.split("\n").map((row) => parseRow(row));
}

function parseRow(row) {
  const [item, count, price] = row.split(",");
  return { item, count: Number(count), price: Number(price) };
}
