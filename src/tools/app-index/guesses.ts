// Everything that the tools guess from the names which an app has chosen.
//
// A guess belongs here only if neither a run nor the app's scopes can tell. Each row says why, and
// spec/tools/app-index/guesses.spec.js has names that it takes and names that it leaves.

interface Guess {
  /** Why nothing better than the name can tell, and what a wrong guess costs. */
  reason: string;
  pattern: RegExp;
}

export const GUESSES = {
  cleanUpMethod: {
    reason:
      'A screen that is opened directly has no opener to clean up after it. Of the methods that ' +
      'its real opener calls, only the name tells which one is for the end.',
    pattern: /^_?(clean|tearDown|unload|deinit|destruct|release|closeFn|remove(Event)?Listeners)/i,
  },
  openingMethod: {
    reason:
      'A screen that is opened directly has to be opened by its own method, if it has one. The ' +
      'run shows whether that opens a window.',
    pattern: /^_?(open|show|present|launch)(Win(dow)?|View|Screen|Page|Modal|Dialog)?$/i,
  },
  endingCallback: {
    reason:
      'A function that is handed to a made-up value would be called by the real one. Calling it ' +
      'at the close can only make a screen look cleaner.',
    pattern: /close|destroy|dispose|clean|tear|unload|release/i,
  },
  flagArgument: {
    reason: 'A made-up flag would choose the code that runs, and so could be the cause of a leak.',
    pattern: /^(is|has|should|can|keep|no|skip|use|enable|disable)([A-Z_]|$)/,
  },
  destructiveControl: {
    reason:
      'What a control does is known only afterwards. Trying these last saves launches, and a ' +
      'wrong guess changes only the order.',
    pattern: /log ?(out|off)|sign ?(out|off)|delete|remove|clear|reset|erase/i,
  },
  undoingNativeMethod: {
    reason: 'A stub of a native module has no code, so only its names tell that it lets go.',
    pattern: /^(un[a-z]{3}|remove|stop|off|cancel|clear|dispose|destroy|release)/,
  },
  callSelector: {
    reason:
      'Of the fields that a request has, such as a language and a method, only the server knows ' +
      'which one chooses the call. Without such a name all of them count, which only takes longer.',
    pattern:
      /^(method|action|op|operation(Name)?|cmd|command|task|func(tion)?|route|query|service|endpoint|controller)$/i,
  },
  failure: {
    reason:
      'The code for a failure is code too, so coverage alone may prefer a reply that reports ' +
      'one. Such a field or value is still tried, but is not the usual reply. A parameter of such a ' +
      "name gets null from a native module's stand-in.",
    pattern:
      /^(ko|no|nok)$|^err|error|erreur|fail|(?<!de)fault|exception|invalid|expired|denied|unauthori|forbid|cancel|maintenance|blocked|banned|suspend/i,
  },
  windowVariable: {
    reason:
      'A parameter or property has no type in the source. A wrong guess gives a repair that the proof takes back.',
    pattern: /^_?(win|window|\w+Win(dow)?)$/,
  },
  controllerVariable: {
    reason:
      'A parameter through which a module is given a screen has no type in the source. The proof checks the repair.',
    pattern: /^(\$|_?controller|_?ctrl)$/,
  },
  screenVariable: {
    reason:
      'Of the values in an entry or a navigation helper, only the name tells which one is the screen. The proof checks the repair.',
    pattern: /screen|controller|ctrl|win|page|current/i,
  },
  showingMethod: {
    reason:
      'Code that no run reached may show a stored window again through a helper or a native module. ' +
      'A wrong guess only keeps a controller alive, or leaves a cause.',
    pattern: /^(open|show|present|push)/,
  },
  templateFile: {
    reason: 'A file such as config.sample.js is the sign that config.js is left out on purpose.',
    pattern: /[._-](sample|example|template|dist|default)\b/i,
  },
  scriptForAWebView: {
    reason: 'A script that a WebView loads lies among the others, and never runs in the app.',
    pattern: /\bdocument\.(getElement|querySelector|createElement|addEventListener)/,
  },
  scriptThatKnowsTheApp: {
    reason:
      'A large script without this is taken for a copied library. A link that it makes is put ' +
      "down to the app's call, which is the line that a user can change.",
    pattern: /\bAlloy\.\w|\bTi(tanium)?\.UI\.create/,
  },
} satisfies Record<string, Guess>;

export function looksLike(guess: keyof typeof GUESSES, name: string): boolean {
  return GUESSES[guess].pattern.test(name);
}

interface ValueGuess {
  reason: string;
  /** The first pattern that matches the name gives the value. */
  values: [RegExp, string | number | boolean][];
}

export const VALUE_GUESSES = {
  formText: {
    reason: 'A form checks its fields before it sends them, and says what it wants only to people.',
    values: [
      [/e-?mail|correo|courriel/i, 'ada@example.com'],
      [/pass|pwd|senha|contrase/i, 'Secret-123'],
      [/phone|mobile|\btel/i, '5555550123'],
      [/url|website|link|server|host/i, 'https://example.com'],
      [/zip|postal|\bpin|code|otp/i, '123456'],
      [/date|birth/i, '2020-01-02'],
      [/year/i, '2020'],
      [/number|amount|price|count|qty|quantity|\bage|pages|weight|height|decimal/i, '12'],
      [/user|login|nick/i, 'adalovelace'],
    ],
  },
  placeholder: {
    reason:
      'The first value for a field of a reply or an argument, before a run has shown how the ' +
      'app uses it. A date or an address that does not parse would end the code early.',
    values: [
      [/(^|_)id$|Id$|ID$|^total|(^|_)(index|count|number|position|pages?|width|height)($|_)/, 1],
      [/(Index|Count|Total|Number|Position|Pages?|Width|Height)$/, 1],
      [/^(lat|lng|lon)/i, 10],
      [/e-?mail/i, 'ada@example.com'],
      [/url|link|image|photo/i, 'https://example.com/1'],
      [/date|time(?!out|zone)|_at$|(creat|updat)edAt$/i, '2020-01-02T10:00:00Z'],
      [/(^|_)version|Version/, '99.0.0'],
    ],
  },
  argumentSource: {
    reason:
      'A screen that is opened directly may only pass an argument on, so that no use shows its ' +
      'type. The values are source text.',
    values: [
      [
        /^(on[A-Z]|cb$)|callback|handler|listener|^(success|error|done|complete)$/i,
        'function () {}',
      ],
      [/json/i, '"{}"'],
      [/model/i, 'new Backbone.Model()'],
      [/collection/i, 'new Backbone.Collection()'],
      [/title|name|text|label|message|type|key|description/i, '"Example"'],
      [/list$|[^su]s$/i, '[]'],
    ],
  },
} satisfies Record<string, ValueGuess>;

export function valueFor(
  guess: keyof typeof VALUE_GUESSES,
  name: string,
): string | number | boolean | undefined {
  const { values }: ValueGuess = VALUE_GUESSES[guess];
  return values.find(([pattern]) => pattern.test(name))?.[1];
}
