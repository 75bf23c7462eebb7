// Who creates which controller, and what the app then does with it.
import type { NodePath } from '@babel/core';
import { append } from '../build/lists';
import type { SourcePosition } from '../build/positions';
import type { AppIndex } from './app-index';
import {
  bodyAround,
  type CallPath,
  isCall,
  isMember,
  lastNameOf,
  methodOf,
  receiverOf,
  storeOf,
  stringOf,
} from './nodes';
import { scriptOf } from './script';
import { lineOfElement } from './view';
import { CREATES_A_CONTROLLER, createsAWindow, isWindowTag } from './vocabulary';

/** A call of `createController` or `createWidget`, or a `<Require>` or `<Widget>`. */
export interface Creation extends SourcePosition {
  /** Unknown if the name is computed, as in a navigation helper. */
  controller?: string;
  /** The controller whose script or view it is in. */
  creator?: string;
  /** Markup has none. */
  call?: CallPath;
}

export function isCreation(call: CallPath): boolean {
  return CREATES_A_CONTROLLER.test(methodOf(call)) && receiverOf(call) !== undefined;
}

/** Whether an expression is a controller's name in quotes. Alloy takes it with a leading slash too. */
export function isNameOf(controller: string, expression: NodePath): boolean {
  return stringOf(expression)?.replace(/^\//, '') === controller;
}

/** The line at which a call names its method, which is the line that a stack trace gives. */
export function positionOfCall(call: CallPath): SourcePosition {
  return { file: scriptOf(call).file, line: call.node.callee.loc!.end.line };
}

function creationsInScripts(index: AppIndex): Creation[] {
  return index.scriptsWith(/\bcreate(Controller|Widget)\b/).flatMap((script) =>
    script.calls.filter(isCreation).map((call) => ({
      ...positionOfCall(call),
      controller: index.accesses.controllerCreatedBy(call),
      creator: script.controller,
      call,
    })),
  );
}

function creationsInMarkup(index: AppIndex): Creation[] {
  return index.views.flatMap((view) =>
    view.elements.flatMap((element) => {
      const controller = view.childOf(element);
      const position = { file: view.file, line: lineOfElement(element) };
      return controller ? { ...position, controller, creator: view.controller } : [];
    }),
  );
}

/** The expressions that stand for a new controller: the call, and the uses of its variable. */
export function usesOfCreated(call: CallPath): NodePath[] {
  const store = storeOf(call);
  const binding = store?.isIdentifier() ? store.scope.getBinding(store.node.name) : undefined;
  return [call, ...(binding?.referencePaths ?? [])];
}

/** The methods that the creating function calls on a new controller, in order. */
export function callsOnCreated(call: CallPath): CallPath[] {
  return usesOfCreated(call)
    .filter((use) => use.key === 'object' && bodyAround(use) === bodyAround(call))
    .flatMap((use) => (use.parentPath!.key === 'callee' ? use.parentPath!.parentPath : []))
    .filter(isCall);
}

export class Creations {
  readonly all: Creation[];
  private readonly byController = new Map<string | undefined, Creation[]>();

  constructor(private readonly index: AppIndex) {
    this.all = [...creationsInScripts(index), ...creationsInMarkup(index)];
    for (const creation of this.all) append(this.byController, creation.controller, creation);
  }

  /** Those whose name is computed. */
  get general(): Creation[] {
    return this.byController.get(undefined) ?? [];
  }

  of(controller: string): Creation[] {
    return this.byController.get(controller) ?? [];
  }

  /** Whether its markup has a window, or its script makes one. */
  makesWindow(controller: string): boolean {
    const { index } = this;
    const inMarkup = index
      .filesOf(controller, 'views')
      .flatMap((file) => index.view(file).elements)
      .some(
        (each) => isWindowTag(each.tagName) || createsAWindow(each.getAttribute('method') ?? ''),
      );
    return inMarkup || this.callsIn(controller).some((call) => createsAWindow(methodOf(call)));
  }

  /** Whether it has markup, or its script makes a view or a controller. */
  hasViews(controller: string): boolean {
    const { index } = this;
    const makesOne = (call: CallPath): boolean =>
      isCreation(call) || index.nameOf(call.get('callee'))?.startsWith('Ti.UI.') === true;
    const hasMarkup = index
      .filesOf(controller, 'views')
      .some((file) => index.view(file).topLevel.length > 0);
    return hasMarkup || this.callsIn(controller).some(makesOne);
  }

  /** The names that its script assigns on `exports`, `$` or `this`. */
  membersOf(controller: string): string[] {
    const { index } = this;
    return index
      .parsedScriptsOf(controller)
      .flatMap(({ paths }) => paths)
      .filter((path) => path.key === 'left' && isMember(path))
      .filter((path) => index.accesses.accessOf(path)?.kind === 'controller')
      .map(lastNameOf);
  }

  private callsIn(controller: string): CallPath[] {
    return this.index.parsedScriptsOf(controller).flatMap(({ calls }) => calls);
  }
}

const byIndex = new WeakMap<AppIndex, Creations>();

export function creationsOf(index: AppIndex): Creations {
  if (!byIndex.has(index)) byIndex.set(index, new Creations(index));
  return byIndex.get(index)!;
}
