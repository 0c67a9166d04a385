import { Cart } from "./cart.js";

const cart = new Cart();
cart.add("tea", 2);
try {
  cart.add("soup");
} catch (error) {
  console.log(`Sorry, ${(error as Error).message}.`);
}
console.log(`To pay: ${cart.total}`);
