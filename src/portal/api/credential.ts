const STORAGE_KEY = 'rolecall:credential';

/** The key or token. It is in session storage, so that it outlives a reload but not the tab. */
export const credential = {
  get: (): string | null => sessionStorage.getItem(STORAGE_KEY),
  set: (value: string): void => sessionStorage.setItem(STORAGE_KEY, value),
  clear: (): void => sessionStorage.removeItem(STORAGE_KEY),
  headers(): Record<string, string> {
    const value = credential.get();
    return value ? { authorization: `Bearer ${value}` } : {};
  },
};
