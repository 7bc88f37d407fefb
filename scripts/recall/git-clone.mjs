// Reads past commits out of a git clone, bare or not, and leaves the clone as it is.
import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { scratchFolder } from "./scratch.mjs";

/** The files that say something of a Ruby project. Images and the like would only cost time. */
const RUBY_PROJECT_FILE =
  /\.(rb|rake|ru|gemspec|erb|jbuilder|lock|sql)$|(^|\/)(Gemfile|Rakefile|\.gitignore)$|^(bin|exe)\//;

function git(args, { env, ...options } = {}) {
  return execFileSync("git", args, {
    encoding: "utf8",
    maxBuffer: 2 ** 30,
    stdio: "pipe",
    // A partial clone would otherwise download the files that it lacks.
    env: { ...process.env, GIT_NO_LAZY_FETCH: "1", ...env },
    ...options,
  });
}

export function hasCommit(clone, commit) {
  try {
    git(["-C", clone, "cat-file", "-e", `${commit}^{commit}`]);
    return true;
  } catch {
    return false;
  }
}

/** Writes the Ruby files of a commit to a scratch folder, and returns that folder. */
export function checkOut(clone, commit) {
  const folder = scratchFolder();
  const env = {
    GIT_DIR: git(["-C", clone, "rev-parse", "--absolute-git-dir"]).trim(),
    GIT_WORK_TREE: folder,
    GIT_INDEX_FILE: join(scratchFolder(), "index"),
  };
  git(["read-tree", commit], { env, cwd: folder });
  const paths = git(["ls-files", "-z"], { env, cwd: folder }).split("\0");
  const input = paths.filter((path) => RUBY_PROJECT_FILE.test(path)).join("\0");
  git(["checkout-index", "-z", "--stdin"], { env, cwd: folder, input });
  return folder;
}
