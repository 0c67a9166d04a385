// docs/debugging.md breaks the second test, and then finds out how.
import assert from "node:assert/strict";
import test from "node:test";
import { totalOf } from "../src/invoice.js";

test("ten items are a tenth cheaper", () => {
  assert.equal(totalOf("tea,10,4"), 36);
});

test("five items get no discount", () => {
  assert.equal(totalOf("tea,2,4\njam,3,4"), 20);
});
