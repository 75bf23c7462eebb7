// tiapp.xml and config.json often hold keys, so a repository has only a template of them.
import fs from 'node:fs';
import path from 'node:path';

const SAYS_TEMPLATE = /example|sample|dist|tpl|templ|default/i;

/** For a missing tiapp.xml, finds tiapp.xml.example, tiapp-sample.xml, tiapp.tpl and the like. */
export function findTemplateOf(file: string): string | undefined {
  const dir = path.dirname(file);
  const { name: stem, ext } = path.parse(file);
  const candidates = fs.readdirSync(dir).filter((name) => {
    const words = name.toLowerCase().split(/[._-]/);
    const isSameKind = words.includes(ext.slice(1)) || SAYS_TEMPLATE.test(path.extname(name));
    const isFile = fs.statSync(path.join(dir, name), { throwIfNoEntry: false })?.isFile();
    return words.includes(stem) && isSameKind && isFile;
  });
  const best = candidates.find((name) => SAYS_TEMPLATE.test(name)) ?? candidates[0];
  return best && path.join(dir, best);
}
