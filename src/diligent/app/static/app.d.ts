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
  /** Files whose import is being checked. They may name the student, so they are never stored. */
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

/** What `diligent.app.engine.answer` returns. */
interface Reply {
  /** HTML, by the id of the element that it goes into. */
  parts?: Record<string, string>;
  /** There is another step to ask for. */
  more?: boolean;
  progress?: [number, number];
  /** A problem stands in the way of a plan. */
  blocked?: boolean;
  /** The plan has a calendar, and so a view of today. */
  hasDays?: boolean;
  /** The engine no longer knows the job whose next step was asked for. */
  lost?: boolean;
  /** The draft, after an edit that only Python can make. The screen stays as it is. */
  draft?: object;
  state?: Partial<State>;
  /** The draft in `state` takes the place of any earlier one. */
  replaces?: boolean;
  /** Stored work, in the present version. Null if it cannot be read. */
  work?: StoredWork | null;
  tab?: string;
  focus?: string;
  download?: { name: string; type: string; text: string };
}
