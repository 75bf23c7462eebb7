import type { NodePath } from '@babel/core';
import type { Node } from '../../app-index/nodes';
import { Script as ParsedScript } from '../../app-index/script';
import { Style } from './style';

/** A script that repairs add to. */
export class Script extends ParsedScript {
  readonly style = new Style(this.text, this.paths);
  private readonly names = new Set(
    this.paths.flatMap((path) => (path.isIdentifier() ? path.node.name : [])),
  );
  private readonly addedNames = new Map<Node, Map<string, string>>();

  /** A name that the file does not use. Asked again for the same node, it is the same. */
  freshName(wanted: string, { node }: NodePath): string {
    const known = this.addedNames.get(node) ?? new Map<string, string>();
    this.addedNames.set(node, known);
    if (!known.has(wanted)) {
      let name = wanted;
      for (let number = 2; this.names.has(name); number++) name = wanted + number;
      this.names.add(name);
      known.set(wanted, name);
    }
    return known.get(wanted)!;
  }
}
