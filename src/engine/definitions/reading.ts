import type { Source } from "../../lua/sources.js";
import { FORMAT } from "../../snapshot/format.js";
import { isJson } from "../file-names.js";
import type { Project } from "../project.js";

/** A file's text, or why it cannot be read. */
export type Reading = string | Error;

const SAVE = new RegExp(`^\\s*\\{\\s*"format"\\s*:\\s*"${FORMAT}"`);

export function textIn(reading: Reading | undefined): string | undefined {
  return typeof reading === "string" ? reading : undefined;
}

export const isSave = (reading: Reading): boolean => SAVE.test(textIn(reading) ?? "");

type OnRead = (source: Source) => void;

export function readingOf(project: Project, file: string, onRead?: OnRead): Reading {
  try {
    const source = project.read(file);
    onRead?.(source);
    return source.text;
  } catch (error) {
    return error as Error;
  }
}

/** The definition files in their order. A save or a dump that was written among them is not one. */
export function readDefinitions(
  project: Project,
  onRead: OnRead,
): { layers: Map<string, number>; texts: Map<string, Reading> } {
  const layers = new Map<string, number>();
  const texts = new Map<string, Reading>();
  for (const { name, layer } of project.definitionFiles()) {
    const reading = readingOf(project, name, onRead);
    if (isJson(name) && isSave(reading)) continue;
    layers.set(name, layer);
    texts.set(name, reading);
  }
  return { layers, texts };
}
