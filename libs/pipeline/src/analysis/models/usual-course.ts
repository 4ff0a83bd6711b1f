import { courseOf, type Course } from '../../stats/course/course.js';
import type { SeriesContext } from '../context/series-context.js';
import { seasonSecondsOf } from './season-of.js';

/** Changes and events are judged against the same course, which takes a pass over the series. */
const courses = new WeakMap<SeriesContext, Course>();

export function usualCourseOf(context: SeriesContext): Course {
  const { series, axis, found } = context;
  const course =
    courses.get(context) ??
    courseOf(series.x, series.y, axis.kind === 'time', seasonSecondsOf(found));
  courses.set(context, course);
  return course;
}
