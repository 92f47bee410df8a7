// Runs the stages that feed each other until none has work left.
import { Cleaner } from './cleaner.js';
import { Expressions } from './expressions.js';
import { Families } from './families.js';
import type { Pass } from './pass.js';
import { cleanSample } from './samples.js';
import { absentUsers, Probe } from './shared-examples.js';
import { Skimmer } from './skimmer.js';
import { Subtypes } from './subtypes.js';
import type { Roots } from './sweep.js';
import { pruneTags } from './tags.js';
import { Walker } from './walker.js';

export class Pruner {
  private readonly subtypes: Subtypes;
  private readonly skimmer: Skimmer;
  private readonly walker: Walker;
  private readonly families: Families;
  private readonly cleaner: Cleaner;
  private readonly expressions: Expressions;
  private readonly probe: Probe;

  constructor(
    private readonly pass: Pass,
    private readonly roots: Roots,
  ) {
    this.subtypes = new Subtypes(pass);
    this.skimmer = new Skimmer(pass, this.subtypes);
    this.walker = new Walker(pass, this.subtypes, this.skimmer);
    this.probe = new Probe(pass);
    this.families = new Families(pass);
    this.cleaner = new Cleaner(pass, this.subtypes);
    this.expressions = new Expressions(pass, this.cleaner);
  }

  run(): void {
    const { pass, walker } = this;
    pass.selection.run();
    walker.visit(pass.source.root);
    this.settle();
    for (const holder of absentUsers(pass, this.probe)) cleanSample(pass, this.cleaner, { holder });
    if (pass.discarded.size > 0) pass.schemasChanged = true;
    for (const tag of pruneTags(pass, this.roots.hasTag)) walker.visit(tag);
    this.settle();
    this.subtypes.trim();
  }

  private settle(): void {
    const { pass, walker, subtypes } = this;
    const hasReached = (): boolean => pass.reached.length + pass.strays.length > 0;
    do {
      do {
        walker.drain();
        subtypes.reachDue();
      } while (hasReached());
      if (pass.schemasChanged) this.skimmer.revealFamilies();
      if (this.families.mend()) this.cleaner.forget();
      if (pass.schemasChanged || subtypes.anyUnseen()) {
        this.skimmer.revealSamples();
        for (const sample of pass.samples.splice(0)) cleanSample(pass, this.cleaner, sample);
      }
      for (const operation of pass.linking.splice(0)) this.expressions.mend(operation);
      for (const place of pass.loose.splice(0)) {
        if (!place.closest((above) => pass.discarded.has(above))) walker.descend(place);
      }
    } while (hasReached() || pass.loose.length > 0);
  }
}
