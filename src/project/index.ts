export type { LockCheck } from './lock-report.js';
export type { BuiltDocument } from './outputs.js';
export { openProject } from './project.js';
export type { BuildOptions, Project, ProjectExplanation } from './project.js';
