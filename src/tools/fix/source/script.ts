import type { NodePath } from '@babel/core';
import { bodyAround, contains, type Node } from '../../app-index/nodes';
import { Script as ParsedScript } from '../../app-index/script';
import { babel } from '../../build/kit';
import { Style } from './style';

interface AddedName {
  name: string;
  /** The function or program in which it is declared. */
  body: NodePath;
}

/** A script that repairs add to. */
export class Script extends ParsedScript {
  readonly style = new Style(this.text, this.paths);
  private readonly addedNames: AddedName[] = [];
  private readonly namesByNode = new Map<Node, Map<string, string>>();

  /**
   * The first of the wanted names that is free in the whole file. Asked again for the same node,
   * it is the same.
   */
  freshName(wanted: string | string[], path: NodePath): string {
    return this.nameIn(this.paths[0], [wanted].flat(), path);
  }

  /** The same for a variable of the function around `path`. Other functions may have its name too. */
  localName(wanted: string | string[], path: NodePath): string {
    return this.nameIn(bodyAround(path) ?? path, [wanted].flat(), path);
  }

  /** Whether a repair declares this name inside a function that `path` is not in. */
  isAddedElsewhere(name: string, path: NodePath): boolean {
    const added = this.addedNames.filter((each) => each.name === name);
    return added.length > 0 && !added.some(({ body }) => body.isProgram() || contains(body, path));
  }

  private nameIn(body: NodePath, wanted: string[], { node }: NodePath): string {
    const known = this.namesByNode.get(node) ?? new Map<string, string>();
    this.namesByNode.set(node, known);
    const key = wanted.join();
    if (!known.has(key)) {
      let name = wanted.find((each) => this.isFree(each, body));
      for (let number = 2; !name; number++)
        name = [`${wanted.at(-1)}${number}`].find((each) => this.isFree(each, body));
      this.addedNames.push({ name, body });
      known.set(key, name);
    }
    return known.get(key)!;
  }

  /** It hides no variable that the code can see, and none that a repair adds. */
  private isFree(name: string, body: NodePath): boolean {
    const isInside = (outer: NodePath, inner: NodePath): boolean =>
      outer.isProgram() || contains(outer, inner);
    const isVariable = (path: NodePath): boolean =>
      path.isIdentifier() && (!/^(property|key)$/.test(String(path.key)) || isComputed(path));
    return (
      babel().types.isValidIdentifier(name) &&
      !body.scope.hasBinding(name) &&
      !this.named(name).some((path) => isVariable(path) && isInside(body, path)) &&
      !this.addedNames.some(
        (added) =>
          added.name === name && (isInside(added.body, body) || isInside(body, added.body)),
      )
    );
  }
}

const isComputed = ({ parent }: NodePath): boolean => 'computed' in parent && !!parent.computed;
