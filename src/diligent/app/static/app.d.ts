/** What the student has made. Only Python looks inside a draft. */
interface Work {
  draft: object | null;
}

/** What is stored. */
interface Kept extends Work {
  pinned: Work | null;
}

/** The states up to the present one, and those that redo brings back. */
interface StoredWork {
  states: Kept[];
  undone?: Kept[];
}

interface State extends Kept {
  /** Files whose import is being checked. They may name the student, so only what Python has `kept` is stored. */
  checking: object | null;
  /** A file in the contest's format. */
  cases: object | null;
  /** How many entries of a long list are shown, if more than usual. */
  shown: number | null;
}

interface SentFile {
  name: string;
  /** In base64. */
  data: string;
}

interface Download {
  name: string;
  type: string;
  text: string;
}

interface Piece {
  address: string;
  size: number;
}

/** What the page was made with. `files` are to be opened at once. Only the site has `pieces`. */
interface Settings {
  language: string | null;
  files: SentFile[];
  mostBytes: number;
  /** What a new plan starts with, as a plan file. */
  rules: string;
  /** It differs wherever the screens may. */
  build: string;
  pieces: Record<string, Piece> | null;
}

/** What `diligent.app.engine.answer` returns. */
interface Reply {
  /** HTML, by the id of the element that it goes into. */
  parts?: Record<string, string>;
  /** There is another step to ask for. */
  more?: boolean;
  progress?: [number, number];
  /** A problem stands in the way of a plan. */
  blocked?: boolean;
  /** What is wrong with a form, by the name of each field. */
  cures?: Record<string, string>;
  /** Text for the fields of a later form. */
  typed?: Record<string, string>;
  /** What may be stored of the import that is being checked. */
  kept?: object | null;
  /** The engine no longer knows the job whose next step was asked for. */
  lost?: boolean;
  /** The draft, after an edit that only Python can make. The screen stays as it is. */
  draft?: object;
  state?: Partial<State>;
  /** The draft in `state` takes the place of any earlier one. */
  replaces?: boolean;
  /** Stored work, in the present version. Null if it cannot be read. */
  work?: StoredWork | null;
  /** The address to show. */
  go?: string;
  focus?: string;
  download?: Download;
  /** The state came from a backup. */
  isBackup?: boolean;
  /** What the first plan is to start with. */
  rules?: string;
  /** An address to hand to someone else. */
  link?: string;
  /** Some parts of Today, by day. */
  previews?: Record<string, Record<string, string>>;
}
