import { growth, leaks } from './growth.ts';
import { resources } from './resources.ts';
import type { Survey } from './survey.ts';

/** The tables that follow the timed groups, and have no peers. */
export const SURVEYS: readonly Survey[] = [resources, growth, leaks];
