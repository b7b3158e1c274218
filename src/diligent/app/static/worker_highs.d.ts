/** What solver/highs/program.py asks to have minimised. Every column starts at 0. */
interface Program {
  tops: number[];
  whole: number[];
  costs: number[];
  rows: [columns: number[], factors: number[], most: number][];
}

// What worker_highs.js uses of the package `highs`, which the build joins to it.

interface HighsModel {
  options: { set(values: object): void };
  info: { get(name: string): number };
  passModel(data: object): void;
  run(): { modelStatus: number };
  getSolution(): { colValue: Float64Array };
}

interface Highs {
  /** The model's memory is freed afterwards. */
  withModel<Result>(use: (model: HighsModel) => Result): Result;
}

declare function startHighs(settings: {
  instantiateWasm(imports: WebAssembly.Imports, done: (made: WebAssembly.Instance) => void): void;
}): Highs;
