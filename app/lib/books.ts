// The app's data: a book, and the collection of them.
import { attributes, Collection, type } from 'ti-anneal';
import { sqliteIO } from 'ti-anneal/io';

function isFilledIn(text: string): boolean {
  return text.trim() !== '';
}

function isPageCount(pages: number | null): boolean {
  // The number of pages may be left out.
  if (pages === null) return true;
  return Number.isInteger(pages) && pages > 0;
}

// A plain value gives an attribute's type and its default. `type()` can add checks.
export class Book extends attributes({
  title: type(String).check(isFilledIn, 'A book needs a title.'),
  author: '',
  pages: type(Number).value(null).check(isPageCount, 'Enter a whole number above 0.'),
  pagesRead: 0,
  secondsRead: 0,
}) {
  // Where `save` and `fetch` go. The table is made on first use.
  static endpoint = sqliteIO('books');

  /** From 0 to 1. */
  get progress(): number {
    if (!this.pages) return 0;
    return Math.min(this.pagesRead / this.pages, 1);
  }

  get isFinished(): boolean {
    return this.progress === 1;
  }

  get position(): string {
    if (!this.pages) return `Page ${this.pagesRead}`;
    return `Page ${this.pagesRead} of ${this.pages}`;
  }

  matches(search: string): boolean {
    const text = `${this.title} ${this.author}`.toLowerCase();
    const wanted = search.trim().toLowerCase();
    return text.includes(wanted);
  }

  turnPage(): void {
    if (!this.isFinished) this.pagesRead += 1;
  }
}

export class Books extends Collection<Book> {
  static model = Book;
  static comparator = (book: Book) => book.title.toLowerCase();
  // A collection sorts when a member is added. For a change of title, it has to be told to.
  static itemEvents = { 'change:title': 'onRename' };

  get finishedCount(): number {
    return this.filter((book) => book.isFinished).length;
  }

  get progress(): number {
    if (this.length === 0) return 0;
    return this.finishedCount / this.length;
  }

  onRename(): void {
    this.sort();
  }
}
