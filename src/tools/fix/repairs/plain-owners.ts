// Without the kit, a controller that has no window gets a `dispose` method, and whoever made it
// calls that at its own end. This follows the creators up to one that has a window.
import type { Element } from '@xmldom/xmldom';
import { creationsOf } from '../../app-index/creations';
import { looksLike } from '../../app-index/guesses';
import {
  bodyAround,
  type CallPath,
  isUnused,
  methodOf,
  receiverOf,
  storeOf,
} from '../../app-index/nodes';
import { Refusal } from '../refusals';
import { workIn } from '../safety/work';
import type { AppSource } from '../source/app-source';
import { isConditional, memberFor, rootOf } from '../source/markup';
import type { Script } from '../source/script';
import { Slot } from '../source/slot';
import { insertion, RANK } from '../source/splices';
import { windowFromCallers } from './callers';
import { cleanUp, cleanUpOfMarkup } from './clean-ups';
import { handlerOf, methodNamed, valuesOfMember } from './close-handlers';
import {
  canOwn,
  type Creator,
  creatorsOf,
  isNamedSomewhere,
  isTabRoot,
  tagsCreating,
} from './creators';
import { addingOf, ownFramingsIn } from './frames';
import { hookOf } from './hooks';
import { camelCase, namesFor } from './names';
import { Operands } from './operands';
import { releaseAllPages } from './pages';
import {
  type Edit,
  type Lifetime,
  type Situation,
  slotAround,
  type WindowLifetime,
} from './repair';
import { joined, ownWindowAt } from './windows';

/** The `close` of a controller's own window. */
export function closeOf(script: Script, { app, reopened }: Situation): WindowLifetime {
  const controller = script.controller!;
  const window = rootOf(app, controller)!.closing.expression;
  const lifetime = {
    window,
    home: script.paths[0],
    isReopened: reopened.has(controller),
    owners: [],
  };
  return { ...lifetime, handler: handlerOf(app, script, lifetime) };
}

/** A method such as `cleanUp` that the controller has, and that another script calls on something. */
function ownCleanUpOf(app: AppSource, script: Script): string | undefined {
  const isCalledOutside = (name: string): boolean =>
    app
      .scriptsWith(name)
      .filter((other) => other !== script)
      .flatMap(({ calls }) => calls.filter((call) => methodOf(call) === name))
      .some((call) => {
        const receiver = receiverOf(call);
        const access = receiver && app.accesses.accessOf(receiver);
        const isAnother = access?.kind === 'controller' && access.keys.length === 0;
        return receiver !== undefined && (!isAnother || access.root === script.controller);
      });
  return creationsOf(app)
    .membersOf(script.controller!)
    .filter((name) => looksLike('cleanUpMethod', name) || name === 'dispose')
    .find((name) => methodNamed(app, script, name) && isCalledOutside(name));
}

/**
 * The lifetimes of the scripts that one search has come to. Pages often all create each other, and
 * following every chain of them would take for ever. A script that is still being planned has none.
 */
type Planned = Map<Script, Lifetime[]>;

/** The calls with which the creators of one controller end it. */
class Endings {
  /** With a script for each platform, or a name that varies, the method may be missing. */
  private readonly isCertain: boolean;

  constructor(
    private readonly controller: string,
    private readonly method: string,
    private readonly situation: Situation,
    private readonly planned: Planned,
  ) {
    this.isCertain = situation.app.filesOf(controller, 'controllers').length <= 1;
  }

  /** Nothing, if none of them can. */
  edits(): Edit[] | undefined {
    const { app } = this.situation;
    const own = app.scriptsOf(this.controller).flatMap((script) => this.byItself(script));
    const byCreators = this.creators().flatMap(({ file, calls }) => {
      if (file.endsWith('.xml')) return this.inMarkup(file);
      // One whose result is dropped shows itself, and may outlast its creator.
      const ended = calls.filter((call) => own.length === 0 || !isUnused(call));
      return ended.flatMap((call) => this.inScript(app.script(file), call));
    });
    const isOnlyOwnClose = rootOf(app, this.controller)?.kind !== 'view' && byCreators.length === 0;
    const edits = [...new Set([...own, ...byCreators])];
    return edits.length > 0 && !isOnlyOwnClose ? edits : undefined;
  }

  private creators(): Creator[] {
    const { controller, situation } = this;
    const { app } = situation;
    const named = creationsOf(app).of(controller);
    if (isTabRoot(app, controller))
      return named.map(({ file, call }) => ({ file, calls: call ? [call] : [] }));
    const known = creatorsOf(controller, situation);
    if (known.length > 0 || named.length > 0 || !isNamedSomewhere(app, controller)) return known;
    // A navigation helper creates it by a name that it is given.
    return creationsOf(app)
      .general.filter(({ file, call }) => call && addingOf(app.script(file), call))
      .map(({ file, call }) => ({ file, calls: [call!] }));
  }

  private callOn(script: Script, child: string, isCertain: boolean): string[] {
    const call = `${child}.${this.method}()${script.style.end}`;
    return [isCertain && this.isCertain ? call : `if (${child}.${this.method}) ${call}`];
  }

  /** With its own window, or with one that it puts its view into. */
  private byItself(script: Script): Edit[] {
    const { situation } = this;
    const root = rootOf(situation.app, this.controller);
    const lines = this.callOn(script, '$', true);
    if (!root) return [];
    if (root.kind !== 'view') return [cleanUpOfMarkup(script, closeOf(script, situation), lines)];
    return ownFramingsIn(script, root.expression).map((adding) =>
      cleanUp(slotAround(script, adding), this.frameOf(script, adding), lines),
    );
  }

  private frameOf(script: Script, adding: CallPath): Lifetime {
    const window = script.textOf(receiverOf(adding)!);
    return joined(this.situation.app, script, {
      window,
      home: bodyAround(adding),
      created: adding.getStatementParent()!,
      owners: [],
    });
  }

  private lifetimeOfOwner(script: Script): Lifetime | undefined {
    const { situation, planned, controller } = this;
    const owner = script.controller!;
    if (owner === controller || situation.reopened.has(owner)) return undefined;
    const hasWindow = rootOf(situation.app, owner)?.kind === 'window';
    const byMethod = (): Lifetime | undefined => methodLifetimes(script, situation, planned)[0];
    if (!hasWindow) return byMethod();
    return (isTabRoot(situation.app, owner) && byMethod()) || closeOf(script, situation);
  }

  private inMarkup(file: string): Edit[] {
    const { app } = this.situation;
    const tags = tagsCreating(app, file, this.controller);
    const ancestry = (tag: Element | null): Element[] =>
      tag?.hasAttribute ? [tag, ...ancestry(tag.parentNode as Element)] : [];
    // The rows of a bound list have no names, and come and go with their data.
    if (tags.flatMap(ancestry).some((tag) => tag.hasAttribute('dataCollection'))) return [];
    return app.scriptsOf(app.controllerOf(file)!).flatMap((script) => {
      const lifetime = this.lifetimeOfOwner(script);
      if (!lifetime) return [];
      const endings = tags.flatMap((tag, index): Edit[] => {
        const { child, naming } = this.nameOfTag(
          file,
          tag,
          tags.length > 1 ? index + 1 : undefined,
        );
        const [call] = this.callOn(script, child, true);
        const mayBeAbsent =
          ancestry(tag).some(isConditional) || app.filesOf(script.controller!, 'views').length > 1;
        return [
          ...naming,
          cleanUpOfMarkup(script, lifetime, [mayBeAbsent ? `if (${child}) ${call}` : call]),
        ];
      });
      return [...endings, ...lifetime.owners];
    });
  }

  /** A tag without an id gets one, after its controller. */
  private nameOfTag(
    file: string,
    tag: Element,
    number?: number,
  ): { child: string; naming: Edit[] } {
    const { app } = this.situation;
    const given = tag.getAttribute('id');
    if (given) return { child: memberFor(tag) ?? `$['${given}']`, naming: [] };
    const noun = this.controller.replace(/\/widget$/, '').replace(/^.*[/.]/, '');
    const id = camelCase(
      noun,
      `${tag.tagName === 'Widget' ? 'widget' : 'controller'}${number ?? ''}`,
    );
    const lines = app.text(file).split(/(?<=\r\n|\n|\r(?!\n))/);
    const start = lines.slice(0, tag.lineNumber! - 1).join('').length + tag.columnNumber! - 1;
    const at = app.text(file).indexOf(tag.tagName, start) + tag.tagName.length;
    return { child: `$.${id}`, naming: [insertion(file, at, ` id="${id}"`, RANK.heading)] };
  }

  private inScript(script: Script, call: CallPath): Edit[] {
    const { situation } = this;
    const { app } = situation;
    const adding = addingOf(script, call);
    const asPages = adding
      ? undefined
      : releaseAllPages(script, call, situation, { method: this.method });
    if (asPages) return asPages;
    const lifetime = adding ? this.frameOf(script, adding) : this.lifetimeOfCreator(script, call);
    const slot = Slot.around(script, call);
    if (!lifetime || !slot || slot.path.isReturnStatement()) return [];

    const operands = new Operands(app, slot);
    const store = storeOf(call);
    const child = store ? operands.keepAssigned(store, 'page') : this.nameOf(operands, call);
    const lines = this.callOn(script, child, app.accesses.controllerCreatedBy(call) !== undefined);
    const place = adding ? slotAround(script, adding) : slot;
    return [...operands.edits, cleanUp(place, lifetime, lines), ...lifetime.owners];
  }

  /** A module's part ends with a window: one in its reach, or its caller's. */
  private lifetimeOfCreator(script: Script, call: CallPath): Lifetime | undefined {
    const { situation } = this;
    if (script.controller)
      return canOwn(situation.app, script, call) ? this.lifetimeOfOwner(script) : undefined;
    return ownWindowAt(script, call, situation) ?? windowFromCallers(script, call, situation);
  }

  private nameOf(operands: Operands, call: CallPath): string {
    return isUnused(call)
      ? operands.nameResult(call, namesFor(call, 'page'))
      : operands.keep(call, 'page');
  }
}

/** Navigation code ends every page alike, so it would call another page's own `dispose` too. */
function disposingWorks(app: AppSource): boolean {
  const methods = app
    .scriptsWith('dispose')
    .flatMap((script) => methodNamed(app, script, 'dispose') ?? []);
  return workIn(app, methods) !== undefined;
}

/** The ways in which a method of the controller can be called at its end, best first. */
export function methodLifetimes(
  script: Script,
  situation: Situation,
  planned: Planned = new Map(),
): Lifetime[] {
  if (!planned.has(script)) {
    planned.set(script, []);
    planned.set(script, planMethods(script, situation, planned));
  }
  return planned.get(script)!;
}

function planMethods(script: Script, situation: Situation, planned: Planned): Lifetime[] {
  const { app } = situation;
  const controller = script.controller!;
  const lifetimeOf = (method: string, owners: Edit[] | undefined): Lifetime[] => {
    const handler = methodNamed(app, script, method);
    const isTaken = !handler && valuesOfMember(app, script, method).length > 0;
    return owners && !isTaken ? [{ method, handler, home: script.paths[0], owners }] : [];
  };
  const endings = (method: string): Edit[] | undefined => {
    try {
      return new Endings(controller, method, situation, planned).edits();
    } catch (error) {
      if (error instanceof Refusal) return undefined;
      throw error;
    }
  };
  const called = ownCleanUpOf(app, script) ?? hookOf(controller, situation);
  // A `dispose` of the app's own may mean something else.
  const isFree = valuesOfMember(app, script, 'dispose').length === 0 && !disposingWorks(app);
  return [
    ...(called ? lifetimeOf(called, []) : []),
    ...(isFree ? lifetimeOf('dispose', endings('dispose')) : []),
  ];
}
