// What the finder asks of the app's index, in order to plan how each screen is opened and left.
import path from 'node:path';
import type { AppIndex } from '../../app-index/app-index';
import {
  callsOnCreated,
  type Creation,
  type Creations,
  creationsOf,
  isCreation,
  isNameOf,
  usesOfCreated,
} from '../../app-index/creations';
import { looksLike } from '../../app-index/guesses';
import {
  argumentsOf,
  isMember,
  isUnused,
  lastNameOf,
  methodOf,
  storeOf,
  stringOf,
} from '../../app-index/nodes';
import type { Script } from '../../app-index/script';
import { firingsOf } from '../../app-index/subscriptions';
import { isWindowTag } from '../../app-index/vocabulary';
import { placeOf } from '../../build/positions';
import type { AppEvents, MethodCall } from '../use/steps';
import { guessArguments } from './guessed-arguments';
import { helperCallsOf } from './helper-calls';
import { leavingEventsOf } from './leaving-events';
import { type Argument, seenArguments, sourceOf } from './seen-arguments';

/** Files in which a controller's name may stand in quotes. */
const MAY_NAME = /\.(c?js|ts|json|xml|tss)$/;
const NOT_THE_APPS = /(^|\/)(node_modules|ti-anneal)\//;
const QUOTED_NAME = /["'`]\/?([\w./ -]+)["'`]/g;

export class Outline {
  readonly creations: Creations;
  /** The places of the calls of `createController` with a name that varies. */
  readonly generalCreators: Set<string>;
  private mentions?: Map<string, Set<string>>;
  private leaving?: string[];

  constructor(readonly index: AppIndex) {
    this.creations = creationsOf(index);
    this.generalCreators = new Set(this.creations.general.map(placeOf));
  }

  get leavingEvents(): string[] {
    return (this.leaving ??= leavingEventsOf(this.index));
  }

  /** The events that the app fires itself. One on Ti.App comes with the source of its payload. */
  get appEvents(): AppEvents {
    const events: AppEvents = { onApp: {}, onOthers: [] };
    for (const { call, event, isOnApp } of firingsOf(this.index)) {
      if (isOnApp) events.onApp[event] ??= sourceOf(argumentsOf(call)[1]) ?? '{}';
      else if (!events.onOthers.includes(event)) events.onOthers.push(event);
    }
    return events;
  }

  makesWindow(controller: string): boolean {
    return this.creations.makesWindow(controller);
  }

  creatorsOf(controller: string): Creation[] {
    return this.creations.of(controller);
  }

  /**
   * The arguments that the app's own calls give a controller. Any call with its name and an object
   * may be a navigation helper's.
   */
  argumentsOf(controller: string): Argument[] {
    const created = this.creatorsOf(controller).flatMap(({ call }) => {
      const args = call && argumentsOf(call).find((arg) => stringOf(arg) === undefined);
      return args ? seenArguments(args) : [];
    });
    const helped = this.index
      .scriptsWith(controller)
      .flatMap(({ calls }) => calls.filter((call) => !isCreation(call)).map(argumentsOf))
      .filter(([name, args]) => args && isNameOf(controller, name))
      .flatMap(([, args]) => seenArguments(args).filter(([key]) => key));
    return [...created, ...helped];
  }

  /** The source text of calls that may have a navigation helper open it. */
  helperCallsOf(controller: string): string[] {
    const isForHelper = this.generalCreators.size > 0 && this.creatorsOf(controller).length === 0;
    return isForHelper ? helperCallsOf(this.index, controller) : [];
  }

  guessedArgumentsOf(controller: string): Argument[] {
    return guessArguments(this.index.parsedScriptsOf(controller));
  }

  /** Its own methods that its first creator calls at once, such as `init(...)` and `open()`. */
  openingCallsOf(controller: string): MethodCall[] {
    const members = this.creations.membersOf(controller);
    const isForOpening = (name: string): boolean =>
      members.includes(name) &&
      !looksLike('cleanUpMethod', name) &&
      !looksLike('endingCallback', name);
    const lists = this.creatorsOf(controller).map(({ call }) => (call ? callsOnCreated(call) : []));
    const calls = lists.map((list) => list.filter((call) => isForOpening(methodOf(call))));
    return (calls.find((list) => list.length > 0) ?? []).map((call) => ({
      name: methodOf(call),
      args: argumentsOf(call).map((arg) => sourceOf(arg) ?? 'undefined'),
    }));
  }

  /** Whether another file names it, so that the app presumably has a way of its own to open it. */
  isMentioned(controller: string): boolean {
    return this.isNamed(controller) || this.isNamed(controller, path.posix.basename(controller));
  }

  /** The same, for its whole name only. */
  isNamed(controller: string, word = controller): boolean {
    const isOthers = (file: string): boolean => this.index.controllerOf(file) !== controller;
    return this.creatorsOf(controller).length > 0 || this.filesThatQuote(word).some(isOthers);
  }

  /** Comments and data count too, since in doubt a controller is taken to be in use. */
  filesThatQuote(word: string): string[] {
    this.mentions ??= this.readMentions();
    return [...(this.mentions.get(word.toLowerCase()) ?? [])];
  }

  /**
   * Whether the app seems to have one instance for good. One line creates it, and it either has no
   * views, like a handler of push messages, or is a page that the app's start keeps in a global.
   */
  isSingleton(controller: string): boolean {
    const [first, ...others] = this.creatorsOf(controller);
    if (!first || others.length > 0) return false;
    const store = first.call && storeOf(first.call);
    const isKept =
      store !== undefined && /^Alloy\.Globals\.[^.]+$/.test(this.index.nameOf(store) ?? '');
    const isAtStart =
      first.creator === 'index' || this.index.modules.builtPathOf(first.file) === '/app.js';
    const isKeptPage = isKept && isAtStart && !this.makesWindow(controller);
    return isKeptPage || !this.creations.hasViews(controller);
  }

  /** Every line that creates it drops the result, so no other code can show it. */
  isOnlyRun(controller: string): boolean {
    const isDropped = ({ call }: Creation): boolean => {
      if (!call || isUnused(call)) return call !== undefined;
      return storeOf(call)?.isIdentifier() === true && usesOfCreated(call).length === 1;
    };
    const creators = this.creatorsOf(controller);
    return creators.length > 0 && creators.every(isDropped);
  }

  isAssignedSomewhere(variable: string): boolean {
    return this.index
      .scriptsWith(variable)
      .flatMap(({ paths }) => paths)
      .some((each) => each.key === 'left' && each.isIdentifier({ name: variable }));
  }

  /**
   * A method such as `cleanup` that the controller exports, and that the code which takes it away
   * refers to. For a window that is its creator or the navigation helper. A page without a window
   * may be taken away by any script.
   */
  cleanUpOf(controller: string): string | undefined {
    const names = this.creations
      .membersOf(controller)
      .filter((name) => looksLike('cleanUpMethod', name));
    const named = this.creatorsOf(controller);
    if (named.length === 0 && !this.isMentioned(controller)) return undefined;
    const creators = (named.length > 0 ? named : this.creations.general).map(({ file }) => file);
    const isPage = !this.makesWindow(controller) || this.hasOnlyViewsInMarkup(controller);
    const mayTakeItAway = (script: Script): boolean =>
      isPage ||
      creators.some(
        (file) =>
          file === script.file || this.index.controllerOf(file) === (script.controller ?? null),
      );
    return names.find((name) =>
      this.index
        .scriptsWith(name)
        .some((script) => mayTakeItAway(script) && this.refersTo(script, controller, name)),
    );
  }

  /** Such a controller may still make a window in code, for a progress overlay say. */
  private hasOnlyViewsInMarkup(controller: string): boolean {
    const { index } = this;
    const elements = index
      .filesOf(controller, 'views')
      .flatMap((file) => index.view(file).elements);
    return elements.length > 0 && !elements.some(({ tagName }) => isWindowTag(tagName));
  }

  /** Whether a script reads a member of something that may be an instance of the controller. */
  private refersTo(script: Script, controller: string, name: string): boolean {
    return script.paths.some((each) => {
      if (!isMember(each) || each.key === 'left' || lastNameOf(each) !== name) return false;
      const access = this.index.accesses.accessOf(each.get('object'));
      const isAnotherThing =
        access?.keys.length === 0 && ['controller', 'module'].includes(access.kind);
      return isAnotherThing ? access.root === controller && script.controller !== controller : true;
    });
  }

  private readMentions(): Map<string, Set<string>> {
    const { index } = this;
    const mentions = new Map<string, Set<string>>();
    for (const file of index.files.filter(
      (each) => MAY_NAME.test(each) && !NOT_THE_APPS.test(each),
    )) {
      for (const [, word] of index.text(file).matchAll(QUOTED_NAME)) {
        const key = word.toLowerCase();
        mentions.set(key, (mentions.get(key) ?? new Set<string>()).add(file));
      }
    }
    return mentions;
  }
}
