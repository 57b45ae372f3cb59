import type { Download } from "../engine/packed-game.js";

/** The bytes of each, with `bar` showing how many have come. */
export function downloadAll(
  downloads: readonly Download[],
  bar: HTMLProgressElement,
): Promise<Uint8Array<ArrayBuffer>[]> {
  bar.max = downloads.reduce((sum, { bytes }) => sum + bytes, 1);
  bar.value = 1;
  const counter = () =>
    new TransformStream<Uint8Array, Uint8Array>({
      transform(chunk, controller) {
        bar.value += chunk.length;
        controller.enqueue(chunk);
      },
    });
  return Promise.all(
    downloads.map(async ({ url, bytes }) => {
      const isInPage = url.startsWith("data:");
      const response = await fetch(url).catch(() => undefined);
      const body = isInPage ? response?.body?.pipeThrough(new DecompressionStream("gzip")) : response?.body;
      const content = response?.ok ? await new Response(body?.pipeThrough(counter())).arrayBuffer() : undefined;
      // Some hosts answer for a missing file with a page of their own.
      if (content?.byteLength === bytes) return new Uint8Array(content);
      if (isInPage) throw new Error("This file is damaged.");
      const fromDisk = "This game must be opened from a web server. To play from disk, build it with --single-file.";
      throw new Error(location.protocol === "file:" ? fromDisk : `${url} did not arrive. Try reloading the page.`);
    }),
  );
}
