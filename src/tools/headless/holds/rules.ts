// The ways in which native code keeps what JavaScript has let go. Each rests on our reading of the
// SDK's source, and none has been confirmed on a device.
import type { Platform } from '../../build/project';

export interface NativeRule {
  readonly platform: Platform;
  readonly title: string;
  /** What the platform does. */
  readonly cause: string;
  /** The file that says so, in tidev/titanium-sdk. */
  readonly sdkFile: string;
  readonly remedy: string;
}

/** The keys are the rules' ids, which reports and config files use. */
export const NATIVE_RULES = {
  'ios-function-in-property': {
    platform: 'ios',
    title: 'A function in a property of a proxy refers to that proxy',
    cause:
      'iOS protects such a function until the proxy is freed, and the function keeps the proxy from being freed.',
    sdkFile: 'iphone/TitaniumKit/TitaniumKit/Sources/API/TiProxy.m',
    remedy:
      'Set the property to null when it has done its work, or use an event listener. In the callbacks of an HTTPClient, `this` can stand for the client, if no other function there names it.',
  },
  'ios-tab-left-open': {
    platform: 'ios',
    title: 'The windows of a closed TabGroup stay open',
    cause:
      'iOS closes them only when their tab is removed or the group is freed, and holds every open window.',
    sdkFile: 'iphone/Classes/TiUITabGroupProxy.m',
    remedy: "Set the group's tabs to [] after its close event, or call install().",
  },
  'ios-popped-window-left-open': {
    platform: 'ios',
    title: 'A pop to root leaves the windows in the middle open',
    cause: 'A NavigationWindow closes only the top window, and iOS holds every open window.',
    sdkFile: 'iphone/Classes/TiUINavigationWindowProxy.m',
    remedy: 'Call closeWindow() for each of them before popToRootWindow(), or call install().',
  },
  'ios-replaced-stack-left-open': {
    platform: 'ios',
    title: 'The windows in a container that a drawer replaced stay open',
    cause: 'The drawer does not close what it replaces, and iOS holds every open window.',
    sdkFile: 'iphone/TitaniumKit/TitaniumKit/Sources/API/TiWindowProxy.m',
    remedy:
      "Close the old NavigationWindow after replacing it, or set the old TabGroup's tabs to [].",
  },
  'android-removed-child': {
    platform: 'android',
    title: 'A view stays in the list of the parent that it has left',
    cause:
      'A View or Window lists what add() was given, and only remove() with that same value takes it off.',
    sdkFile: 'common/Resources/ti.internal/extensions/ti/ui/view.js',
    remedy:
      'Add views one at a time, and call remove() for each in place of removeAllChildren() or replaceAt().',
  },
  'android-closed-window-in-stack': {
    platform: 'android',
    title: "A closed window stays in its NavigationWindow's list",
    cause: 'Only closeWindow() takes a window off that list. Back and close() do not.',
    sdkFile: 'android/modules/ui/src/java/ti/modules/titanium/ui/NavigationWindowProxy.java',
    remedy: "Call closeWindow() after the window's close event, or call install().",
  },
  'android-restored-window': {
    platform: 'android',
    title: 'A window whose activity was restored is held after it closes',
    cause:
      'open() holds the window until its first close event, but not if that is the one for a destroyed activity. No later one counts.',
    sdkFile: 'common/Resources/ti.internal/extensions/ti/ui/window.js',
    remedy:
      "An app cannot undo the hold. Remove the window's views and listeners when it closes, so that it keeps little.",
  },
} as const satisfies Record<string, NativeRule>;

export type NativeRuleId = keyof typeof NATIVE_RULES;
