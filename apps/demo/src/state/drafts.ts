// Edits outlive a reload in local storage. Where a browser refuses that, they last as long as the page.
const PREFIX = "weylgp-playground:";
const unsaved = new Map<string, string>();

export function loadDraft(key: string): string | undefined {
  try {
    return unsaved.get(key) ?? localStorage.getItem(PREFIX + key) ?? undefined;
  } catch {
    return undefined;
  }
}

/** Says whether the text will be there after a reload. */
export function saveDraft(key: string, text: string, original?: string): boolean {
  try {
    if (text === original) localStorage.removeItem(PREFIX + key);
    else localStorage.setItem(PREFIX + key, text);
    unsaved.delete(key);
    return true;
  } catch {
    unsaved.set(key, text);
    return text === original;
  }
}
