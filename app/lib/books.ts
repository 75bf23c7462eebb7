import { attributes, Collection, type } from 'ti-anneal';
import { sqliteIO } from 'ti-anneal/io';

export class Book extends attributes({
  title: type(String).check((title) => title.trim() !== '', 'A book needs a title.'),
  author: '',
  pages: type(Number)
    .value(null)
    .check(
      (pages) => pages === null || (Number.isInteger(pages) && pages > 0),
      'Enter a whole number above 0.',
    ),
  pagesRead: 0,
  secondsRead: 0,
}) {
  static endpoint = sqliteIO('books');

  /** From 0 to 1. */
  get progress(): number {
    return this.pages ? Math.min(this.pagesRead / this.pages, 1) : 0;
  }

  get isFinished(): boolean {
    return this.progress === 1;
  }

  get position(): string {
    return this.pages ? `Page ${this.pagesRead} of ${this.pages}` : `Page ${this.pagesRead}`;
  }

  matches(search: string): boolean {
    return `${this.title} ${this.author}`.toLowerCase().includes(search.trim().toLowerCase());
  }

  turnPage(): void {
    if (!this.isFinished) this.pagesRead++;
  }
}

export class Books extends Collection<Book> {
  static model = Book;
  static comparator = (book: Book) => book.title.toLowerCase();
  static itemEvents = { 'change:title': 'onRename' };

  get finishedCount(): number {
    return this.filter((book) => book.isFinished).length;
  }

  get progress(): number {
    return this.length ? this.finishedCount / this.length : 0;
  }

  onRename(): void {
    this.sort();
  }
}
