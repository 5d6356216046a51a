import { execFileSync } from "node:child_process";
import { parse } from "csv-parse/sync";
import { expect, test } from "vitest";
import { codeBlock, forAnnotation, forCsv, forLog, forMarkdown, forMarkup, shellCommand } from "./escape.js";

test("markup and Markdown stay text", () => {
  expect(forMarkup(`<a href="x">'&\u0001`)).toBe("&lt;a href=&quot;x&quot;&gt;&#39;&amp;\\u0001");
  expect(forMarkdown("a|b\n# [c](d) <e> `f`")).toBe("a\\|b \\# \\[c\\](d) &lt;e&gt; \\`f\\`");
  expect(codeBlock("```\nx")).toBe("````\n```\nx\n````");
});

test("a log line can neither move the cursor nor command a CI runner", () => {
  expect(forLog("\u001b[2Jok\r\n  ::error::x")).toBe("\\u001b[2Jok\\u000d\n  : :error::x");
  expect(forAnnotation("50%\n::error::x")).toBe("50%25%0A::error::x");
  expect(forAnnotation("a,b:c", true)).toBe("a%2Cb%3Ac");
});

test("a name in a CSV is one cell, and no formula", () => {
  expect(parse(['=HYPERLINK("x")', "-1", "a,b\nc"].map(forCsv).join(","))).toEqual([
    [`'=HYPERLINK("x")`, "'-1", "a,b\nc"],
  ]);
});

test("a replay command gives a shell exactly its words", () => {
  const words = ["a b", "it's", "$(echo no)", "*", "", "plain"];
  expect(execFileSync("sh", ["-c", shellCommand(["printf", "%s|", ...words])], { encoding: "utf8" })).toBe(
    `${words.join("|")}|`,
  );
});
