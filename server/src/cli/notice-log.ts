import type { Notice } from "../evidence/finding";
import { describeMissingGems } from "../workspace/library/search-path";
import { ProgressBar } from "./progress-bar";
import { plain, printError } from "./terminal";
import { describeNotice } from "./working-directory";

/** Prints each notice once, on standard error, and keeps it for the formats that list notices. */
export class NoticeLog {
  readonly notices: Notice[] = [];
  readonly progress = new ProgressBar();
  private readonly seen = new Set<string>();
  /** These wait, so that those of all projects make one line. */
  private readonly aboutGems: Notice[] = [];

  add(notice: Notice): void {
    const message = describeNotice(notice);
    if (this.seen.has(message)) return;
    this.seen.add(message);
    this.notices.push({ path: notice.path, message });
    if (notice.missingGems) this.aboutGems.push(notice);
    else this.print(message);
  }

  printMissingGems(): void {
    const notices = this.aboutGems.splice(0);
    const [first] = notices;
    if (!first) return;
    const gems = [...new Set(notices.flatMap(({ missingGems = [] }) => missingGems))];
    this.print(notices.length === 1 ? describeNotice(first) : describeMissingGems(`${notices.length} projects`, gems));
  }

  private print(message: string): void {
    this.progress.clear();
    printError(`mixin-lens: ${plain(message)}\n`);
  }
}
