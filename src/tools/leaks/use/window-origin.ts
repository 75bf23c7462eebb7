// Names a window that no controller owns after the code that made it, such as 'ui/detail' or
// 'app#showSettings'. The name has no line number in it, so that it survives a repair.
import { controllerOf } from '../../build/controllers';
import type { CallFrame } from '../trace/sources';
import { keyOfFrame } from '../trace/syntax';

const MAKES_A_WINDOW = /\.createWindow\(/g;

/**
 * The call in which a window and one of its children were both made.
 * It is not the innermost one if the app has a helper that makes all its windows.
 */
function commonCall(window: CallFrame[], child: CallFrame[]): CallFrame | undefined {
  let shared = 0;
  const most = Math.min(window.length, child.length) - 1;
  const keyAt = (frames: CallFrame[]): string => keyOfFrame(frames[frames.length - 1 - shared]);
  while (shared < most && keyAt(window) === keyAt(child)) shared++;
  const call = window.at(-1 - shared);
  return call?.file === child.at(-1 - shared)?.file ? call : undefined;
}

/** `children` has the origin of each view in the window. */
export function nameByOrigin(
  frames: CallFrame[],
  children: CallFrame[][],
  textOf: (file: string) => string,
): string {
  const calls = children.flatMap((child) => commonCall(frames, child) ?? []);
  const call = calls.at(Math.floor(calls.length / 2)) ?? frames.at(0);
  if (!call) return 'window';
  const controller = controllerOf(call.file);
  const script = controller ?? call.file.replace(/\.c?js$/, '');
  const lines = textOf(call.file).split('\n');
  const countIn = (text: string[]): number => text.join('\n').match(MAKES_A_WINDOW)?.length ?? 0;
  if (!controller && countIn(lines) === 1 && call === frames[0]) return script;

  const functionName = call.functionName
    ?.split('.')
    .at(-1)
    ?.match(/^[\w$]+$/)?.[0];
  if (functionName && functionName !== 'exports') return `${script}#${functionName}`;
  // An anonymous function is told by which of the script's calls of this kind it is.
  const callee = /^[\w$]+/.exec(lines[call.line - 1].slice(call.column - 1))?.[0] ?? '';
  const number = lines.slice(0, call.line).filter((line) => line.includes(`${callee}(`)).length;
  return number > 1 || controller ? `${script}#${number}` : script;
}
