// The calls that create controllers, as the source shows them.
import type { AppSource } from '../source/app-source';
import { argumentsOf, type CallPath, methodOf, receiverOf, stringOf } from '../../app-index/nodes';
import type { Script } from '../source/script';

export interface Creation {
  script: Script;
  call: CallPath;
  /** Unknown if the name is computed. */
  controller?: string;
}

export function isCreation(call: CallPath): boolean {
  return /^create(Controller|Widget)$/.test(methodOf(call)) && receiverOf(call) !== undefined;
}

function controllerOf(app: AppSource, script: Script, call: CallPath): string | undefined {
  const [first, second] = argumentsOf(call).map(stringOf);
  if (first === undefined) return undefined;
  if (methodOf(call) === 'createWidget') return `${first}/${second ?? 'widget'}`;
  const widget =
    script.textOf(receiverOf(call)!) === 'Alloy' ? undefined : app.widgetOf(script.file);
  const name = first.replace(/^\//, '');
  return widget ? `${widget}/${name}` : name;
}

export function creationsIn(app: AppSource): Creation[] {
  return app
    .scriptsWith(/\bcreate(Controller|Widget)\b/)
    .flatMap((script) =>
      script.calls
        .filter(isCreation)
        .map((call) => ({ script, call, controller: controllerOf(app, script, call) })),
    );
}
