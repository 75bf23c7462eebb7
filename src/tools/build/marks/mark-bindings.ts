// Marks the subscriptions that Alloy generates for `dataCollection` and `{model.attribute}`. They
// are in no script of the app, so the mark goes into Alloy's output, with the line of the XML.
import type { types } from '@babel/core';
import type MagicString from 'magic-string';
import { COLLECTION_BINDINGS, MODEL_BINDING } from '../../../alloy/alloy-runtime';
import { MARKS_GLOBAL } from '../../../probe/mark-names';
import { collectionBindingsIn, modelBindingsIn } from '../alloy/generated-code';
import { babel, load } from '../kit';
import { parse } from '../lower';
import { markupLine } from '../markup-line';
import type { Platform } from '../project';

const EVENTS = [MODEL_BINDING, ...COLLECTION_BINDINGS];

export interface View {
  /** Its path in the project. */
  name: string;
  xml: string;
}

/** For a statement `source.on('fetch ...', handler)`. */
function operandsOf(statement: types.Node): [source: types.Node, handler: types.Node] | undefined {
  const call = statement.type === 'ExpressionStatement' ? statement.expression : undefined;
  if (call?.type !== 'CallExpression' || call.callee.type !== 'MemberExpression') return undefined;
  const [events, handler] = call.arguments;
  const isBinding = events?.type === 'StringLiteral' && EVENTS.includes(events.value);
  return isBinding && handler?.type === 'Identifier' ? [call.callee.object, handler] : undefined;
}

export function markBindings(code: string, view: View, platform: Platform): string {
  const bindings = [...collectionBindingsIn(code), ...modelBindingsIn(code)];
  if (bindings.length === 0) return code;
  const text = new (load('magic-string') as typeof MagicString)(code);
  babel().types.traverseFast(parse(code, view.name), (node) => {
    const operands = operandsOf(node);
    const offset = node.start!;
    const binding = operands && bindings.find(({ start, end }) => start <= offset && offset < end);
    if (!binding) return;
    const [source, handler] = operands.map(({ start, end }) => code.slice(start!, end!));
    const { line, column } = node.loc!.start;
    const place = {
      file: view.name,
      line: markupLine(view.xml, code, { line, column: column + 1 }, platform),
      holder: `binding to ${binding.name}`,
    };
    const isOwn = source.startsWith('$') || binding.name.startsWith('$');
    const kind = isOwn ? '"listener"' : '"lastingListener"';
    const watcher = `globalThis.${MARKS_GLOBAL}`;
    const args = [kind, `[${handler}]`, `${watcher}.mark("owner")`, JSON.stringify(place), source];
    text.appendRight(offset, `${watcher}?.mark(${args.join(', ')}), `);
  });
  return text.toString();
}
