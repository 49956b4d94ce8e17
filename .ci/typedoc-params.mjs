// Documents the built-in plugins' parameters with their schemas' own help text, so that it is written once.
import { Comment, Converter, ReflectionKind } from 'typedoc';
import * as agents from '../dist/agents/index.js';
import { chain, dealerQueue, postedQueue, priceRules } from '../dist/engine/index.js';

const plugins = {
  ...agents,
  chain: chain(priceRules.ewma),
  postedQueue: postedQueue(priceRules.ewma),
  dealerQueue: dealerQueue(priceRules.ewma),
};

function helpFor(property) {
  const names = [];
  for (let at = property; !at.kindOf(ReflectionKind.Module); at = at.parent) {
    if (!at.kindOf([ReflectionKind.TypeLiteral, ReflectionKind.CallSignature])) names.unshift(at.name);
  }
  const [plugin, param, choice] = names;
  const help = plugins[plugin]?.params?.shape[param]?.description;
  return help && choice ? `A choice for ${param}.` : help;
}

export function load(application) {
  application.converter.on(Converter.EVENT_RESOLVE_END, ({ project }) => {
    for (const property of project.getReflectionsByKind(ReflectionKind.Property)) {
      const text = helpFor(property);
      if (text) property.comment ??= new Comment([{ kind: 'text', text }]);
    }
  });
}
