// Remote data that screens ask for with `$.useResources`. The kit fetches and caches it.
import { attributes } from 'ti-anneal';
import { ResourceCollection } from 'ti-anneal/io';

interface SubjectReply {
  works: { key: string; title: string; authors?: { name: string }[] }[];
}

export class Suggestion extends attributes({ title: '', author: '' }) {}

/** The books that Open Library lists under a subject. */
export class Suggestions extends ResourceCollection<Suggestion> {
  static Model = Suggestion;
  // `:subject` is filled in from the `path` that a screen gives.
  url = 'https://openlibrary.org/subjects/:subject.json';

  /** Turns the server's reply into a list of attributes. */
  parse(reply: SubjectReply) {
    return reply.works.map((work) => {
      const firstAuthor = work.authors?.[0];
      return { id: work.key, title: work.title, author: firstAuthor?.name ?? '' };
    });
  }
}
