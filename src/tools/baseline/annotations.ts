// GitHub Actions shows a line of output such as `::error file=a.js,line=3::text` on that line of a
// pull request.
import fs from 'node:fs';
import path from 'node:path';
import { isInside, relativePath } from '../build/files';
import { causesOf, costOf, screenList } from '../leaks/output/summary';
import type { Report } from '../leaks/report';

const escaped = (text: string, special: RegExp): string =>
  text.replace(special, (letter) => encodeURIComponent(letter));

const asMessage = (text: string): string => escaped(text, /[%\r\n]/g);
const asProperty = (text: string): string => escaped(text, /[%\r\n:,]/g);

/** GitHub wants a path in the repository, of which the project may be a folder. */
function pathInRepository(projectDir: string, file: string, workspace?: string): string {
  if (!workspace || !fs.existsSync(workspace)) return file;
  const root = fs.realpathSync(workspace);
  const absolute = path.resolve(fs.realpathSync(projectDir), file);
  return isInside(root, absolute) ? relativePath(root, absolute) : file;
}

/** One for each cause that fails the run, and none outside GitHub Actions. */
export function annotationsOf(
  report: Report,
  projectDir: string,
  env: NodeJS.ProcessEnv,
): string[] {
  if (env.GITHUB_ACTIONS !== 'true') return [];
  return causesOf(report)
    .filter(({ screens }) => screens.some(({ passed }) => !passed))
    .map(({ leak, screens }) => {
      const file = pathInRepository(projectDir, leak.file, env.GITHUB_WORKSPACE);
      const place = leak.file ? [`file=${asProperty(file)}`, `line=${leak.line}`] : [];
      const properties = [...place, `title=${asProperty(`Leak: ${leak.holder}`)}`];
      const message = [`Screens: ${screenList(screens)}`, costOf(leak), `Fix: ${leak.fix}`];
      return `::error ${properties.join(',')}::${asMessage(message.join('\n'))}`;
    });
}
