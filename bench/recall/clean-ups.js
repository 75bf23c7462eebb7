// Finds an app's own clean-up calls by reading its source. It shares no code with the finder, and
// knows nothing of what the finder ran.
//
// A call counts if it undoes a line of the same script whose effect outlives the screen:
// - `removeEventListener` on a Ti module, for an `addEventListener` of that module and event;
// - `off` or `unbind` on a global, a module or one of Alloy's singletons, for an `on` or a `bind`;
// - `clearInterval`, for the `setInterval` whose id it is given;
// - `clearTimeout`, for a `setTimeout` that renews itself;
// - `$.destroy()`, for markup that binds one of Alloy's singletons.
const fs = require('node:fs');
const path = require('node:path');
const { parse } = require('@babel/parser');
const traverse = require('@babel/traverse').default;

const OWN_SCRIPT = /^(?!.*(node_modules|assets|vendor)\/)(app|Resources)\/.*(?<!\.min)\.js$/;
/** Larger scripts are libraries that were copied into the app. */
const LARGEST_SCRIPT = 60000;
const LONG_LIVED = /^(Ti(\.[A-Z]\w*|\.iOS)+$|Alloy\.\w|require\(|global\.)/;
const SUBSCRIBED_BY = {
  removeEventListener: ['addEventListener'],
  off: ['on', 'bind'],
  unbind: ['on', 'bind'],
};
const STARTED_BY = { clearInterval: 'setInterval', clearTimeout: 'setTimeout' };
const BINDS_A_SINGLETON = /dataCollection=["'](?!\$\.)|=["'][^"']*\{(?!\$\.)\w+\.\w+\}/;

class Script {
  constructor(text) {
    this.text = text;
    this.calls = [];
    const ast = parse(text, {
      sourceType: 'unambiguous',
      allowReturnOutsideFunction: true,
      errorRecovery: true,
    });
    traverse(ast, { CallExpression: (call) => void this.calls.push(call) });
  }

  textOf({ node }) {
    return this.text.slice(node.start, node.end).replace(/\s+/g, '').replaceAll('"', "'");
  }

  /** The text of an expression, with each variable replaced by what it was declared as. */
  resolved(expression, depth = 0) {
    if (expression.isMemberExpression() && !expression.node.computed)
      return `${this.resolved(expression.get('object'), depth)}.${expression.node.property.name}`;
    const declared =
      expression.isIdentifier() && expression.scope.getBinding(expression.node.name)?.path;
    if (declared && declared.node.init && depth < 5)
      return this.resolved(declared.get('init'), depth + 1);
    return this.textOf(expression).replace(/^Titanium\b/, 'Ti');
  }

  callsOf(names) {
    return this.calls.filter(({ node: { callee } }) =>
      names.includes(callee.property?.name ?? callee.name),
    );
  }

  subscriptionsEndedBy(call, method) {
    const sourceOf = (each) => each.node.callee.object && this.resolved(each.get('callee.object'));
    const source = sourceOf(call);
    if (!source || !LONG_LIVED.test(source)) return [];
    const given = call
      .get('arguments')
      .slice(0, 2)
      .map((each) => this.textOf(each));
    const fits = (each) =>
      given.every(
        (text, at) =>
          text === 'null' ||
          (each.node.arguments[at] && this.textOf(each.get('arguments')[at]) === text),
      );
    return this.callsOf(SUBSCRIBED_BY[method]).filter(
      (each) => sourceOf(each) === source && fits(each),
    );
  }

  timersEndedBy(call, method) {
    const [id] = call.get('arguments');
    const storeOf = ({ parentPath }) =>
      parentPath.isAssignmentExpression()
        ? parentPath.get('left')
        : parentPath.isVariableDeclarator() && parentPath.get('id');
    const renews = (timer) =>
      timer
        .getAncestry()
        .some(
          ({ node }) =>
            node.id?.name &&
            /Function/.test(node.type) &&
            this.textOf(timer).includes(node.id.name),
        );
    return this.callsOf([STARTED_BY[method]])
      .filter((timer) => id && storeOf(timer) && this.textOf(storeOf(timer)) === this.textOf(id))
      .filter((timer) => method === 'clearInterval' || renews(timer));
  }
}

function bindingsOf(project, file) {
  const view = file.replace('/controllers/', '/views/').replace(/\.js$/, '.xml');
  if (!fs.existsSync(path.join(project, view))) return [];
  const markup = fs.readFileSync(path.join(project, view), 'utf8').replace(/<!--[^]*?-->/g, '');
  return BINDS_A_SINGLETON.test(markup) ? [{ file: view }] : [];
}

function cleanUpsIn(project, file, script) {
  const placeOf = ({ node }) => ({ file, line: node.callee.loc.end.line });
  return script.calls.flatMap((call) => {
    const { callee, start, end } = call.node;
    const method = callee.property?.name ?? callee.name;
    let leaks = [];
    if (Object.hasOwn(SUBSCRIBED_BY, method))
      leaks = script.subscriptionsEndedBy(call, method).map(placeOf);
    if (Object.hasOwn(STARTED_BY, method)) leaks = script.timersEndedBy(call, method).map(placeOf);
    if (script.textOf(call) === '$.destroy()') leaks = bindingsOf(project, file);
    // In `a.off('x').on('y', f)` the rest of the chain needs the receiver.
    const receiverEnd = call.key === 'object' ? callee.object?.end : undefined;
    return leaks.length > 0 ? { ...placeOf(call), start, end, receiverEnd, leaks } : [];
  });
}

/** Each has its `file`, `line`, `start` and `end`, and in `leaks` the places that it undoes. */
function findCleanUps(project) {
  const files = fs
    .readdirSync(project, { recursive: true })
    .map((name) => name.split(path.sep).join('/'));
  const isAlloy = fs.existsSync(path.join(project, 'app'));
  return files
    .filter((file) => OWN_SCRIPT.test(file) && file.startsWith(isAlloy ? 'app/' : 'Resources/'))
    .sort()
    .flatMap((file) => {
      const text = fs.readFileSync(path.join(project, file), 'latin1');
      if (text.length > LARGEST_SCRIPT) return [];
      try {
        return cleanUpsIn(project, file, new Script(text));
      } catch (error) {
        // Such a script is in no build, or the finder will say so.
        if (error instanceof SyntaxError) return [];
        throw error;
      }
    });
}

/** Replaces each call by `0` or by its receiver, and keeps every line where it is. */
function blank(project, cleanUps) {
  for (const { file, start, end, receiverEnd } of cleanUps) {
    const text = fs.readFileSync(path.join(project, file), 'latin1');
    const kept = receiverEnd ? text.slice(0, receiverEnd) : `${text.slice(0, start)}0`;
    const spaces = text.slice(kept.length, end).replace(/[^\r\n]/g, ' ');
    fs.writeFileSync(path.join(project, file), kept + spaces + text.slice(end), 'latin1');
  }
}

module.exports = { blank, findCleanUps };
