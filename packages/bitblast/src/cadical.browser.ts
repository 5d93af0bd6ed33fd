// Stands for `cadical-wasm` in a browser, by the `browser` field of the manifest. That package imports Node's
// modules, and looks for its WebAssembly beside itself, where esbuild puts no file. Here the bytes are in the code.
import { type CadicalModule, createModule as createFromHook, type ModuleOptions } from "cadical-wasm";
// @ts-expect-error The build turns this file into the Base64 of its gzip.
import packed from "cadical-wasm/cadical.wasm";

export { Cadical } from "cadical-wasm";

function unpack(base64: string): Promise<ArrayBuffer> {
  const gzip = Uint8Array.from(atob(base64), (letter) => letter.charCodeAt(0));
  return new Response(new Blob([gzip]).stream().pipeThrough(new DecompressionStream("gzip"))).arrayBuffer();
}

export async function createModule(options?: ModuleOptions): Promise<CadicalModule> {
  const compiled = await WebAssembly.compile(await unpack(packed));
  return createFromHook({
    ...options,
    // The hook can report a failure only by throwing, so it must not wait.
    instantiateWasm: (imports: WebAssembly.Imports, receive: (instance: WebAssembly.Instance) => void) =>
      receive(new WebAssembly.Instance(compiled, imports)),
  });
}
