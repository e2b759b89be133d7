// Fills dist/ with what the .vsix carries: the extension in one file, and the linter's wheel.

const { execFileSync } = require("node:child_process");
const fs = require("node:fs");
const os = require("node:os");
const path = require("node:path");
const esbuild = require("esbuild");

const REPOSITORY = path.join(__dirname, "..", "..");
const DIST = path.join(__dirname, "dist");
const WHEEL_SOURCES = ["pyproject.toml", "README.md", "isbdm_lint", "checks", "schemas"];
const PYTHON = process.env.PYTHON ?? (process.platform === "win32" ? "py" : "python3");

fs.rmSync(DIST, { recursive: true, force: true });
esbuild.buildSync({
  entryPoints: [path.join(__dirname, "src", "extension.js")],
  outfile: path.join(DIST, "extension.js"),
  bundle: true,
  minify: true,
  platform: "node",
  external: ["vscode"],
});

// setuptools would take deleted modules from an earlier build/ into the wheel, so it is given a clean copy.
const copy = fs.mkdtempSync(path.join(os.tmpdir(), "isbdm-lint-"));
try {
  for (const name of WHEEL_SOURCES) {
    fs.cpSync(path.join(REPOSITORY, name), path.join(copy, name), { recursive: true });
  }
  execFileSync(PYTHON, ["-m", "pip", "wheel", "--quiet", "--no-deps", "--wheel-dir", DIST, copy], { stdio: "inherit" });
} finally {
  fs.rmSync(copy, { recursive: true });
}
