// Plausible text for a form, chosen by what a field is called.
import { valueFor } from '../../app-index/guesses';
import type { Native } from '../../headless/proxy/native';

const KEYBOARDS = ['EMAIL', 'PHONE_PAD', 'URL', 'NUMBER_PAD', 'DECIMAL_PAD'];

function keyboardOf({ device, stored }: Native): string | undefined {
  if (stored.keyboardType === undefined) return undefined;
  const ui = (device.realm.global.Ti as { UI: Record<string, unknown> }).UI;
  return KEYBOARDS.find((name) => ui[`KEYBOARD_TYPE_${name}`] === stored.keyboardType);
}

export function textFor(field: Native): string {
  const { id, hintText, accessibilityLabel, passwordMask } = field.stored;
  const clues = [
    passwordMask ? 'password' : undefined,
    keyboardOf(field),
    id,
    hintText,
    accessibilityLabel,
  ];
  for (const clue of clues.filter((each) => typeof each === 'string')) {
    const value = valueFor('formText', clue);
    if (value) return String(value);
  }
  return 'Ada Lovelace';
}
