import { localeOf } from '../engine/string-formats';
import { Module } from '../proxy/module';
import type { AppHost } from './app';

const EURO_COUNTRIES = 'AT BE CY DE EE ES FI FR GR HR IE IT LT LU LV MT NL PT SI SK'.split(' ');

/** Those of other countries start with the country's own code. */
const CURRENCIES = (
  'AED ARS AUD BRL CAD CHF CLP CNY COP CZK DKK EGP GBP HKD HUF IDR ILS INR JPY KRW MXN MYR NOK ' +
  'NZD PHP PLN RON RUB SAR SEK SGD THB TRY TWD UAH USD VND ZAR'
).split(' ');

function symbolOf(currency: string, locale: string): string {
  if (!/^[A-Z]{3}$/.test(currency)) return '';
  const parts = new Intl.NumberFormat(locale, { style: 'currency', currency }).formatToParts(1);
  return parts.find(({ type }) => type === 'currency')?.value ?? currency;
}

export class Locale extends Module<AppHost> {
  protected override readonly stateForTests = ['currentLocale'];
  private strings?: Map<string, string>;
  $currentLocale = this.device.options.locale ?? 'en-US';

  get $currentLanguage(): string {
    return this.$currentLocale.split('-')[0];
  }

  get $currentCountry(): string {
    return this.$currentLocale.split('-')[1] ?? '';
  }

  /** The text in the app's strings.xml. */
  find(key: string): string | undefined {
    const languages = ['en', this.$currentLanguage, this.$currentLocale];
    this.strings ??= new Map(
      languages.flatMap((language) => [...this.device.bundle.strings(language)]),
    );
    return this.strings.get(key);
  }

  $setLanguage(locale: unknown): void {
    this.$currentLocale = String(locale);
    this.strings = undefined;
  }

  $getString(key: string, hint?: unknown): string {
    return this.find(key) ?? (typeof hint === 'string' ? hint : key);
  }

  $getCurrencyCode(locale: unknown): string {
    const country = localeOf(locale).split('-')[1]?.toUpperCase();
    if (EURO_COUNTRIES.includes(country)) return 'EUR';
    return CURRENCIES.find((code) => code.startsWith(country)) ?? '';
  }

  $getCurrencySymbol(code: unknown): string {
    return symbolOf(String(code), localeOf(this.$currentLocale));
  }

  $getLocaleCurrencySymbol(locale: unknown): string {
    return symbolOf(this.$getCurrencyCode(locale), localeOf(locale));
  }

  $formatTelephoneNumber(number: unknown): string {
    return String(number);
  }

  /** Learns the locale's digits and separators by formatting a number that has them all. */
  $parseDecimal(text: unknown, locale: unknown = this.$currentLocale): number {
    if (typeof text !== 'string') return NaN;
    const format = new Intl.NumberFormat(localeOf(locale));
    const parts = format.formatToParts(1234567.5);
    const plain = new Map<string | undefined, string>([
      [parts.find(({ type }) => type === 'group')?.value, ''],
      [parts.find(({ type }) => type === 'decimal')?.value, '.'],
    ]);
    for (let digit = 0; digit < 10; digit++) plain.set(format.format(digit), String(digit));
    const letters = [...text.replace(/\s/g, '')].map((letter) => plain.get(letter) ?? letter);
    return parseFloat(letters.join(''));
  }
}
