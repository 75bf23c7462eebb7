import { Messenger } from 'ti-anneal';

/** The app-wide bus: any screen may announce, and every toast shows it. */
export const notices = new Messenger<{ notice: [text: string] }>();

export function announce(text: string): void {
  notices.trigger('notice', text);
}

/** For the `catch` of a request. */
export function reportFailure(error: Error): void {
  announce(`That did not work: ${error.message}`);
}
