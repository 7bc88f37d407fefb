import type { SourceFile } from "../syntax/source-file";

/**
 * The gems and the standard library. The loader asks only for what the project needs. Every file has the role
 * `library`, and one path always gives the same object.
 */
export interface Library {
  /** The file that `require feature` loads, such as `active_record/base`. */
  feature(feature: string): SourceFile | undefined;
  /** The file at an absolute path inside a library, for `require_relative`. */
  file(path: string): SourceFile | undefined;
  /** The Ruby files in a library's folder, in path order, for `Dir["folder/*.rb"]`. */
  filesIn(folder: string): Iterable<SourceFile>;
  /** The files to try, best first, for a constant such as `Sidekiq` or `Devise::Mailer` that nothing loaded so far defines. */
  filesFor(constant: string): Iterable<SourceFile>;
  /** A Ruby file in a folder that is named after a constant, such as action_cable/channel/ for `ActionCable::Channel`. */
  fileBelow(constant: string): SourceFile | undefined;
}
