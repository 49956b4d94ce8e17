const forbid = (name, from, to) => ({ name, severity: 'error', from, to });
const pluginImports = ['^sdk/index\\.ts$', 'node_modules/(rxjs|zod)/'];

export default {
  forbidden: [
    // The loader gives plugins the whole library, of which it is a part.
    forbid('no-circles', {}, { circular: true, viaOnly: { pathNot: 'loader/packages\\.ts$' } }),
    forbid('nothing-unresolved', {}, { couldNotResolve: true }),
    forbid('sdk-stands-alone', { path: '^sdk/' }, { path: '^(engine|agents|arenas)/' }),
    forbid('engine-imports-downward', { path: '^engine/' }, { path: '^(agents|arenas)/' }),
    forbid('agents-are-plugins', { path: '^agents/' }, { pathNot: ['^agents/', ...pluginImports] }),
    forbid(
      'mechanisms-are-plugins',
      { path: '^engine/mechanisms/' },
      // Chain's reasons ask a user's rule "what if", which must draw no random number.
      { pathNot: ['^engine/mechanisms/', '^sdk/draws\\.ts$', ...pluginImports] },
    ),
    forbid(
      'arenas-enter-the-engine-by-its-doors',
      { path: '^arenas/' },
      { path: '^engine/', pathNot: '^engine/(index|internal|amounts)\\.ts$' },
    ),
    forbid('core-imports-downward', { path: '^arenas/core/' }, { path: '^arenas/(?!core/)' }),
    forbid(
      'shared-folders-import-only-core',
      { path: '^arenas/(report|trader-files)/' },
      { path: '^arenas/', pathNot: '^arenas/($1|core)/' },
    ),
    forbid(
      'no-arena-imports-another-or-a-host',
      { path: '^arenas/(?!node/|web/)([^/]+)' },
      { path: '^arenas/', pathNot: '^arenas/(arena\\.ts$|($1|report|trader-files|core)/)' },
    ),
    forbid('only-the-host-needs-node', { pathNot: '^arenas/node/' }, { dependencyTypes: ['core'] }),
    forbid('the-browser-has-no-node', { path: '^arenas/web/' }, { path: '^arenas/node/' }),
    forbid('library-needs-no-cli', { pathNot: '^arenas/node/cli/' }, { path: '^arenas/node/cli/' }),
  ],
  options: {
    doNotFollow: { path: 'node_modules' },
    tsPreCompilationDeps: true,
    tsConfig: { fileName: 'tsconfig.json' },
    enhancedResolveOptions: { exportsFields: ['exports'], conditionNames: ['import', 'node', 'default'] },
  },
};
