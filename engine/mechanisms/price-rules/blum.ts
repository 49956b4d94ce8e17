import { definePriceRule, stateless, type Prior, portableMath } from '../../../sdk/index.js';

/** The distribution needs a positive lowest value. Where that is 0, this share of the highest stands in. */
const FLOOR = 1e-3;

/** Solves (r − 1)·eʳ = (max − min) / min for r > 1, in logarithms so that no ratio can overflow. */
function competitiveRatio(min: number, max: number): number {
  const target = portableMath.log(max - min) - portableMath.log(min);
  let low = 1;
  let high = Math.max(2, target);
  for (let middle = (low + high) / 2; low < middle && middle < high; middle = (low + high) / 2) {
    if (portableMath.log(middle - 1) + middle < target) low = middle;
    else high = middle;
  }
  return high;
}

/** min + (r − 1)·min·e^(r·uniform), written so that it stays within the range. */
function blumPrice(prior: Prior, uniform: number): number {
  const { max } = prior;
  const min = prior.min > 0 ? prior.min : FLOOR * max;
  if (min >= max) return max;
  return min + (max - min) * portableMath.exp(competitiveRatio(min, max) * (uniform - 1));
}

/** One price, drawn from Blum, Sandholm and Zinkevich's worst-case distribution (the paper's section 6.5). */
export const blumDraw = definePriceRule({
  name: 'blum',
  description: 'One price, drawn from the range of values so as to do best in the worst case.',
  adaptive: false,
  create({ prior, random }) {
    const price = blumPrice(prior, random());
    return stateless(() => price);
  },
});
