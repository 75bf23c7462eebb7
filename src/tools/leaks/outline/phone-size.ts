// Some apps tell one iPhone from another by the height of its screen, and have no code for a
// height that they do not know. Such an app is run on a phone that it does know.
import type { NodePath } from '@babel/core';
import type { AppIndex } from '../../app-index/app-index';
import { SCREEN } from '../../headless/platforms';
import type { PhoneSize } from '../use/steps';

/** In points, tallest first. */
const IPHONES: PhoneSize[] = [
  { width: 430, height: 932 },
  { width: 428, height: 926 },
  { width: 414, height: 896 },
  { width: 375, height: 812 },
  { width: 414, height: 736 },
  { width: 375, height: 667 },
  { width: 320, height: 568 },
];

/** With fewer, the app only makes an exception for some phones. */
const FEWEST_HEIGHTS = 2;

function isComparedExactly({ key, parent }: NodePath): boolean {
  if (parent.type === 'SwitchCase') return key === 'test';
  return parent.type === 'BinaryExpression' && parent.operator.startsWith('==');
}

/** Nothing, if the usual phone will do. */
export function phoneKnownTo(index: AppIndex): PhoneSize | undefined {
  const heights = index
    .scriptsWith('platformHeight')
    .flatMap(({ paths }) => paths)
    .flatMap((path) => (path.isNumericLiteral() && isComparedExactly(path) ? path.node.value : []));
  const known = IPHONES.filter(({ height }) => heights.includes(height));
  return known.length < FEWEST_HEIGHTS || heights.includes(SCREEN.height) ? undefined : known[0];
}
