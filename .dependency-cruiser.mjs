const forbid = (name, from, to) => ({ name, severity: 'error', from, to });
const pluginImports = ['^sdk/index\\.ts$', 'node_modules/(rxjs|zod)/'];

export default {
  forbidden: [
    forbid(
      'no-cycles',
      {},
      { circular: true, viaOnly: { dependencyTypesNot: ['type-only', 'dynamic-import'] } },
    ),
    forbid('sdk-stands-alone', { path: '^sdk/' }, { path: '^(engine|agents|arenas)/' }),
    forbid('engine-imports-downward', { path: '^engine/' }, { path: '^(agents|arenas)/' }),
    forbid('agents-are-plugins', { path: '^agents/' }, { pathNot: ['^agents/', ...pluginImports] }),
    forbid(
      'mechanisms-are-plugins',
      { path: '^engine/mechanisms/' },
      { pathNot: ['^engine/mechanisms/', ...pluginImports] },
    ),
    forbid('library-needs-no-cli', { path: '^arenas/', pathNot: '^arenas/cli/' }, { path: '^arenas/cli/' }),
  ],
  options: {
    doNotFollow: { path: 'node_modules' },
    tsPreCompilationDeps: true,
    tsConfig: { fileName: 'tsconfig.json' },
    enhancedResolveOptions: { exportsFields: ['exports'], conditionNames: ['import', 'node', 'default'] },
  },
};
