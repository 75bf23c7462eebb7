// Methods such as getText and setText, which only get or set a property. SDK 10 dropped most.
import type { Native } from './native';

/** 'text' for getText and setText. */
function propertyBehind(method: string): string | undefined {
  return /^[gs]et[A-Z]/.test(method) ? method[3].toLowerCase() + method.slice(4) : undefined;
}

/**
 * The property that a method of this name accesses, if the proxy has such a method. `hasAll` says
 * whether it has them for each of its properties.
 */
export function accessedProperty(
  native: Native,
  method: string,
  hasAll: boolean,
): string | undefined {
  const property = propertyBehind(method);
  if (!property) return undefined;
  const { catalog, sdk, traits } = native.device;
  const members = catalog.membersOf(native.apiName);
  const isListed = members?.get(property)?.kind === 'property';
  // Some are still there, such as the setters that take options. Android has those too, though
  // they are documented for iOS.
  if (members?.has(method)) return isListed ? property : undefined;
  if (!hasAll) return undefined;
  if (isListed || Object.hasOwn(native.stored, property)) return property;
  // Libraries tell a controller from a view by getView.
  const takesAnyName = traits.hadAccessorsForAnyName && !method.startsWith('getView');
  return takesAnyName && sdk.predates(10) ? property : undefined;
}
