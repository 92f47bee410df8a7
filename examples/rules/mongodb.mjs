// Rules for MongoDB's dated media types, such as `application/vnd.atlas.2024-05-30+json`. An operation exists from the
// first date of its responses, and a later date replaces an earlier one. Previews, and parts that `x-xgen-hidden-env`
// hides in production, are left out.
const HIDDEN = { 'x-internal': true };

const hiddenInProduction = (part) => {
  const environments = part['x-xgen-hidden-env']?.envs ?? '';
  return environments.split(',').some((name) => name.trim() === 'prod');
};
const isUnreleased = ([name, mediaType]) => /\.(preview|upcoming)\b/.test(name) || hiddenInProduction(mediaType);
const dateOf = (name) => /\d{4}-\d{2}-\d{2}/.exec(name)?.[0];

/** The dates of the released media types, oldest first. */
const datesOf = (mediaTypes) =>
  mediaTypes
    .filter((entry) => !isUnreleased(entry))
    .flatMap(([name]) => dateOf(name) ?? [])
    .sort();

function markOperation({ responses = {} }) {
  const mediaTypes = Object.values(responses).flatMap(({ content = {} }) => Object.entries(content));
  const [first] = datesOf(mediaTypes);
  if (first) return { 'x-version-added': first };
  return mediaTypes.some(isUnreleased) && HIDDEN;
}

function markMediaType(mediaType, { name, parent }) {
  if (isUnreleased([name, mediaType])) return HIDDEN;
  const date = dateOf(name);
  const next = datesOf(Object.entries(parent.content)).find((other) => other > date);
  return { 'x-version-added': date, 'x-version-removed': next };
}

function mark(part, context) {
  if (hiddenInProduction(part)) return HIDDEN;
  if (context.kind === 'operation') return markOperation(part);
  return context.kind === 'mediaType' && markMediaType(part, context);
}

export default { version: '2024-08-05', mark: [mark], strip: ['x-xgen-*'] };
