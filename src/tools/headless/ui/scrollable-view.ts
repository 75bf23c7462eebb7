import { isStandIn, type Native, nativeOf, proxiesOf } from '../proxy/native';
import { listOf } from '../types';
import { checkRange } from './ranges';
import { RowHolder } from './row-holders';

/** How many pages are drawn at a time, the current one included. */
const CACHE_SIZE = 3;

export class ScrollableView extends RowHolder {
  private page = 0;

  get $currentPage(): number {
    return Math.max(Math.min(this.page, this.rows.length - 1), 0);
  }

  set $currentPage(page: unknown) {
    this.page = Number(page) || 0;
  }

  get $views(): object[] {
    return proxiesOf(this.rows);
  }

  /** New pages start again at the first. */
  set $views(views: unknown) {
    if (this.rows.length > 0) this.page = 0;
    this.spliceRows(
      0,
      this.rows.length,
      listOf(views).map((view) => this.expectProxy(view)),
    );
  }

  $addView(view: unknown): void {
    this.spliceRows(this.rows.length, 0, this.newPagesIn(view));
  }

  $insertViewsAt(index: number, views: unknown): void {
    const pages = this.newPagesIn(views);
    if (this.device.traits.reversesInsertedPages) pages.reverse();
    if (checkRange(this, index, 0, this.rows.length)) this.spliceRows(index, 0, pages);
  }

  $removeView(view: unknown): void {
    const isIndex = typeof view === 'number';
    const index = isIndex ? view : this.rows.indexOf(nativeOf(view) as Native);
    if (this.rows[index]) this.spliceRows(index, 1, []);
    else if (isIndex) this.fail(`there is no page ${index}`);
    else if (this.device.traits.refusesToRemoveUnknownPages && !isStandIn(view))
      this.fail('cannot remove a view that is not one of its pages');
    this.page = this.$currentPage;
  }

  $scrollToView(view: unknown): void {
    const currentPage =
      typeof view === 'number' ? view : this.rows.findIndex((row) => row === nativeOf(view));
    if (!this.rows[currentPage] || currentPage === this.$currentPage) return;
    this.page = currentPage;
    this.device.clock.schedule(() =>
      this.emit('scrollend', { currentPage, view: this.rows[currentPage]?.proxy }),
    );
  }

  override draws(page: Native): boolean {
    const distance = Math.abs(this.rows.indexOf(page) - this.$currentPage);
    return !this.rows.includes(page) || distance < (Number(this.stored.cacheSize) || CACHE_SIZE);
  }

  $moveNext(): void {
    this.$scrollToView(this.$currentPage + 1);
  }

  $movePrevious(): void {
    this.$scrollToView(this.$currentPage - 1);
  }

  private newPagesIn(views: unknown): Native[] {
    const pages = listOf(views).map((view) => this.expectProxy(view));
    if (!this.device.traits.ignoresRepeatedPages) return pages;
    return [...new Set(pages)].filter((page) => !this.rows.includes(page));
  }
}
