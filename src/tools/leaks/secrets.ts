// Reports are shared and kept in CI logs, so the user and password of an address stay out of them.

const CREDENTIALS = /\b([a-z][a-z\d+.-]*:\/\/)[^\s/?#'"`]+@/gi;

/** `***` still matches them in the key of a route. */
export function withoutSecrets<Data>(data: Data): Data {
  const hide = (_: string, value: unknown): unknown =>
    typeof value === 'string' ? value.replace(CREDENTIALS, '$1***@') : value;
  return JSON.parse(JSON.stringify(data, hide)) as Data;
}
