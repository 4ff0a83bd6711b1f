/**
 * `{ ...base, ...fields }`, for code that runs for each column. In Node 20, a literal that begins with a
 * spread and adds a field gives each object a hidden class of its own. That takes microseconds, and
 * slows all code that reads such objects: together up to a tenth of a small file's time.
 */
export function withFields<Base extends object, Fields extends object>(
  base: Base,
  fields: Fields,
): Base & Fields {
  return Object.assign({}, base, fields);
}
