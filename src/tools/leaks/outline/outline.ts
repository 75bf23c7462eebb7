// What can be told of an app without running it: where it subscribes, and how it creates screens.
import path from 'node:path';
import { isMarkupListener, isRequiredByMarkup } from '../../build/alloy/generated-code';
import type { CompiledApp } from '../../build/compiled-app';
import { controllerOf, controllerScripts } from '../../build/controllers';
import { listFiles } from '../../build/files';
import type { Frame } from '../../build/frames';
import { append } from '../../build/lists';
import { readText } from '../../build/text-file';
import { isAppScript, isCopiedLibrary } from '../trace/sources';
import {
  type Call,
  calledName,
  frameAt,
  isCall,
  keyOfFrame,
  namingNode,
  type Node,
  parseScript,
  subscribesOrStartsTimer,
  walk,
} from '../trace/syntax';
import { LeavingEvents } from './leaving-events';
import { type Argument, SeenArguments } from './seen-arguments';

/** A call that creates a controller which it names. */
export interface Creator {
  frame: Frame;
  /** Alloy generated it from a `<Require>` or `<Widget>`. */
  isMarkup: boolean;
  /** It stores the controller in `Alloy.Globals`. */
  isKept: boolean;
}

const FOR_A_WEB_VIEW = /\bdocument\.(getElement|querySelector|createElement|addEventListener)/;
const MAKES_A_WINDOW =
  /\.create\w*(Window|TabGroup|Drawer|DrawerLayout|SideMenu)\b|\.createWindow \|\|/;
const QUOTED_NAME = /["']\/?([\w./ -]+)["']/g;

const textIn = (node: Node | null | undefined): string | undefined =>
  node?.type === 'StringLiteral' ? node.value.replace(/^\//, '') : undefined;

export class Outline {
  /** The calls that subscribe or start a timer. A few that Alloy generated may be among them. */
  readonly subscriptions: Frame[] = [];
  /** The calls of `createController` with a name that varies, as in a navigation helper. */
  readonly generalCreators = new Set<string>();
  readonly leavingEvents = new LeavingEvents();
  /** The scripts that have those calls. */
  private readonly helpers = new Set<string>();
  private readonly creators = new Map<string, Creator[]>();
  private readonly args = new Map<string, Argument[]>();
  /** The scripts that have each quoted word in them. */
  private readonly mentions = new Map<string, string[]>();
  private readonly texts = new Map<string, string>();
  private readonly controllers: Map<string, string>;

  constructor(private readonly compiled: CompiledApp) {
    this.controllers = controllerScripts(compiled);
    const scripts = listFiles(compiled.resourcesDir).filter((file) => /\.c?js$/.test(file));
    for (const file of scripts.filter((each) => isAppScript(each) || each === 'alloy/CFG.js')) {
      const code = readText(path.join(compiled.resourcesDir, file));
      const isForWebView = !controllerOf(file) && file !== 'app.js' && FOR_A_WEB_VIEW.test(code);
      if (!isForWebView && !isCopiedLibrary(file, code)) this.read(file, code);
    }
  }

  codeOf(controller: string): string {
    return this.texts.get(this.controllers.get(controller) ?? '') ?? '';
  }

  makesWindow(controller: string): boolean {
    return MAKES_A_WINDOW.test(this.codeOf(controller));
  }

  creatorsOf(controller: string): Creator[] {
    return this.creators.get(controller) ?? [];
  }

  /** The arguments that the app's own calls give a controller. */
  argumentsOf(controller: string): Argument[] {
    return this.args.get(controller) ?? [];
  }

  /**
   * Whether another script names it, so that the app presumably has a way of its own to open it.
   */
  isMentioned(controller: string): boolean {
    return this.isNamed(controller) || this.isNamed(controller, path.posix.basename(controller));
  }

  /** The same, for its whole name only. */
  isNamed(controller: string, word = controller): boolean {
    const own = this.controllers.get(controller);
    return this.mentions.get(word)?.some((file) => file !== own) ?? false;
  }

  /**
   * Whether the app seems to have one instance for good. One line creates it, and it either has no
   * views, like a handler of push messages, or is a page that the app's start keeps in a global.
   */
  isSingleton(controller: string): boolean {
    const hasViews = /\.UI\.(\w+\.)?create|\.create(Controller|Widget)\(|addTopLevelView/.test(
      this.codeOf(controller),
    );
    const [creator, ...others] = this.creatorsOf(controller);
    if (!creator || others.length > 0) return false;
    const isAtStart =
      creator.frame.file === 'app.js' || controllerOf(creator.frame.file) === 'index';
    const isPage = !this.makesWindow(controller);
    return !hasViews || (creator.isKept && isAtStart && isPage);
  }

  /** Alloy's own calls, which start the app, have no place in its source. */
  isIndexCreatedAgain(): boolean {
    return this.creatorsOf('index').some(
      ({ frame }) =>
        this.compiled.originalPosition(frame.file, frame.line, frame.column) !== undefined,
    );
  }

  isAssignedSomewhere(variable: string): boolean {
    const assignment = new RegExp(`(^|[^\\w$.])${variable.replaceAll('$', '\\$')} = `, 'm');
    return [...this.texts.values()].some((code) => assignment.test(code));
  }

  /** A method such as `cleanup` that the controller exports and one of its creators refers to. */
  cleanUpOf(controller: string): string | undefined {
    const exported = this.codeOf(controller).matchAll(/\b(?:exports|this)\.(\w+) = |\$\.(\w+) = /g);
    const names = [...exported].map((match) => match[1] ?? match[2]).filter(isNamedLikeACleanUp);
    const creators = this.creatorsOf(controller).map(({ frame }) => frame.file);
    const isForHelper = creators.length === 0 && this.isMentioned(controller);
    const files = isForHelper ? [...this.helpers] : creators;
    const codes = files.map((file) => this.texts.get(file) ?? '');
    const isUsed = (name: string): boolean =>
      codes.some((code) => new RegExp(`(?<!\\bexports|\\bthis|\\$)\\.${name}\\b`).test(code));
    return names.find(isUsed);
  }

  private read(file: string, code: string): void {
    this.texts.set(file, code);
    const words = new Set([...code.matchAll(QUOTED_NAME)].map((match) => match[1]));
    for (const word of words) append(this.mentions, word, file);
    const program = isAppScript(file) ? parseScript(code) : undefined;
    if (!program) return;
    const seen = new SeenArguments(code, program);
    walk(program, (node) => {
      if (!isCall(node)) return;
      const frame = frameAt(file, namingNode(node.callee));
      const isWritten = node.arguments.length > 0 && !isMarkupListener(code, node.start!);
      if (isWritten && subscribesOrStartsTimer(node)) this.subscriptions.push(frame);
      this.readCreation(node, frame, code, seen);
    });
    if (controllerOf(file)) this.leavingEvents.readController(program, code);
    else if (this.helpers.has(file)) this.leavingEvents.readNavigation(program, code);
  }

  private readCreation(call: Call, frame: Frame, code: string, seen: SeenArguments): void {
    const method = calledName(call);
    const isCreation = method === 'createController' || method === 'createWidget';
    const { name, args } = this.targetOf(call, frame.file, code);
    if (method === 'createController' && name === undefined) {
      this.generalCreators.add(keyOfFrame(frame));
      this.helpers.add(frame.file);
    }
    if (name === undefined || !this.controllers.has(name)) return;
    // Any other call with a controller's name and an object may be a navigation helper's.
    if (args) append(this.args, name, ...seen.of(args).filter(([key]) => key || isCreation));
    if (!isCreation) return;

    const start =
      Math.max(code.lastIndexOf('\n', call.start!), code.lastIndexOf(';', call.start!)) + 1;
    const isMarkup = isRequiredByMarkup(code.slice(start, call.end!));
    const isKept = /Globals\.\w+ = $/.test(code.slice(start, call.start!));
    append(this.creators, name, { frame, isMarkup, isKept });
  }

  private targetOf(call: Call, file: string, code: string): { name?: string; args?: Node } {
    const [first, second, third] = call.arguments;
    const name = textIn(first);
    if (name !== undefined && calledName(call) === 'createWidget') {
      const hasName = textIn(second) !== undefined;
      return { name: `${name}/${textIn(second) ?? 'widget'}`, args: hasName ? third : second };
    }
    const isWidgets = code.startsWith('Widget.createController', call.start!);
    const widget = isWidgets ? controllerOf(file)?.split('/')[0] : undefined;
    return { name: name && widget ? `${widget}/${name}` : name, args: second };
  }
}

export function isNamedLikeACleanUp(name: string): boolean {
  return /^_?(clean|tearDown|unload|deinit|destruct|release|closeFn|remove(Event)?Listeners)/i.test(
    name,
  );
}
