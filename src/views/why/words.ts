// An answer of `why`, for people.
import type { View } from '../../pipeline/run.js';
import { nameOf } from '../part-names.js';
import type { Finding } from './why.js';

/** The verdict as a sentence, and the name of each step of the chain. */
export function inWords(
  { subject }: View,
  { place, kind, reason, chain }: Finding,
): { verdict: string; steps: string[] } {
  const steps = chain.map((step) => nameOf(subject.index.source, step) || 'the document');
  const part = `The ${kind} ${nameOf(subject.index.source, place)}`;
  if (!reason) return { verdict: `${part} is shown${chain.length > 1 ? ', through:' : '. No rule hides it.'}`, steps };
  if (reason.rule !== 'unreachable') return { verdict: `${part} is hidden by ${reason.entry ?? reason.rule}:`, steps };
  return {
    verdict: `${part} is left out, since ${chain.length > 1 ? 'only hidden parts use it:' : 'nothing uses it.'}`,
    steps,
  };
}
