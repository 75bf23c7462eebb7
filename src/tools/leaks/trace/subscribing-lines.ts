// The calls that subscribe or start a timer in the app as it was compiled for one platform.
import path from 'node:path';
import { looksLike } from '../../app-index/guesses';
import { isMarkupListener } from '../../build/alloy/generated-code';
import type { CompiledApp } from '../../build/compiled-app';
import { controllerOf } from '../../build/controllers';
import { listFiles } from '../../build/files';
import type { Frame } from '../../build/frames';
import { readText } from '../../build/text-file';
import { isAppScript, isCopiedLibrary } from './sources';
import { frameAt, isCall, namingNode, parseScript, subscribesOrStartsTimer, walk } from './syntax';

function callsIn(file: string, code: string): Frame[] {
  const isForWebView =
    !controllerOf(file) && file !== 'app.js' && looksLike('scriptForAWebView', code);
  const program = isForWebView || isCopiedLibrary(file, code) ? undefined : parseScript(code);
  const frames: Frame[] = [];
  if (!program) return frames;
  walk(program, (node) => {
    if (!isCall(node) || node.arguments.length === 0 || !subscribesOrStartsTimer(node)) return;
    if (!isMarkupListener(code, node.start!)) frames.push(frameAt(file, namingNode(node.callee)));
  });
  return frames;
}

/** A few calls that Alloy generated may be among them. */
export function subscribingCallsOf({ resourcesDir }: CompiledApp): Frame[] {
  return listFiles(resourcesDir)
    .filter((file) => /\.c?js$/.test(file) && isAppScript(file))
    .flatMap((file) => callsIn(file, readText(path.join(resourcesDir, file))));
}
