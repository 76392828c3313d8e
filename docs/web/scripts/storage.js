// Keeps text in the browser, so that it survives a reload. Each site on a host has its own storage.

const PREFIX = `swarmlab ${new URL(".", import.meta.url).pathname} `;

/** Returns the result of `action`, or null if the browser refuses storage. @template T @param {() => T} action */
function attempt(action) {
  try {
    return action();
  } catch {
    return null;
  }
}

/**
 * Returns one named place in the storage. With `perTab`, a tab gets back what it has put there
 * itself, whatever other tabs have put there since.
 * @param {string} name
 */
export function stored(name, { perTab = false } = {}) {
  const key = PREFIX + name;
  return {
    get: () => attempt(() => sessionStorage.getItem(key) ?? localStorage.getItem(key)),
    /** Returns whether the text was stored. @param {string} text */
    set(text) {
      if (perTab) attempt(() => sessionStorage.setItem(key, text));
      return attempt(() => localStorage.setItem(key, text)) !== null;
    },
    remove: () => attempt(() => localStorage.removeItem(key)),
    /** @param {() => void} onChange is called when another tab may have changed the text */
    watch(onChange) {
      addEventListener("storage", (event) => event.key === key && onChange());
      addEventListener("pageshow", (event) => event.persisted && onChange());
    },
  };
}

export function storedNames() {
  const keys = attempt(() => Object.keys(localStorage)) ?? [];
  return keys.filter((key) => key.startsWith(PREFIX)).map((key) => key.slice(PREFIX.length));
}

/** Returns the value in a JSON text, or null if there is none. @param {string | null} text */
export const fromJson = (text) => attempt(() => JSON.parse(text ?? "null"));

/** Returns a short code for a text, which is almost certainly different for another text. @param {string} text */
export function checksum(text) {
  let hash = 0x811c9dc5;
  for (const letter of text) hash = Math.imul(hash ^ (letter.codePointAt(0) ?? 0), 0x01000193);
  return (hash >>> 0).toString(36);
}
