// Plausible text for a form, chosen by what a field is called.
import type { Native } from '../../headless/proxy/native';

const VALUES: [RegExp, string][] = [
  [/e-?mail|correo|courriel/i, 'ada@example.com'],
  [/pass|pwd|senha|contrase/i, 'Secret-123'],
  [/phone|mobile|\btel/i, '5555550123'],
  [/url|website|link|server|host/i, 'https://example.com'],
  [/zip|postal|\bpin|code|otp/i, '123456'],
  [/date|birth/i, '2020-01-02'],
  [/year/i, '2020'],
  [/number|amount|price|count|qty|quantity|\bage|pages|weight|height|decimal/i, '12'],
  [/user|login|nick/i, 'adalovelace'],
];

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
    const value = VALUES.find(([pattern]) => pattern.test(clue))?.[1];
    if (value) return value;
  }
  return 'Ada Lovelace';
}
