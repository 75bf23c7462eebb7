// How the ```js blocks of a page run, on the headless Titanium:
// - A block that has no `require(` continues the one before it.
// - `expression; // => value` asserts equality, and `statement; // throws: text` an error whose
//   message has that text.
// - A block that starts with a path comment is a file. It does not run by itself, but one under
//   app/lib can be required. controllers.spec.js runs those under app/controllers.
const { inspect, types } = require('node:util');
const { parse } = require('@babel/parser');
const { traverseFast } = require('@babel/core').types;
const { launchEmpty } = require('ti-anneal/testing');
const { lower, toCommonJs } = require('../../src/tools/build/lower');

const CLAIM = /^\s*(=>|throws:)\s*(.*)$/;

/** Turns the claims in a block's comments into calls of `__example`. Lines stay where they are. */
function withAssertions({ code, line }) {
  const ast = parse(code, {
    allowAwaitOutsideFunction: true,
    startLine: line,
    plugins: ['decorators'],
  });
  const statements = [];
  traverseFast(ast, (node) => node.type === 'ExpressionStatement' && statements.push(node));
  const claims = ast.comments.filter(({ value }) => CLAIM.test(value));
  let result = code;
  for (const { value, start, end, loc } of claims.reverse()) {
    const statement = statements.find(
      (each) => each.end <= start && code.slice(each.end, start).trim() === '',
    );
    if (!statement)
      throw new Error(`Line ${loc.start.line}: "//${value}" must follow an expression.`);
    const [, kind, expected] = CLAIM.exec(value);
    const expression = code.slice(statement.start, statement.end).replace(/;$/, '');
    const assertion =
      kind === '=>'
        ? `__example.equal(${loc.start.line}, (${expression}), (${expected}));`
        : `try { ${expression}; __example.threw(${loc.start.line}); } catch (error) { __example.threw(${loc.start.line}, error, ${JSON.stringify(expected)}); }`;
    result =
      result.slice(0, statement.start) +
      assertion +
      code.slice(statement.end, start) +
      result.slice(end);
  }
  return { code: result, claimLines: claims.map(({ loc }) => loc.start.line) };
}

/** The runnable blocks of a page, grouped into programs. */
function examplesOf({ blocks }) {
  const examples = [];
  for (const block of blocks) {
    if (block.language !== 'js' || block.file || block.isFragment) continue;
    if (examples.length === 0 || block.code.includes('require(')) examples.push([]);
    examples.at(-1).push(block);
  }
  return examples;
}

function toDeviceCode(code, file) {
  const lowered = lower(code, file, { legacyDecorators: false })?.code ?? code;
  return toCommonJs(lowered, file)?.code ?? lowered;
}

function requireFor(app, { blocks }) {
  const modules = new Map();
  return function load(id) {
    const block = blocks.find(
      ({ file }) => file?.replace(/\.\w+$/, '') === `app/lib/${id.replace(/^\.?\//, '')}`,
    );
    if (!block) return app.require(id);
    if (!modules.has(block)) {
      const module = { exports: {} };
      modules.set(block, module);
      app.evaluate(
        `(function (module, exports, require) {${toDeviceCode(block.code, block.file)}\n})`,
      )(module, module.exports, load);
    }
    return modules.get(block).exports;
  };
}

const show = (value) =>
  inspect(value, {
    depth: null,
    maxArrayLength: null,
    sorted: true,
    breakLength: Infinity,
    compact: true,
  });

/**
 * Runs one example of a page, and gives the claims that did not hold. It rejects if the example
 * throws.
 */
async function runExample(page, blocks) {
  const parts = blocks.map(withAssertions);
  const unchecked = new Set(parts.flatMap(({ claimLines }) => claimLines));
  const problems = [];
  const judge = (line, problem) => {
    unchecked.delete(line);
    if (problem) problems.push(`${page.name}:${line}: ${problem}`);
  };
  const example = {
    equal: (line, actual, expected) =>
      judge(line, show(actual) !== show(expected) && `got ${show(actual)}`),
    threw: (line, error, text) =>
      judge(
        line,
        !(types.isNativeError(error) && error.message.includes(text)) &&
          `threw ${error ?? 'nothing'}`,
      ),
  };
  // Each block is nested in the one before, so it may declare a name again.
  let source = '(async function (require, __example) {';
  parts.forEach(({ code }, index) => {
    source += `{${'\n'.repeat(blocks[index].line - source.split('\n').length)}${code}`;
  });
  source += `${'}'.repeat(parts.length)}})`;

  const app = await launchEmpty();
  try {
    await app.until(app.evaluate(toDeviceCode(source, page.name))(requireFor(app, page), example));
    await app.until(() => unchecked.size === 0).catch((error) => problems.push(error.message));
    await app.settle();
  } finally {
    app.stop();
  }
  return [...problems, ...[...unchecked].map((line) => `${page.name}:${line}: never ran`)];
}

module.exports = { examplesOf, runExample, toDeviceCode };
