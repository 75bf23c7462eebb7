// One file that says how a run went. We have no device, so that is how we learn what works.
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { KIT_NAME, kitVersion } from '../build/kit';

/** Returns what to tell the user. */
export function saveRunRecord(command: string, outcome: string, log: string[]): string {
  const file = path.join(fs.mkdtempSync(path.join(os.tmpdir(), 'anneal-run-')), 'device-run.txt');
  const computer = `${os.type()} ${os.release()} ${os.arch()}`;
  const versions = `${KIT_NAME} ${kitVersion()}, Node ${process.version}, ${computer}`;
  fs.writeFileSync(file, [versions, command, '', outcome, '', ...log, ''].join('\n'));
  return (
    `Whether this worked or not, please tell us: attach ${file} to an issue in ${KIT_NAME}'s ` +
    "repository. It holds the build's and the app's log, so read it first."
  );
}
