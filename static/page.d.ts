/** What start.js offers to programs.js. */
declare var site: {
  sizes: Record<string, number>;
  address(file: string): string;
  download(file: string, onProgress: (share: number) => void): Promise<ArrayBuffer>;
};

/** What programs.js offers to src/page/programs.rs. */
declare var programs: {
  isWorthLoadingAlone(name: string): boolean;
  load(name: string, onProgress: (share: number) => void): Promise<unknown>;
  mountGlobe(host: Element, ask: import("./globe/types.d.ts").Ask): Promise<unknown>;
  keepOffline(): void;
};

/** What the script that wasm-bindgen writes for a program defines. */
declare var wasm_bindgen: (options: { module_or_path: WebAssembly.Module }) => Promise<unknown>;

/** What a program calls as it starts. */
declare var register: (build: string, answer: (request: Uint8Array) => Uint8Array) => void;

/** The contents of data/outlines.bin, which src/atlas.rs reads. */
declare var outlines: ArrayBuffer;
