import type { DefinitionFile } from "../../engine/project.js";
import type { ProjectSettings } from "../../engine/project-file.js";
import type { Source } from "../../lua/sources.js";
import type { ScriptProject } from "../../node/session.js";
import type { SaveSlots } from "../../scripting/save-slots.js";
import { type Answer, openAnswer, type Question, type Setup } from "../inputs.js";

/** A sweep's files as a thread sees them. It asks for each once, however many runs read it. */
export class AskedProject implements ScriptProject {
  private readonly known = new Map<Question, unknown>();

  constructor(private readonly ask: (question: Question) => Answer) {}

  get setup(): Setup {
    return this.get("setup:");
  }

  get script(): string {
    return this.setup.script;
  }

  settings(): ProjectSettings {
    return this.setup.settings;
  }

  definitionFiles(): DefinitionFile[] {
    return [...this.get<DefinitionFile[]>("definitions:")];
  }

  read(name: string): Source {
    return this.get(`file:${name}`);
  }

  findModule(path: string): Source | undefined {
    return this.get(`module:${path}`);
  }

  readAsset(path: string): Uint8Array {
    return this.get(`asset:${path}`);
  }

  /** For one run, which finds the player's saves as a plain run would, but whose own no other run sees. */
  slots(): SaveSlots {
    const written = new Map<string, string>();
    return {
      read: (slot) => written.get(slot) ?? this.get(`slot:${slot}`),
      write: (slot, save) => void written.set(slot, save),
    };
  }

  private get<Value>(question: Question): Value {
    if (!this.known.has(question)) this.known.set(question, openAnswer(this.ask(question)));
    const value = this.known.get(question);
    if (value instanceof Error) throw value;
    return value as Value;
  }
}
