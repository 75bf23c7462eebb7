import { attributes } from 'ti-anneal';
import { ResourceCollection } from 'ti-anneal/io';

interface SubjectReply {
  works: { key: string; title: string; authors?: { name: string }[] }[];
}

export class Suggestion extends attributes({ title: '', author: '' }) {}

/** The books that Open Library lists under a subject. */
export class Suggestions extends ResourceCollection<Suggestion> {
  static Model = Suggestion;
  url = 'https://openlibrary.org/subjects/:subject.json';

  parse({ works }: SubjectReply) {
    return works.map(({ key, title, authors }) => ({
      id: key,
      title,
      author: authors?.[0]?.name ?? '',
    }));
  }
}
