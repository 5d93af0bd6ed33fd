/** The equation Σ coefficients[i] · x[columns[i]] = constant. No column appears twice. */
export interface Equation {
  readonly columns: readonly number[];
  readonly coefficients: readonly number[];
  readonly constant: number;
}

export interface Block {
  readonly columns: number[];
  readonly equations: Equation[];
}

/** Groups the equations so that no two groups share a column. */
export function independentBlocks(equations: readonly Equation[]): Block[] {
  const users = new Map<number, Equation[]>();
  for (const equation of equations) {
    for (const column of equation.columns) {
      if (!users.get(column)?.push(equation)) users.set(column, [equation]);
    }
  }
  const blocks: Block[] = [];
  for (const first of users.keys()) {
    const columns = new Set([first]);
    const members = new Set<Equation>();
    // A set's iteration also visits what is added during it.
    for (const column of columns) {
      for (const equation of users.get(column) ?? []) {
        if (members.has(equation)) continue;
        members.add(equation);
        for (const other of equation.columns) columns.add(other);
      }
      users.delete(column);
    }
    blocks.push({ columns: [...columns], equations: [...members] });
  }
  return blocks;
}
