import { readdirSync } from "node:fs";
import { textIfAny } from "./disk";
import { childPath } from "./paths";

/** Files that hold Ruby among other text. Rails runs its YAML files through ERB. */
const TEMPLATE_NAME = /\.(erb|rhtml|haml|slim|jbuilder|builder|rabl|prawn|axlsx|arb|ya?ml|thor)$/;
const YAML_NAME = /\.ya?ml$/;
/** Nothing tells us when a template changes, so what was read serves only for one burst of questions. */
const FRESH_FOR_MS = 2000;

function templatesIn(folder: string): string[] {
  try {
    return readdirSync(folder)
      .filter((name) => TEMPLATE_NAME.test(name))
      .flatMap((name) => {
        const text = textIfAny(childPath(folder, name)) ?? "";
        return YAML_NAME.test(name) && !text.includes("<%") ? [] : text;
      });
  } catch {
    // The search for Ruby files has given a notice for this folder.
    return [];
  }
}

/** The text of a project's templates. They are not checked, but a fix must not take away a method that one may call. */
export class Templates {
  private texts: readonly string[] = [];
  private readAt = -Infinity;

  constructor(private readonly folders: () => Iterable<string>) {}

  read(): readonly string[] {
    if (performance.now() - this.readAt > FRESH_FOR_MS) {
      this.texts = [...this.folders()].flatMap(templatesIn);
      this.readAt = performance.now();
    }
    return this.texts;
  }
}
