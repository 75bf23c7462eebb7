// Repeats a trip in this process, for a caller that wants to watch the app itself.
import type { Stage } from '../use/launch-app';
import { Failure, Session } from '../use/session';
import { Journey, type Trip } from './journey';
import { type Trouble, troubleOf } from './observations';

/**
 * `stage.afterStep` is called after the launch, each step, each forced close and the last wait.
 * `atEnd` gets the app while it still runs. The same stage and trip always give the same run.
 */
export async function replay(
  stage: Stage,
  trip: Trip,
  visits: number,
  atEnd?: (session: Session) => unknown,
): Promise<{ visits: number; trouble?: Trouble }> {
  const session = new Session(stage, trip.start);
  const journey = new Journey(session, trip);
  try {
    await journey.approach();
    await journey.travel(visits);
    await atEnd?.(session);
    return { visits: journey.visits };
  } catch (error) {
    if (!(error instanceof Failure)) throw error;
    return { visits: journey.visits, trouble: troubleOf(error.error, session) };
  } finally {
    session.stop();
  }
}
