// Some bundles load on first use, so that an app parses only the parts that it uses. Each layer has
// the loaders of its own parts in its on-demand.ts, where each `require` is spelt out for the SDK's
// analysis to see.
//
// The build puts all those files into core.js, because of LiveView: its `require` resolves a
// relative path only while a file is loading. It serves no id that ends in `.js`, so core.js always
// has Titanium's own `require`.

/** Keeps the bundle, since Titanium's `require` looks for the file on every call. */
export function onDemand<Bundle>(requireBundle: () => unknown): () => Bundle {
  let bundle: unknown;
  return () => {
    bundle ??= requireBundle();
    return bundle as Bundle;
  };
}
