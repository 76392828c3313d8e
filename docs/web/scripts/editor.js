// A Python editor that can point at a line.
import { indentWithTab } from "@codemirror/commands";
import { python } from "@codemirror/lang-python";
import { HighlightStyle, indentUnit, syntaxHighlighting } from "@codemirror/language";
import { Compartment, Prec } from "@codemirror/state";
import { Decoration, EditorView, keymap } from "@codemirror/view";
import { tags } from "@lezer/highlight";
import { basicSetup } from "codemirror";

const UNTIL_A_KEY = 1e9; // milliseconds, which any other key cuts short
const COLOURS = HighlightStyle.define([
  { tag: tags.keyword, color: "var(--code-keyword)" },
  { tag: tags.string, color: "var(--code-string)" },
  { tag: [tags.number, tags.bool, tags.null], color: "var(--code-number)" },
  { tag: tags.comment, color: "var(--soft)", fontStyle: "italic" },
  {
    tag: [tags.definition(tags.className), tags.function(tags.definition(tags.variableName))],
    fontWeight: "bold",
  },
]);

export class Editor {
  #fault = new Compartment();
  #view;

  /** @param {Element} parent @param {string} text @param {{onChange: (typed: boolean) => void, onRun: () => void}} options */
  constructor(parent, text, { onChange, onRun }) {
    const extensions = [
      Prec.high(keymap.of([{ key: "Mod-Enter", run: () => (onRun(), true) }, indentWithTab])),
      basicSetup,
      python(),
      EditorView.lineWrapping,
      indentUnit.of("    "),
      syntaxHighlighting(COLOURS),
      this.#fault.of([]),
      EditorView.contentAttributes.of({
        "aria-label": "Python code. Press Escape and then Tab to leave.",
      }),
      EditorView.domEventHandlers({
        // one who is only tabbing past must not indent the code
        focus: ({ relatedTarget }, view) =>
          void (relatedTarget && view.setTabFocusMode(UNTIL_A_KEY)),
        mouseup: (_, view) => void view.setTabFocusMode(false),
      }),
      EditorView.scrollHandler.of((view, { head }, { y }) => {
        // for scrollTo, which must not move the page
        if (y === "start") view.scrollDOM.scrollTop = view.lineBlockAt(head).top;
        return y === "start";
      }),
      EditorView.updateListener.of((update) => {
        if (!update.docChanged) return;
        this.pointAt(null);
        onChange(!update.transactions.some((change) => change.isUserEvent("set")));
      }),
    ];
    this.#view = new EditorView({ doc: text, parent, extensions });
  }

  get text() {
    return this.#view.state.doc.toString();
  }

  /** Changes only what differs, so that the cursor stays. It can be undone. */
  set text(text) {
    const old = this.text;
    const most = Math.min(old.length, text.length);
    let from = 0;
    let same = 0;
    while (from < most && old[from] === text[from]) from++;
    while (same < most - from && old.at(-1 - same) === text.at(-1 - same)) same++;
    const changes = { from, to: old.length - same, insert: text.slice(from, text.length - same) };
    this.#view.dispatch({ changes, userEvent: "set" });
  }

  /** Scrolls the editor, and not the page, to two lines above the first with these words. @param {string} words */
  scrollTo(words) {
    const at = this.text.indexOf(words);
    const { doc } = this.#view.state;
    if (at < 0) return;
    const { from } = doc.line(Math.max(1, doc.lineAt(at).number - 2));
    this.#view.dispatch({ effects: EditorView.scrollIntoView(from, { y: "start" }) });
  }

  /** @param {number | null} number */
  pointAt(number, { scroll = true } = {}) {
    const { doc } = this.#view.state;
    const line = number ? doc.line(Math.min(number, doc.lines)) : null;
    const marks = line
      ? EditorView.decorations.of(
          Decoration.set(Decoration.line({ class: "fault" }).range(line.from)),
        )
      : [];
    this.#view.dispatch({
      effects: [
        this.#fault.reconfigure(marks),
        ...(line && scroll ? [EditorView.scrollIntoView(line.from)] : []),
      ],
    });
  }
}
