import { describe, expect, test } from "vitest";
import { applyEdits, type Edit, enclose, replace } from "../../src/engine/splice/edits.ts";

const TEXT = "0123456789";

const apply = (text: string, edits: Edit[], indentation = {}) =>
  applyEdits(text, edits, { char: " ", verbatim: [], ...indentation });

const around = (start: number, end: number, [before = "", after = ""] = "()", shift = 0) =>
  enclose({ start, end }, before, after, shift);

const shifted = (start: number, end: number, shift: number) => around(start, end, "", shift);

describe.each([
  ["as listed", (edits: Edit[]) => edits],
  ["in reverse", (edits: Edit[]) => edits.toReversed()],
])("edits given %s", (_, order) => {
  test.each([
    ["replacements that cross", [replace(1, 4), replace(3, 6)], 3],
    ["a replacement in another", [replace(1, 6), replace(2, 3)], 2],
    ["one range replaced twice", [replace(1, 4, "a"), replace(1, 4, "b")], 1],
    ["an insertion in a replacement", [replace(1, 4), replace(2, 2, "a")], 2],
    ["an enclosure in a replacement", [replace(1, 6), around(2, 4)], 2],
    ["enclosures that cross", [around(1, 4), around(3, 6)], 3],
    ["a replacement that leaves its enclosure", [around(1, 4), replace(3, 5)], 3],
    ["one that leaves only the inner enclosure", [around(0, 9), around(1, 4), replace(3, 5)], 3],
  ])("refuse %s", (_, edits, offset) => {
    expect(() => apply(TEXT, order(edits))).toThrow(`edits overlap at offset ${offset}`);
  });

  test.each([
    ["replacements that touch", [replace(1, 3, "a"), replace(3, 5)], "0a56789"],
    ["enclosures that touch", [around(1, 3), around(3, 5, "[]")], "0(12)[34]56789"],
    ["enclosures with one start", [around(1, 5), around(1, 3, "[]")], "0([12]34)56789"],
    ["enclosures with one end", [around(1, 5), around(3, 5, "[]")], "0(12[34])56789"],
    ["a replacement of all that is enclosed", [around(1, 3), replace(1, 3, "a")], "0(a)3456789"],
    ["an insertion before a replacement", [replace(1, 1, "a"), replace(1, 3, "b")], "0ab3456789"],
    ["an insertion before an enclosure", [replace(1, 1, "a"), around(1, 3)], "0a(12)3456789"],
    ["an insertion after an enclosure", [around(1, 3), replace(3, 3, "a")], "0(12)a3456789"],
    ["an insertion before an empty enclosure", [replace(1, 1, "a"), around(1, 1)], "0a()123456789"],
    ["an empty enclosure first in another", [around(1, 3), around(1, 1, "[]")], "0([]12)3456789"],
    ["an edit after an empty enclosure", [around(1, 1), replace(2, 3, "a")], "0()1a3456789"],
    ["an enclosure that does nothing", [replace(1, 4, "a"), shifted(2, 2, 2)], "0a456789"],
    [
      "an edit after two enclosures",
      [around(0, 4), around(1, 2, "[]"), replace(5, 6, "a")],
      "(0[1]23)4a6789",
    ],
  ])("allow %s", (_, edits, expected) => {
    expect(apply(TEXT, order(edits))).toBe(expected);
  });
});

test("at one place, the earlier edit is the first or the outer", () => {
  expect(apply("ab", [replace(1, 1, "x"), replace(1, 1, "y")])).toBe("axyb");
  expect(apply("ab", [around(0, 1), around(0, 1, "[]")])).toBe("([a])b");
  expect(apply("ab", [around(1, 1), around(1, 1, "[]")])).toBe("a([])b");
});

test("an empty enclosure may have text on one side only", () => {
  const range = { start: 1, end: 1 };
  expect(apply("ab", [enclose(range, "(", "")])).toBe("a(b");
  expect(apply("ab", [enclose(range, "", ")")])).toBe("a)b");
});

describe("a shift", () => {
  test.each([
    ["indents each line that starts in the range", "a\nb\n c\nd", 6, 2, "a\n  b\n   c\nd"],
    ["indents a line that starts at its end", "a\nb", 2, 2, "a\n  b"],
    ["leaves blank lines", "a\n\n \t\n\r\n \r\nb", 12, 1, "a\n\n \t\n\r\n \r\n b"],
    ["takes indentation away", "a\n   b\n\t\t\tc", 11, -2, "a\n b\n\tc"],
    ["takes away no code", "a\n b\nc", 6, -2, "a\nb\nc"],
    ["takes away nothing past its end", "a\n   b", 3, -2, "a\n  b"],
  ])("%s", (_, text, end, shift, expected) => {
    expect(apply(text, [shifted(0, end, shift)])).toBe(expected);
  });

  test("adds to the shifts around it, in the file's own character", () => {
    const edits = [shifted(0, 5, 1), shifted(2, 4, 2)];
    expect(apply("a\nb\nc\nd", edits, { char: "\t" })).toBe("a\n\tb\n\t\t\tc\nd");
  });

  test("leaves lines that start inside a value", () => {
    const text = "`a``b``\nc`\nd`\ne`\nf";
    const verbatim = [...text.matchAll(/`([^`]*)`/g)].map(({ 1: value, index }) => ({
      start: index + 1,
      end: index + 1 + value.length,
    }));
    expect(apply(text, [shifted(0, text.length, 1)], { verbatim })).toBe(
      "`a``b``\nc`\n d`\ne`\n f",
    );
  });

  test("moves the line after a value that ends with its own line", () => {
    const verbatim = [{ start: 0, end: 3 }];
    expect(apply("`a`\nb", [shifted(0, 5, 1)], { verbatim })).toBe("`a`\n b");
  });

  test.each([
    [2, "x\n\n\r\n\ty\nz", "x\n\n\r\n  \ty\n  z"],
    [-2, "x\n   y\n z\n\t\t\tw", "x\n y\nz\n\tw"],
  ])("of %i moves inserted lines too, except empty ones", (shift, inserted, expected) => {
    expect(apply("ab", [shifted(0, 2, shift), replace(1, 1, inserted)])).toBe(`a${expected}b`);
  });

  test("does not move the enclosure's own text", () => {
    expect(apply("a\nb", [enclose({ start: 0, end: 3 }, "{\n", "\n}", 2)])).toBe("{\na\n  b\n}");
  });
});
