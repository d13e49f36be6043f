export const METHODS = ['enumeration', 'recursion', 'calculus', 'bdd', 'sat', 'dreamx', 'sampling'] as const;
export type Method = (typeof METHODS)[number];

export const PROOF_METHODS = ['propagation', 'bdd', 'sat'] as const;
export type ProofMethod = (typeof PROOF_METHODS)[number];

/** Beyond this a BDD is deeper than the call stack. */
export const MOST_WIDTH = 2048;
export const DEFAULT_SECONDS = 60;
export const DEFAULT_NODES = 2 ** 22;
export const MOST_NODES = 2 ** 24;
export const DEFAULT_SAMPLES = 2 ** 22;
export const MOST_LISTED = 1_000_000;
