/** The table in which copies of values go through the migrations of another: see copies.ts. */
export const copiesNameOf = (tableName: string): string => `anneal_copies_${tableName}`;
