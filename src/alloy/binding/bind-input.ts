// Two-way binding of an input. A write to either side comes back as a `change` event from it. So we
// remember what each side held when they were last made equal, and ignore an event that brings
// nothing newer.
import { checkOptions, isDate, type Record, Scope } from '../../core';
import { demand, hasMethod, isCollection, isKitRecord, readerOf } from './arguments';
import { isEcho } from './echoes';
import { isSame, snapshot } from './plain-data';
import type { Bindable, Binding, InputOptions } from './types';

const TEXT_INPUTS = [
  'Ti.UI.TextField',
  'Ti.UI.TextArea',
  'Ti.UI.SearchBar',
  'Ti.UI.Android.SearchView',
];

const unchanged = (value: unknown): unknown => value;

/** NaN and an invalid date are how a record shows input that it could not read. */
const isBlank = (value: unknown): boolean =>
  value == null || Number.isNaN(isDate(value) ? value.getTime() : value);

function asText(value: unknown): string {
  if (isBlank(value)) return '';
  return isDate(value) ? value.toJSON() : String(value);
}

/** Turns a value into what this kind of view can show. */
function converterFor(apiName: string): (value: unknown) => unknown {
  if (TEXT_INPUTS.includes(apiName)) return asText;
  return apiName === 'Ti.UI.Switch' ? Boolean : unchanged;
}

function isPickerOfRows({ apiName, type }: Titanium.UI.Picker): boolean {
  return apiName === 'Ti.UI.Picker' && (type == null || type === Ti.UI.PICKER_TYPE_PLAIN);
}

/** Keeps an input's `value` and an attribute equal, in both directions. */
export function bindInput(
  owner: Scope,
  view: { value?: unknown },
  record: Bindable,
  attribute: string,
  options: InputOptions = {},
): Binding {
  demand(hasMethod(view, 'addEventListener'), 'bindInput needs a view', view);
  if (isPickerOfRows(view as Titanium.UI.Picker)) {
    throw new TypeError(
      'bindInput needs a view with a value, but a Picker of rows has no value. Listen to its "change" event.',
    );
  }
  demand(
    hasMethod(record, 'on') && hasMethod(record, 'set') && !isCollection(record),
    'bindInput needs a record',
    record,
  );
  demand(typeof attribute === 'string', "bindInput needs an attribute's name", attribute);
  const read = readerOf('bindInput', record, attribute);
  if (isKitRecord(record)) {
    demand(
      record._schema.open || record._schema.byName[attribute],
      'bindInput needs a declared attribute to write to',
      attribute,
    );
  }
  const { apiName } = view as Titanium.Proxy;
  const isText = TEXT_INPUTS.includes(apiName);
  const display = converterFor(apiName);
  checkOptions('bindInput', options, { format: 'function', parse: 'function' });
  const { format = unchanged, parse = unchanged } = options;

  let stored: unknown;
  let shown: unknown = view.value;
  let isStoring = false;

  function show(): void {
    stored = snapshot(read());
    const value = display(isBlank(stored) ? null : format(stored));
    // Sliders and date pickers have no empty state.
    if (value == null || isSame(value, shown)) return;
    shown = value;
    view.value = value;
  }

  function store(event?: { isTrusted?: boolean }): void {
    const { value } = view;
    if (isSame(value, shown)) return;
    const before = shown;
    shown = value;
    if (isEcho(view, before, value, event)) return;
    isStoring = true;
    try {
      (record as Record).set({ [attribute]: parse(value) });
    } finally {
      isStoring = false;
      stored = snapshot(read());
    }
    // A hook may have refused or corrected the value. Rewriting text now would move the cursor, so
    // that waits for `blur`.
    if (!isText && !scope.disposed) show();
  }

  // Text that could not be read stays, for the user to correct. So does a date's text, unless
  // `format` has something better to show than ISO text.
  function tidyText(): void {
    const value = read();
    if (!isBlank(value) && (options.format || !isDate(value))) show();
  }

  function showIfChanged(): void {
    if (!isStoring && !isSame(read(), stored)) show();
  }

  if (!owner.disposed) show();
  const scope = owner.own(new Scope());
  if (isText) scope.listenTo(view, 'blur', tidyText);
  return scope.listenTo(view, 'change', store).listenTo(record, 'change', showIfChanged);
}
