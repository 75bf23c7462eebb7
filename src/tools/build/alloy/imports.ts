// Alloy's compiler has no way to be configured, but it gets all that it uses through `require`.
// So we change what its own modules receive from there, and nobody else's.
import Module from 'node:module';

/** Gets what the request really gives, and the file that asked. Returns what Alloy is to get. */
export type Replacement = (real: never, importer: string) => unknown;

type Loader = (
  request: string,
  parent: { filename?: string } | undefined,
  isMain: boolean,
) => unknown;

// CompilerMakeFile lends its `require` to alloy.jmk, whose tasks may rewrite sources and so must
// see the real ones.
const ALLOY_COMPILER =
  /[\\/]Alloy[\\/](?:utils|commands[\\/]compile[\\/](?!CompilerMakeFile).+)\.js$/;

/** `answer` gives what Alloy gets for one of `requests`. Returns a function that ends this. */
function intercept(
  requests: string[],
  answer: (request: string, loadReal: () => unknown, importer: string) => unknown,
): () => void {
  const loader = Module as unknown as { _load: Loader };
  const loadModule = loader._load;
  loader._load = function (request, parent, isMain) {
    const loadReal = (): unknown => loadModule.call(this, request, parent, isMain);
    const importer = parent?.filename ?? '';
    const isOurs = requests.includes(request) && ALLOY_COMPILER.test(importer);
    return isOurs ? answer(request, loadReal, importer) : loadReal();
  };
  return () => {
    loader._load = loadModule;
  };
}

/** Applies to a compiler that is loaded from now on. Returns a function that ends this. */
export function replaceAlloyImports(replacements: Record<string, Replacement>): () => void {
  return intercept(Object.keys(replacements), (request, loadReal, importer) =>
    replacements[request](loadReal() as never, importer),
  );
}

/** Each of these modules is loaded only when Alloy first reads one of its members. */
export function deferAlloyImports(requests: string[]): void {
  intercept(requests, (_, loadReal) => {
    let real: object | undefined;
    return new Proxy({}, { get: (_, name) => Reflect.get((real ??= loadReal() as object), name) });
  });
}

/** A module with some members replaced. The rest are not read, since some load on first use. */
export function withMembers<Real extends object>(real: Real, members: object): Real {
  return Object.create(real, Object.getOwnPropertyDescriptors(members));
}
