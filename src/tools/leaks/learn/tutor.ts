// Has the workers learn replies while the app is explored, and keeps what they have learnt.
//
// Workers answer in no fixed order. So each place starts from what was known at the last `commit`,
// and the results are merged there in the order of the places. Two runs then learn the same.
import type { Exploration, Place } from '../explore/places';
import type { Crew } from '../run/crew';
import { type JsonObject, merged, type Replies } from '../server/replies';
import type { Step } from '../use/steps';
import type { Knowledge, Learnt } from './learner';

/** A reply may bring up controls that make further requests. */
const MOST_ROUNDS = 5;
/** Places that are visited together cannot use what the others learn, so there are few of them. */
const PLACES_AT_ONCE = 3;

/** Other replies than the usual ones, which are worth a trip. */
export interface Alternative {
  /** Where they were found. */
  screen: string;
  changed: Replies;
}

export interface Schooling extends Knowledge {
  alternatives: Alternative[];
}

export const NO_SCHOOLING: Schooling = { replies: {}, tried: [], alternatives: [] };

export class Tutor {
  private pending: { order: string; screen?: string; learnt: Learnt }[] = [];

  constructor(
    private readonly crew: Crew,
    public known: Schooling,
    private readonly onLesson: (screen?: string) => void,
  ) {}

  /** Explores a place and learns from that, in turns, until the app wants nothing new there. */
  async visit(place: Place, explore: (place: Place) => Promise<Exploration>): Promise<Exploration> {
    let { replies, tried } = this.known;
    for (let round = 0; ; round++) {
      const start = { ...place.start, replies };
      const mayLearn = round < MOST_ROUNDS;
      const exploration = await explore({
        ...place,
        start,
        learning: mayLearn ? { tried } : undefined,
      });
      const { leads, isPutOff } = exploration;
      if (!mayLearn || leads.length === 0) return exploration;

      const screen = exploration.sight?.screen ?? place.screen;
      this.onLesson(screen);
      const ways = leads.map((steps) => [...place.legs.flat(), ...steps]);
      const learnt = await this.learn({ start, ways, replies, tried });
      if (!learnt) return explore({ ...place, start });
      this.pending.push({ order: JSON.stringify([place, -round]), screen, learnt });
      if (!isPutOff && JSON.stringify(learnt.replies) === JSON.stringify(replies))
        return exploration;
      ({ replies, tried } = learnt);
    }
  }

  /** Like `Promise.all` over `map`, with a `commit` after every few items. */
  async inTurns<Item, Result>(
    items: Item[],
    action: (item: Item) => Promise<Result>,
  ): Promise<Result[]> {
    const results: Result[] = [];
    while (results.length < items.length) {
      // An app that has made no request yet has nothing to learn twice.
      const count = Object.keys(this.known.replies).length > 0 ? PLACES_AT_ONCE : items.length;
      results.push(
        ...(await Promise.all(items.slice(results.length, results.length + count).map(action))),
      );
      this.commit();
    }
    return results;
  }

  private commit(): void {
    const replies: Replies = {};
    const tried = new Set(this.known.tried);
    const alternatives = [...this.known.alternatives];
    const lessons = this.pending
      .splice(0)
      .sort((a, b) => Number(a.order > b.order) - Number(a.order < b.order));
    for (const { screen = 'index', learnt } of lessons) {
      for (const [key, reply] of Object.entries(learnt.replies)) {
        const isUnchanged = JSON.stringify(reply) === JSON.stringify(this.known.replies[key]);
        if (!isUnchanged) replies[key] = merged(replies[key], reply, [key]) as JsonObject;
      }
      for (const key of learnt.tried) tried.add(key);
      alternatives.push(...learnt.alternatives.map((changed) => ({ screen, changed })));
    }
    const isSame = Object.keys(replies).length === 0;
    const all = isSame ? this.known.replies : { ...this.known.replies, ...replies };
    this.known = { replies: all, tried: [...tried], alternatives };
  }

  /** A reply can make the app hang. Its way is then left out. */
  private async learn(
    lesson: Knowledge & { start: Place['start']; ways: Step[][] },
  ): Promise<Learnt | undefined> {
    if (lesson.ways.length === 0) return undefined;
    const answer = await this.crew.run('learn', lesson);
    if ('result' in answer) return answer.result;
    const ways = lesson.ways.filter((_, index) => index !== answer.breakdown.trip);
    return this.learn({ ...lesson, ways });
  }
}
