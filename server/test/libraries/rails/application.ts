import { ancestorsOf } from "../../../src/graph/ancestors";
import { SourceFile } from "../../../src/syntax/source-file";
import { definitionsOf } from "../../../src/views/navigation";
import { lineOf } from "../../../src/views/places";
import { subjectAt } from "../../../src/views/subject";
import { engineFor, outliner, relativePath, splitFiles } from "../../support/project";

export const APPLICATION = {
  "config/application.rb": "module Shop\n  class Application < Rails::Application\n  end\nend\n",
  "app/models/application_record.rb": "class ApplicationRecord < ActiveRecord::Base\n  primary_abstract_class\nend\n",
  "app/controllers/application_controller.rb": "class ApplicationController < ActionController::Base\nend\n",
};

/** A library that has some files, by absolute path. `require "x"` finds the one that ends in `/lib/x.rb`. */
export function libraryOf(texts) {
  const files = Object.entries(texts).map(
    ([path, text]) => new SourceFile(path, text, outliner.outline(path.endsWith(".rb") ? text : ""), "library"),
  );
  return {
    feature: (feature) => files.find(({ path }) => path.endsWith(`/lib/${feature}.rb`)),
    file: (path) => files.find((file) => file.path === path),
    filesIn: () => [],
    filesFor: () => [],
    fileBelow: () => undefined,
  };
}

/** The program of a fixture, inside an application that has the usual base classes. */
export function application(fixture, options = {}) {
  return engineFor({ ...APPLICATION, ...splitFiles(fixture) }, options).program;
}

export function chainOf({ graph }, name) {
  return ancestorsOf(graph.namespaceNamed(name))
    .filter(({ origin }) => origin !== "core")
    .map(({ label }) => label);
}

/** The names that macros made for a class, with `.` before those of the class side. Accessories are left out. */
export function madeFor({ graph }, name) {
  const made = (lookup) =>
    ancestorsOf(lookup)
      .flatMap(({ methods }) => [...methods.values()])
      .filter(({ body }) => body.kind === "generated" && !body.accessory)
      .map((method) => method.name);
  const model = graph.namespaceNamed(name);
  return [...made(model), ...made(model.singleton).map((each) => `.${each}`)].sort();
}

/** For each `‸` in a fixture, in order: the lines that Go to Definition leads to, as their text. */
export function definitionsAtMarks(fixture, options = {}) {
  const marked = Object.entries(splitFiles(fixture));
  const program = application(
    Object.fromEntries(marked.map(([path, text]) => [path, text.replaceAll("‸", "")])),
    options,
  );
  return marked.flatMap(([path, text]) => {
    const file = program.files.find((each) => relativePath(each) === path);
    return [...text.matchAll(/‸/g)].map(({ index }, before) => {
      const subject = subjectAt({ program, file, offset: index - before });
      const sites = subject ? definitionsOf(subject).filter(Boolean) : [];
      return sites.map((site) => site.file.text.split("\n")[lineOf(site) - 1].trim()).join(" | ");
    });
  });
}
