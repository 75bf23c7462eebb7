// Some apps tell a page that it is done with through an event: the navigation helper fires it, and
// the page's handler cleans up and removes itself. A page that is opened directly gets it too.
import { calledName, isCall, type Node, walk } from '../trace/syntax';

const ON_THE_APP = /^(Ti|Titanium)\.App\./;

/** The name and body of a function that is declared, or is a variable's first value. */
function namedFunction(node: Node): { name: string; body: Node } | undefined {
  if (node.type === 'FunctionDeclaration' || node.type === 'FunctionExpression')
    return node.id ? { name: node.id.name, body: node.body } : undefined;
  if (node.type !== 'VariableDeclarator' || node.id.type !== 'Identifier') return undefined;
  return node.init?.type.includes('Function') ? { name: node.id.name, body: node.init } : undefined;
}

/** The calls of one of Ti.App's methods that spell out their event. */
function callsOf(method: string, root: Node, code: string): { event: string; handler?: Node }[] {
  const calls: { event: string; handler?: Node }[] = [];
  walk(root, (node) => {
    if (!isCall(node) || calledName(node) !== method) return;
    const [event, handler] = node.arguments;
    if (event?.type === 'StringLiteral' && ON_THE_APP.test(code.slice(node.start!, node.end!)))
      calls.push({ event: event.value, handler });
  });
  return calls;
}

export class LeavingEvents {
  private readonly firedByNavigation = new Set<string>();
  private readonly heardOnce = new Set<string>();

  /** The names of those events on Ti.App. */
  get names(): string[] {
    return [...this.firedByNavigation].filter((event) => this.heardOnce.has(event));
  }

  /** For a script that creates controllers by names that vary. */
  readNavigation(program: Node, code: string): void {
    for (const { event } of callsOf('fireEvent', program, code)) this.firedByNavigation.add(event);
  }

  readController(program: Node, code: string): void {
    if (!code.includes('App.removeEventListener')) return;
    walk(program, (node) => {
      const fn = namedFunction(node);
      if (!fn) return;
      for (const { event, handler } of callsOf('removeEventListener', fn.body, code))
        if (handler?.type === 'Identifier' && handler.name === fn.name) this.heardOnce.add(event);
    });
  }
}
