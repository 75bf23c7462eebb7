// Which Titanium SDKs the kit supports, and what it tells a project that names another.
// docs/build.md gives the reasons.
import { KIT_NAME } from './kit';
import { type TiappLocation, tiappOf } from './tiapp';

/** The runtime is ES2020, and follows this SDK's rules for windows and lists. */
const OLDEST_FOR_RUNTIME = 10;

/** The release that the API data and the headless Titanium describe. */
export const NEWEST_SDK = '14.0.0';

function majorAndMinor(version: string): number[] {
  return `${version}.0`.split('.', 2).map((part) => parseInt(part, 10));
}

/** `version` is what tiapp.xml names. A patch release adds no API, so it gets no warning. */
export function warningAboutNewSdk(version = ''): string | undefined {
  const [major, minor] = majorAndMinor(version);
  const [knownMajor, knownMinor] = majorAndMinor(NEWEST_SDK);
  const isNewer = major > knownMajor || (major === knownMajor && minor > knownMinor);
  if (!isNewer) return undefined;
  return (
    `tiapp.xml names SDK ${version}, and ${KIT_NAME} knows the SDKs up to ${NEWEST_SDK}. ` +
    `It may lack newer APIs and behaviour, so look for a newer ${KIT_NAME}.`
  );
}

/** Why the kit's runtime does not belong in a project, if its SDK is too old. */
export function obstacleToRuntime(project: TiappLocation): string | undefined {
  const { sdk, sdkVersion } = tiappOf(project);
  if (sdk === undefined || sdk >= OLDEST_FOR_RUNTIME) return undefined;
  return (
    `tiapp.xml names SDK ${sdkVersion}, and the runtime of ${KIT_NAME} needs SDK ` +
    `${OLDEST_FOR_RUNTIME} or later: it is ES2020, which an older SDK may fail to build or run.`
  );
}

/** For a command that puts the runtime into a project. */
export function warningAboutSdk(project: TiappLocation): string | undefined {
  return obstacleToRuntime(project) ?? warningAboutNewSdk(tiappOf(project).sdkVersion);
}
