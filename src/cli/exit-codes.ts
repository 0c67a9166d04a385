export const EXIT = { done: 0, wouldChange: 1, noMatch: 1, different: 1, failed: 2 } as const;
