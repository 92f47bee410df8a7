// How two results of `explain` differ, as `{ kind, detail }`. Documents must be equal, key order too; removals and
// warnings are compared as sets.

const isCollection = (value) => typeof value === 'object' && value !== null;
const NAME_MAPS = /^(paths|schemas|definitions|properties|scopes|mapping|examples|parameters|responses|links)$/;

function* inValues(before, after, keys) {
  if (before === after) return;
  const found = (what) => {
    const field = keys.findLast((key, i) => !/^\d+$/.test(key) && !NAME_MAPS.test(keys[i - 1] ?? ''));
    return { kind: `document: ${what} ${field}`, detail: `/${keys.join('/')}` };
  };
  if (before === undefined || after === undefined) return yield found(before === undefined ? 'gains' : 'loses');
  if (!isCollection(before) || !isCollection(after) || (Array.isArray(before) && before.length !== after.length))
    return yield found('changes');
  const [ours, theirs] = [Object.keys(before), Object.keys(after)];
  if (String(ours.filter((key) => key in after)) !== String(theirs.filter((key) => key in before)))
    yield found('reorders');
  for (const key of new Set([...ours, ...theirs])) yield* inValues(before[key], after[key], [...keys, key]);
}

/** Fields that a later release adds are no difference, and nor is the wording of a message. */
const FIELDS = ['pointer', 'kind', 'reason', 'cause', 'code'];

function* inSets(before, after, label) {
  const [old, now] = [before, after].map((list) => new Map(list.map((one) => [JSON.stringify(one, FIELDS), one])));
  for (const [text, one] of old) if (!now.has(text)) yield { kind: `${label(one)} is gone`, detail: text };
  for (const [text, one] of now) if (!old.has(text)) yield { kind: `${label(one)} is new`, detail: text };
}

export function* differences(before, after) {
  yield* inValues(before.document, after.document, []);
  yield* inSets(before.removed, after.removed, ({ kind }) => `removal: ${kind}`);
  yield* inSets(before.warnings, after.warnings, ({ code }) => `warning: ${code}`);
}
