// This test fails on purpose. docs/debugging.md finds out why.
import assert from "node:assert/strict";
import test from "node:test";
import { totalOf } from "../src/invoice.js";

test("five items get no discount", () => {
  assert.equal(totalOf("tea,2,4\njam,3,4"), 20);
});
