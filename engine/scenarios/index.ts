import type { Scenario } from '../../sdk/index.js';
import { laboratory } from './laboratory.js';
import { orderFlow } from './order-flow.js';
import { paper } from './paper.js';

/** The built-in scenarios, by name. */
export const scenarios: Readonly<Record<string, Scenario>> = { paper, 'order-flow': orderFlow, laboratory };
